using ReserveRisk.Dashboard.Pages.Data;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Tests.Dashboard.Uploading;

namespace ReserveRisk.Tests.Dashboard.Browser;

public sealed class FirstUseTests
{
    [Fact]
    public async Task A_newcomer_goes_from_an_untitled_workbook_through_set_up_to_a_diversified_scr()
    {
        await using var site = await Site.Start();
        await using var browser = await Chromium.Start(390, site.Url);
        var page = browser.Page;
        await page.GotoAsync($"{site.Url}/?token={Site.Token}");
        await browser.Click("Upload the claims");

        using (var empty = File.Create(site.Folder.File("large.csv")))
        {
            empty.SetLength(Uploads.MostBytes + 1);
        }

        await page.SetInputFilesAsync("[name=file]", site.Folder.File("large.csv"));
        await browser.See("The file is larger than 1 GB");

        string[] lines = [.. SyntheticBook.Lines, SyntheticBook.Thin];
        await page.SetInputFilesAsync("[name=file]", SyntheticBook.Write(site.Folder, 2024, BookShape.Untitled, lines));
        await browser.Click("Read the file");
        foreach (var table in Enumerable.Range(0, 2 * lines.Length))
        {
            await page.GetByLabel("Read as").Nth(table).SelectOptionAsync(table % 2 == 0 ? "Paid" : "Incurred");
        }

        await browser.Click("Read these tables");
        await page.GetByLabel("Read as").Nth(1).SelectOptionAsync("Not read");
        Assert.True(await browser.Control("Import it").IsDisabledAsync());
        await page.GetByLabel("Read as").Nth(1).SelectOptionAsync("Incurred");
        await browser.Click("Read these tables");
        await browser.Inspect();
        await page.GetByLabel("Your name").FillAsync("Actuary");
        await browser.Click("Import it");

        await browser.See("Proposed from the note “Synthetic amounts in EUR thousands, net of reinsurance”.");
        await browser.Inspect();
        await page.GetByLabel("What to do with it").SelectOptionAsync("merge:Motor liability");
        await page.GetByLabel("Reason").FillAsync("From the reserving workbook.");
        await browser.Click("Save and go on to the run");
        Assert.Equal("2024-12-31", await page.GetByLabel("Valuation date").InputValueAsync());
        await page.GetByLabel("Paths").FillAsync("2000");
        await browser.Click("Start the run");
        await site.Settled();

        var (version, settings) = Configurations.NewestIn(site.Store);
        var report = StoredReport.Read(site.Store, 1);
        Assert.Equal((1, SyntheticBook.Company), (version, settings.Company.Name));
        Assert.Equal(("EUR", 1000), (report.Total!.Currency, report.Total.Unit));
        Assert.InRange(report.Total.Scr!.Value, 1, 0.95 * report.Lines.Sum(line => line.Scr!.Value));
        Assert.DoesNotContain(report.Findings, finding => finding.Code == "no-tail");

        // Only the first reading, which had no roles to go by, was refused.
        Assert.Contains("400", Assert.Single(browser.Complaints));
    }
}
