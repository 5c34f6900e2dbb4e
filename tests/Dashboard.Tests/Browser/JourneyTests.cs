using System.Globalization;
using Microsoft.Playwright;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Tests.Dashboard.Access;
using ReserveRisk.Tests.Dashboard.Uploading;
using static Microsoft.Playwright.Assertions;

namespace ReserveRisk.Tests.Dashboard.Browser;

/// <summary>From an empty store to two signed year-ends, by the pages' own links and forms alone.</summary>
public sealed class JourneyTests : IAsyncLifetime
{
    private const string Actuary = "Ana Moreno", Signer = "Sam Okafor";
    private const string Host = "General liability", Untailed = "Marine";
    private const string WhyMerged = "Too few claims to stand alone.", WhyNoTail = "Marine claims settle within ten years.";
    private const string WhyTailed = "Old cargo claims are still being paid.", Commentary = "Liability drives the figure.";

    // The fewest that a signer need not answer for.
    private const int Paths = 10_000;

    private static readonly Dictionary<string, Segment> Segments = new()
    {
        [Host] = Segment.GeneralLiability,
        [Untailed] = Segment.MarineAviationTransport,
        ["Motor liability"] = Segment.MotorVehicleLiability,
        ["Property"] = Segment.FireAndProperty,
    };

    private readonly Dictionary<string, int> ultimateAges = [];
    private IdentityProvider provider = null!;
    private Site site = null!;
    private Chromium browser = null!;
    private Journey journey = null!;

    private IPage Page => browser.Page;

