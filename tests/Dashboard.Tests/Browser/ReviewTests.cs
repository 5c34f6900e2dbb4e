using System.IO.Compression;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Tests.Dashboard.Access;
using ReserveRisk.Valuing;

namespace ReserveRisk.Tests.Dashboard.Browser;

public sealed class ReviewTests(SampleSite sample)
{
    [Fact]
    public async Task A_review_goes_from_an_upload_to_an_approved_and_exported_run()
    {
        await using var site = await Site.Start();
        await using var browser = await Chromium.Start(1366, site.Url);
        var page = browser.Page;
        await page.GotoAsync($"{site.Url}/?token={Site.Token}");
        await browser.Inspect();

        await browser.Click("Upload a triangle or a payments file");
        await page.SetInputFilesAsync("[name=file]", Checkout.File("samples/merz-wuthrich-2008.csv"));
        await page.GetByLabel("Name of the line").FillAsync("86/wkcomp");
        await page.GetByLabel("Data complete through").FillAsync("2009-12-31");
        await browser.Click("Read the file");
        await browser.See("3,678,633");
        await browser.Inspect();
        Assert.Equal(ChainHead.Empty, site.Head);
        await page.GetByLabel("Your name").FillAsync("Actuary");
        await browser.Click("Import it");

        // The best estimate is that of Merz and Wüthrich (2008), Table 4.
        await browser.Click("Start a run");
        await Run();
        await browser.Click("86/wkcomp");
        await browser.See("2,237,826");

        await browser.Click("Change assumptions");
        var link = site.Store.Read(db => RunResults.Line(db, 1, "86/wkcomp"))!.Diagnostics!.InfluentialLinks[0].Link;
        await page.GetByLabel($"Exclude {link}", new() { Exact = true }).CheckAsync();
        await browser.Click("Preview the effect");
        await browser.Inspect();
        var previewed = await page.Locator("#preview tbody tr").First.Locator("td").Nth(1).InnerTextAsync();
        await page.Locator("#draft [name=reason]").FillAsync("A single large claim.");
        await browser.Click("Save as version 1");
        await Run();
        var rerun = site.Store.Read(db => RunResults.Line(db, 2, "86/wkcomp"))!;
        Assert.Equal([link], rerun.Triangle!.LinksLeftOut);
        Assert.Equal(previewed, Figures.Amount(rerun.Scr));

        await browser.Click("Compare");
        await browser.See("Run 2 against run 1");
        await browser.See("A single large claim.");

        await browser.Click("Run 2");
        await browser.Click("Whether it holds");
        await browser.Control("Work out the sensitivities").ClickAsync();
        await browser.See("There is nothing to vary here.");
        await site.Settled();
        await page.GotoAsync($"{site.Url}/runs/2/sign-off");
        await page.GetByLabel("Answer for").First.FillAsync("A dry run.");
        await page.Locator("[name=reason]").FillAsync("Reviewed.");
        await page.GetByLabel("Your name").First.FillAsync("Risk officer");
        await browser.Click("Approve run 2");
        await browser.See("Approved by Risk officer (unverified)");
        await browser.See("Answer: A dry run.");
        Assert.Equal((2, true), site.Store.Read(db => db.History().Select(run => (run.Id, run.Official)).Single()));

        var download = await page.RunAndWaitForDownloadAsync(() => browser.Control("Workbook").ClickAsync());
        await using var workbook = await ZipFile.OpenReadAsync(await download.PathAsync(), Site.Cancellation);
        Assert.NotNull(workbook.GetEntry("xl/workbook.xml"));
        Assert.Empty(browser.Complaints);

        async Task Run()
        {
            await page.GetByLabel("Paths").FillAsync("5000");
            await browser.Control("Start the run").ClickAsync();
            await page.Locator(".chart.drawn").First.WaitForAsync();
        }
    }

    [Fact]
    public async Task Every_page_draws_fits_a_phone_and_is_accessible()
    {
        var name = Uri.EscapeDataString(SampleSite.Script);
        string[] pages =
        [
            "/signin", $"/?token={Site.Token}", $"/?line={name}", "/runs", "/runs/new", "/runs/3", "/runs/3/bridge",
            "/runs/3/validation", "/runs/3/capital", "/runs/3/sign-off", $"/runs/3/line?name={name}",
            $"/runs/3/line/assumptions?name={name}", "/assumptions/change", "/compare", "/backtest", "/data", "/assumptions",
            "/audit", "/audit/verify",
        ];
        await using var browser = await Chromium.Start(390, sample.Site.Url);
        foreach (var address in pages)
        {
            await browser.Page.GotoAsync(sample.Site.Url + address);
            await browser.Inspect();
        }

        await browser.Page.GotoAsync($"{sample.Site.Url}/runs/3");
        await browser.Inspect();
        Assert.Contains(await browser.Page.Locator(".chart .ytick").AllTextContentsAsync(),
            label => label.StartsWith("<script>", StringComparison.Ordinal));
        await browser.Page.GotoAsync($"{sample.Site.Url}/jobs");
        Assert.Empty(browser.Complaints);

        // The inspection must be able to fail.
        await browser.Page.GotoAsync($"{sample.Site.Url}/runs/new");
        await browser.Page.EvaluateAsync("document.querySelector('main').append(document.createElement('input'))");
        await browser.Inspect();
        Assert.Contains("must have labels", Assert.Single(browser.Complaints));
    }

    [Fact]
    public async Task A_browser_signs_in_at_the_provider_and_comes_back_to_its_page()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        await using var browser = await Chromium.Start(1366, site.Url, provider.Url);
        provider.Expect("subject", "A viewer", "roles", "reserverisk.view");

        await browser.Page.GotoAsync($"{site.Url}/data");
        await browser.See("Nothing has been imported yet.");
        Assert.Equal(0, await browser.Page.Locator("form").CountAsync());
        await browser.Page.GetByText("A viewer").ClickAsync();
        await browser.Click("Sign out");
        await browser.See("identity provider will ask who you are");
        Assert.Empty(browser.Complaints);
    }
}
