using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Tests.Dashboard;

public sealed partial class PageTests(SampleSite sample)
{
    [Fact]
    public async Task The_first_page_gives_the_latest_scr_and_its_change_within_the_filters()
    {
        using var visitor = sample.Site.TokenHolder();
        double[] scrs = [.. sample.Site.Store.Read(db => db.History()).Select(run => run.Scr!.Value)];
        var ofLine = sample.Site.Store.Read(db => db.LineHistory("../x"))[^1].Scr;

        var latest = await visitor.Text("/");
        Assert.Contains($"What is the SCR? {scrs[2]:N0} EUR thousands", latest);
        Assert.Contains($"Why did it move? {scrs[2] - scrs[1]:+#,0;−#,0} ", latest);
        Assert.Contains($"What is the SCR? {scrs[1]:N0} ", await visitor.Text("/?line=&from=&to=2026-06-30"));
        Assert.Contains($"What is the SCR? {ofLine:N0} ", await visitor.Text("/?line=..%2Fx"));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/runs/3/sign-off")]
    public async Task The_calibrated_scr_stands_beside_the_official_one(string page)
    {
        using var visitor = sample.Site.TokenHolder();
        var calibrated = sample.Site.Store.Read(db => RunResults.Total(db, 3))!.CalibratedScr!.Value;

        Assert.Contains($"The calibrated SCR is {calibrated:N0}, ", await visitor.Text(page));
    }

    [Fact]
    public async Task Every_link_leads_somewhere_and_no_name_becomes_markup()
    {
        using var visitor = sample.Site.TokenHolder();
        var pages = await Crawl(visitor);
        Assert.All(SampleSite.Names,
            name => Assert.Contains($"/runs/3/line?name={Uri.EscapeDataString(name)}", pages.Keys.Select(Canonical)));
        Assert.All(pages.Values, html => Assert.DoesNotMatch("<script>|<a href=\"x\">|<b>claims|NaN|Infinity|∞", html));
    }

    [Fact]
    public async Task A_warning_that_many_lines_share_is_listed_once()
    {
        using var visitor = sample.Site.TokenHolder();
        var text = await visitor.Text("/");
        Assert.Matches(@"Needs a reason Company : With 2,000 paths", text);
        Assert.Equal(2, text.Split("With 2,000 paths").Length);
    }

    [Fact]
    public async Task An_overdue_quarter_needs_attention()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Configure(site, settings => settings.WithLine("late", new()) with
        {
            Schedule = new() { FirstDate = new(2020, 3, 31), LastDate = new(2020, 3, 31) },
        });
        Assert.Contains("31 March 2020 : The valuation is overdue", await visitor.Text("/"));
    }

    [Fact]
    public async Task A_superseded_run_is_called_so_wherever_it_is_listed()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        for (var run = 1; run <= 2; run++)
        {
            RunReview.Approve(site.Store, await site.Run("2026-09-30"), Actor.Unverified("Approver"), "Checked.");
        }