    public async ValueTask InitializeAsync()
    {
        provider = await IdentityProvider.Start();
        site = await Site.Start(provider.Variables);
    }

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        await provider.DisposeAsync();
    }

    [Fact]
    public async Task A_workbook_becomes_a_signed_scr_and_its_report_at_two_year_ends()
    {
        await using var chromium = await Chromium.Start(1280, site.Url, provider.Url);
        (browser, journey) = (chromium, new(chromium, provider));
        provider.Expect(Actuary, Actuary, "roles", "reserverisk.run");
        await Page.GotoAsync(site.Url);
        await journey.Look("empty");

        await browser.Click("Upload the claims");
        await Upload(2024);
        await SetUp();
        await Run("2024-12-31", "incomplete");
        await MergeTheThinLine();
        await Run("2024-12-31", "first-scr");
        var first = ByTheLibrary(2024);
        await CheckTheFirstResult(first);

        await journey.HandOverTo(Signer, "approve");
        await SignTheFirst();
        await CheckTheBoardPage("first-report", 2024, first, $"Answer: {WhyNoTail}", Commentary);
        await CheckTheRegister();

        await journey.HandOverTo(Actuary, "run");
        await journey.GoTo("Data");
        await Upload(2025);
        await Expect(Page.Locator("#lines tbody tr")).ToHaveCountAsync(Segments.Count + 1);
        await Expect(Page.Locator(".banner.warning")).ToHaveCountAsync(0);
        await journey.Look("second-import");
        await FitATailByDraft();
        await Run("2025-12-31", "second-scr");

        await journey.HandOverTo(Signer, "approve");
        var second = ByTheLibrary(2025);
        var movement = await ReadTheBridge(first.Scr, second.Scr);
        await SignTheSecond();
        await CheckTheBoardPage("second-report", 2025, second, movement);
        await LookBack();

        var history = site.Store.Read(db => db.History());
        Assert.Equal([(2L, true), (3L, true)], history.Select(run => (run.Id, run.Official)));
        Assert.True(!journey.Complaints.Any(), string.Join('\n', journey.Complaints));
    }

    [Theory]
    [InlineData("Give --date.")]
    [InlineData("Set lines.x.basis first.")]
    [InlineData("exclusions[0] matches nothing.")]
    [InlineData("Set newestOriginShare.")]
    [InlineData("Run reserverisk verify.")]
    public void The_words_of_a_terminal_or_a_file_would_be_noticed(string text) => Assert.True(Journey.IsJargon(text));

    private static string Amount(double amount) => amount.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>The company valued from the generator's own amounts, with no workbook, store, configuration or page.</summary>
    private Expected ByTheLibrary(int year)
    {
        var size = year - SyntheticBook.FirstYear + 1;
        Valuation Valued(string line)
        {
            double Paid(int origin, int age) =>
                SyntheticBook.Paid(line, origin, age) + (line == Host ? SyntheticBook.Paid(SyntheticBook.Thin, origin, age) : 0);
            IEnumerable<double> Row(int origin) => Enumerable.Range(0, size - origin).Select(age => Paid(origin, age));
            var triangle = Triangle.FromCumulative(Enumerable.Range(0, size).Select(Row));
            var tail = ultimateAges.TryGetValue(line, out var last) ? new FittedTail { UltimateAge = last } : null;
            return Valuation.Of(triangle, new() { Tail = tail }, new() { Line = line, Count = Paths }).OrThrow();
        }

        var lines = Segments.Keys.ToDictionary(line => line, Valued);
        var parts = lines.Select(line => PortfolioLine.Of(line.Key, line.Value, Segments[line.Key]));
        var company = Portfolio.Of(parts, options: new() { Count = Paths }).OrThrow();
        return new(company.Summary.Scr, lines.Values.Sum(line => line.Simulation!.Scr) - company.Summary.Scr);
    }

    private ILocator Card(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    private async Task Upload(int year)
    {
        var book = SyntheticBook.Write(site.Folder, year, BookShape.Stacked, [.. Segments.Keys, SyntheticBook.Thin]);
        await Page.SetInputFilesAsync("[name=file]", book);
        await browser.Click("Read the file");
        await journey.Look($"upload-{year}");
        await browser.Click("Import it");
    }

    private async Task SetUp()
    {
        await journey.Look("set-up");
        await Card(Untailed).GetByLabel("Fit a tail").UncheckAsync();
        foreach (var line in new[] { Host, "Motor liability" })
        {
            var proposed = await Card(line).GetByLabel("Ultimate age").InputValueAsync();
            ultimateAges[line] = int.Parse(proposed, CultureInfo.InvariantCulture);
        }

        await Page.GetByLabel("What to do with it").SelectOptionAsync("Decide later, with no total until then");
        await Page.GetByLabel("Reason").FillAsync("Set up from the reserving workbook.");
        await browser.Click("Save and go on to the run");
        await journey.Look("new-run");
    }

    private async Task Run(string date, string picture)
    {
        await Expect(Page.GetByLabel("Valuation date")).ToHaveValueAsync(date);
        await Page.GetByLabel("Paths").FillAsync($"{Paths}");
        await browser.Control("Start the run").ClickAsync();
        await Page.Locator("#downloads").WaitForAsync();
        await site.Settled();
        await browser.Click("The SCR");
        await journey.Look(picture);
    }

    private async Task MergeTheThinLine()
    {
        await browser.See("This run is incomplete");
        await browser.Click("Merge it, use the standard formula, or retire it");
        await journey.Look("remedies");
        await Page.Locator("#remedies [name='basis.mergeInto']").SelectOptionAsync(Host);
        await browser.Click("Draft the merge");
        await Page.Locator("#draft [name=reason]").FillAsync(WhyMerged);
        await journey.Look("merge-drafted");
        await browser.Click("Save as version 2");
    }

    private async Task CheckTheFirstResult(Expected expected)
    {
        await Expect(Page.Locator(".masthead .company")).ToHaveTextAsync(SyntheticBook.Company);
        Assert.InRange(expected.Benefit, 0.1 * expected.Scr, expected.Scr);
        await Expect(Page.Locator(".stats > div")).ToContainTextAsync(
            [$"SCR {Amount(expected.Scr)} EUR thousands", $"benefit {Amount(expected.Benefit)}"],
            new() { UseInnerText = true });
        await browser.Click("Standard formula");
        await journey.Look("standard-formula");
        await browser.Click("The SCR");
        await browser.Follow(Page.Locator("#lines").GetByRole(AriaRole.Link, new() { Name = Host }));
        await Expect(Page.Locator("#provenance")).ToContainTextAsync($"{SyntheticBook.Thin}, from Reserving 2024.xlsx");
        await Expect(Page.Locator("#paid-and-incurred")).ToBeVisibleAsync();
        await journey.Look("line");
        await browser.Click("Run 2");
        await browser.Click("Sign-off");
        await Expect(browser.Control("Approve run 2")).ToHaveCountAsync(0);
        await journey.Look("sign-off-as-actuary");
    }

    private async Task SignTheFirst()
    {
        await journey.Look("overview-unsigned");
        await browser.Click("Go to sign-off");
        await journey.Look("sign-off");
        await Page.GetByLabel($"Answer for {Untailed}").FillAsync(WhyNoTail);
        await Page.GetByLabel("Commentary for the board").FillAsync(Commentary);
        await browser.Click("Approve run 2");
        await browser.See($"This is the official run for its date. Approved by {Signer}");
        await site.Settled();
        await journey.Look("signed");
    }

    private async Task CheckTheBoardPage(string picture, int year, Expected expected, params string[] sentences)
    {
        var board = await journey.BoardPage(picture);
        Assert.StartsWith($"{SyntheticBook.Company} Reserve risk at 31 December {year}", board);
        Assert.Contains($"Official: approved by {Signer}", board);
        Assert.Contains($"SCR {Amount(expected.Scr)} EUR thousands", board);
        Assert.DoesNotContain("Not yet answered", board);
        Assert.All(sentences, sentence => Assert.Contains(sentence, board));
    }

    private async Task CheckTheRegister()
    {
        await browser.Click("The register, with each one's author and effect");
        await journey.Look("register");
        var rows = Page.Locator("#register tbody tr");
        await Expect(rows.Filter(new() { HasText = WhyMerged }).Locator("th, td"))
            .ToContainTextAsync([SyntheticBook.Thin, Host, WhyMerged, Actuary, Signer]);

        var withTail = ByTheLibrary(2024).Scr;
        ultimateAges.Remove("Motor liability", out var age);
        var effect = withTail - ByTheLibrary(2024).Scr;
        ultimateAges["Motor liability"] = age;
        await Expect(rows.Filter(new() { HasText = "Motor liability" }).Filter(new() { HasText = "tail" }).Locator("td"))
            .ToContainTextAsync(["Set up from the reserving workbook.", Actuary, Signer, Amount(Math.Abs(effect))]);
    }

    private async Task FitATailByDraft()
    {
        ultimateAges[Untailed] = 25;
        await journey.GoTo("Assumptions");
        await browser.Click(Untailed);
        await journey.Look("line-controls");
        await Page.GetByLabel("Kind of tail").SelectOptionAsync("Fitted");
        await Page.GetByLabel("Ultimate age").FillAsync($"{ultimateAges[Untailed]}");
        await browser.Click("Add to the draft");
        await browser.Click("The company, the runs and the schedule");
        await journey.Look("company-controls");
        await browser.Click("your draft");
        await browser.Click("Preview the draft against run 2");
        await Expect(Page.Locator("#preview")).ToContainTextAsync(Amount(ByTheLibrary(2024).Scr));
        await Expect(Page.GetByLabel("In effect from")).ToHaveValueAsync("2025-12-31");
        await Page.Locator("#draft [name=reason]").FillAsync(WhyTailed);
        await journey.Look("preview");
        await browser.Click("Save as version 3");
    }

    private async Task<string> ReadTheBridge(double before, double after)
    {
        await browser.Click("See the bridge");
        await journey.Look("bridge");
        var movement = $"from {Amount(before)} at 31 December 2024 to {Amount(after)}.";
        var story = await Page.Locator("#story").InnerTextAsync();
        Assert.StartsWith($"The SCR {(after > before ? "rose" : "fell")} by {Amount(Math.Abs(after - before))}", story);
        Assert.Contains(movement, story);
        await Expect(Page.Locator("#assumptions")).ToContainTextAsync("A tail is fitted up to age 25");
        await browser.Click("The register");
        await Expect(Page.Locator("#register tr", new() { HasText = WhyTailed })).ToContainTextAsync("not yet approved");
        await browser.Click("run 3");
        return movement;
    }

    private async Task SignTheSecond()
    {
        await browser.Click("Whether it holds");
        await journey.Look("checks");
        await browser.Click("Sign-off");
        await Expect(Page.GetByLabel($"Answer for {Untailed}")).ToHaveCountAsync(0);
        await Page.Locator("#approval [name=reason]").FillAsync("Reviewed with the reserving team.");
        await journey.Look("second-sign-off");
        await browser.Click("Approve run 3");
        await browser.See($"This is the official run for its date. Approved by {Signer}");
        await site.Settled();
    }

    private async Task LookBack()
    {
        await browser.Click("Replay run 3");
        await Expect(Page.Locator(".banner.good")).ToBeVisibleAsync(new() { Timeout = 120_000 });
        await journey.Look("replay");
        foreach (var section in new[] { "Overview", "Runs", "Back-test", "Audit log" })
        {
            await journey.GoTo(section);
            await journey.Look(section.ToLowerInvariant().Replace(' ', '-'));
        }
    }

    private sealed record Expected(double Scr, double Benefit);
}
