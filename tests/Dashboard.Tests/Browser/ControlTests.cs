using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Judgements;

namespace ReserveRisk.Tests.Dashboard.Browser;

public sealed class ControlTests
{
    [Fact]
    public async Task A_finding_leads_to_its_control_and_a_list_grows_as_it_is_filled()
    {
        await using var site = await Site.Start();
        SampleSite.Load(site, "one", "two");
        var findings = StoredReport.Read(site.Store, await site.Run("2026-03-31")).Findings;
        var line = findings.First(finding => finding.Code == "no-tail").Line!;
        await using var browser = await Chromium.Start(390, site.Url);
        var page = browser.Page;
        await page.GotoAsync($"{site.Url}/?token={Site.Token}");

        await browser.Click("Set the tail");
        await page.GetByLabel("Kind of tail").SelectOptionAsync("Fitted");
        await page.GetByLabel("Ultimate age").FillAsync("25");
        await page.EvaluateAsync("location.hash = 'books.bookedReserves'");
        foreach (var (row, date) in new[] { (0, "2024-12-31"), (1, "2025-12-31") })
        {
            await page.Locator($"[name='books.bookedReserves.{row}.date']").FillAsync(date);
            await page.Locator($"[name='books.bookedReserves.{row}.amount']").FillAsync($"{1000 + row}");
        }

        await page.EvaluateAsync("document.querySelectorAll('details').forEach(part => part.open = true)");
        await browser.Inspect();
        await browser.Click("Add to the draft");
        await browser.Click("Preview the draft against run 1");
        await browser.Inspect();
        await page.Locator("#draft [name=reason]").FillAsync("Agreed with reserving.");
        await page.GetByLabel("Your name").FillAsync("Actuary");
        await browser.Click("Save as version 2");
        await browser.See("A new run will use it.");

        var settings = Configurations.NewestIn(site.Store).Settings;
        Assert.Equal((new DateOnly(2026, 3, 31), 25), (settings.EffectiveFrom, settings.For(line).Assumptions.Tail!.UltimateAge));
        Assert.Equal([1000, 1001], settings.BooksOf(line).BookedReserves.Select(reserve => reserve.Amount));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_register_s_effects_arrive_without_losing_what_is_being_typed()
    {
        await using var site = await Site.Start();
        SampleSite.Load(site, "one");
        await site.Run("2026-03-31");
        await using var browser = await Chromium.Start(1366, site.Url);
        var page = browser.Page;
        await page.GotoAsync($"{site.Url}/assumptions/change?token={Site.Token}");
        await page.GetByLabel("Company's name").FillAsync("Synthetic Insurance Ltd");
        await browser.Click("Add to the draft");

        // The worker may finish before a page can be shown, so this one is marked as it would be while the worker is busy.
        await page.RouteAsync("**/assumptions", async route =>
        {
            var html = await (await route.FetchAsync()).TextAsync();
            var marked = html.Replace("<button>Work out the effects</button>", "<p data-pending=\"register\">Busy</p>");
            EffectsJob.Request(site.Store, 1);
            await site.Settled();
            await route.FulfillAsync(new() { Body = marked, ContentType = "text/html; charset=utf-8" });
        }, new() { Times = 1 });
        await page.ReloadAsync();
        await page.Locator("#draft [name=reason]").FillAsync("Half typed");

        await browser.See("Effect on the SCR");
        Assert.Equal("Half typed", await page.Locator("#draft [name=reason]").InputValueAsync());
    }
}