        Assert.Matches("Run 2 2026-09-30 Official .* Run 1 2026-09-30 Superseded", await visitor.Text("/runs"));
        Assert.Contains("Superseded", await visitor.Text("/runs/1"));
        Assert.Contains("Superseded", await visitor.Text("/compare?a=1&b=2"));
    }

    [Fact]
    public async Task An_empty_store_explains_how_to_begin()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        Assert.Contains("Three steps lead to the first figure. Import the claims.", await visitor.Text("/"));
        Assert.Contains("/compare", (await Crawl(visitor)).Keys);
    }

    [Fact]
    public async Task A_total_that_lacks_a_line_or_an_error_never_looks_like_falling_risk()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property", "liability");
        await site.Run("2026-03-31");
        RunStart.Start(
            site.Store, new(2026, 6, 30), Actor.Unverified("Starter"), run => run with { Errors = ErrorSources.Process });
        SampleSite.Configure(site, settings => settings.WithLine("late", settings.OtherLines));
        var incomplete = await site.Run("2026-09-30");
        var partial = site.Store.Read(db => db.FindRunSummary(incomplete))!.PartialScr;

        var text = await visitor.Text("/");
        Assert.NotNull(partial);
        Assert.Contains("What is the SCR? No figure: incomplete", text);
        Assert.Contains("Why did it move? No comparison", text);
        Assert.Contains("Waiting for data", text);
        Assert.DoesNotContain($"{partial:N0}", text);

        var chart = JsonNode.Parse(WebUtility.HtmlDecode(ChartData().Match(await visitor.Html("/")).Groups[1].Value))!;
        Assert.Equal([true, false, false],
            Assert.Single(chart["series"]!.AsArray())!["values"]!.AsArray().Select(value => value is not null));
        Assert.Equal(["trial", "incomplete"], chart["gaps"]!.AsArray().Select(gap => (string)gap!["text"]!));
        Assert.Contains("This run is incomplete, so the company has no SCR.", await visitor.Text($"/runs/{incomplete}"));
        Assert.DoesNotContain("SCR by valuation date", await visitor.Html($"/api/runs/{incomplete}/export?format=html"));
        Assert.Contains("There is no figure to draw.", await visitor.Text("/?from=2026-09-30"));
        Assert.Contains("The company has no SCR to follow.", await visitor.Text($"/runs/{incomplete}/validation"));
        Assert.Contains("not like for like", await visitor.Text($"/compare?a=1&b={incomplete}"));
    }

    [Fact]
    public async Task Every_page_shows_refused_riskless_unsimulated_and_cancelled_runs()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        (string, string)[] lines =
            [("flat", "5,5,5,5;6,6,6;7,7;8"), ("zeros", "0,0,0,0;0,0,0;0,0;0"), ("gaps", "0,9,8,8;4,,9;0,0;3")];
        foreach (var (name, rows) in lines)
        {
            var body = string.Concat(rows.Split(';').Select((row, at) => $"{2021 + at},{row}{new string(',', at)}\n"));
            var path = site.Folder.Write($"{name}.csv", "origin,1,2,3,4\n" + body);
            ClaimsImport.Read(path, new() { Cumulative = true }, name, Site.Cancellation)
                .Save(site.Store, Actor.Unverified("Importer"));
        }

        var starter = Actor.Unverified("Starter");
        RunStart.Start(site.Store, new(2023, 12, 31), starter, run => run with { Simulations = 1000 });
        RunStart.Start(site.Store, new(2024, 12, 31), starter, run => run with { Simulations = 1000 });
        RunStart.Start(site.Store, new(2024, 12, 31), starter, run => run with { Simulations = 0 });
        site.Store.Write(write => RunEnding.Abandon(
            write, RunStart.Start(write, new(2025, 12, 31), starter).Id, Persistence.Runs.RunStatus.Cancelled, starter,
            "Not needed."));
        await site.Settled();

        var pages = await Crawl(visitor);
        Assert.Contains("Refused", pages["/runs/2/line?name=zeros"]);
        Assert.Contains("Not needed.", pages["/runs/4"]);
        Assert.All(pages.Values, html => Assert.DoesNotMatch("NaN|Infinity|∞", html));
    }

    [Theory]
    [InlineData("/runs/99", 404, "There is no run 99.")]
    [InlineData("/runs/3/line?name=absent", 404, "no result for a line named \"absent\"")]
    [InlineData("/runs/3/line", 404, "no result for a line")]
    [InlineData("/?from=yesterday", 400, "\"yesterday\" cannot be read")]
    [InlineData("/assumptions?version=9", 404, "no version 9")]
    [InlineData("/audit?kind=77", 400, "cannot be read")]
    [InlineData("/audit/verify?head=abc", 400, "64 characters")]
    [InlineData("/compare?a=1&b=99", 400, "There is no run 99.")]
    public async Task An_address_with_no_page_says_why(string address, int status, string why)
    {
        using var visitor = sample.Site.TokenHolder();
        var answer = await visitor.Open(address);
        Assert.Equal(status, (int)answer.StatusCode);
        Assert.Contains(why, await Visitor.Words(answer));
    }

    /// <summary>Every page that links lead to from the first, each of which must answer.</summary>
    private static async Task<Dictionary<string, string>> Crawl(Visitor visitor)
    {
        Dictionary<string, string> pages = [];
        for (Queue<string> left = new(["/"]); left.TryDequeue(out var address);)
        {
            if (!pages.ContainsKey(address))
            {
                var answer = await visitor.Open(address);
                Assert.Equal((address, HttpStatusCode.OK), (address, answer.StatusCode));
                pages[address] = await answer.Content.ReadAsStringAsync(Site.Cancellation);
                PageLink().Matches(pages[address]).ToList()
                    .ForEach(link => left.Enqueue(WebUtility.HtmlDecode(link.Groups[1].Value)));
            }
        }

        return pages;
    }

    private static string Canonical(string address) =>
        address.Split('=', 2) is [var start, var value]
            ? $"{start}={Uri.EscapeDataString(Uri.UnescapeDataString(value))}"
            : address;

    [GeneratedRegex("<a [^>]*href=\"(/(?!api/|jobs|openapi)[^\"#]*)")]
    private static partial Regex PageLink();

    [GeneratedRegex("data-chart=\"([^\"]*)\"")]
    private static partial Regex ChartData();
}
