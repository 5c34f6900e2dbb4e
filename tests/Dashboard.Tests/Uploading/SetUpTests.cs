using ClosedXML.Excel;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.SetUp;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Tests.Dashboard.Uploading;

public sealed class SetUpTests
{
    private static readonly Actor Actuary = Actor.Unverified("Actuary");

    [Fact]
    public async Task What_would_give_no_diversified_total_in_one_currency_is_refused_and_stores_nothing()
    {
        await using var site = await Start();
        string[] lines = [.. SyntheticBook.Lines, SyntheticBook.Thin];
        var sheet = Import(site, SyntheticBook.Write(site.Folder, 2024, BookShape.Stacked, lines));
        var head = site.Head;
        string Refusal(Func<string, LineAnswers, LineAnswers> change) =>
            Assert.Throws<BadInputException>(() => Save(site, sheet, Accepting(sheet, change))).Message;

        Assert.Contains("Marine: give its segment, unit.", Refusal((_, line) => line with { Segment = null, Unit = null }));
        Assert.Contains("Product liability: the model cannot value it", Refusal((_, line) => line with { Remedy = null }));
        Assert.Contains("Give the exchange rate", Refusal((_, line) => line with { Currency = "USD" }));
        Assert.Contains("no diversification", Refusal((_, line) => line with { Segment = Segment.OtherMotor }));
        Assert.Contains("could not be valued with these choices", Refusal((_, line) => line with { PoolsVariances = true }));
        Assert.Contains("No line would be left", Refusal((_, line) => line with { Remedy = ThinLineRemedy.Retire }));
        Assert.Equal(head, site.Head);

        var inDollars = Accepting(sheet, (name, line) => name == "Marine" ? line with { Currency = "USD", Unit = 1 } : line);
        Save(site, sheet, inDollars with { Rates = new Dictionary<string, double> { ["USD"] = 0.9 } });
        var report = StoredReport.Read(site.Store, await site.Run("2024-12-31"));
        Assert.Equal(("EUR", 1000, true), (report.Total!.Currency, report.Total.Unit, report.Total.Scr > 0));
        Assert.Contains("have changed since", Assert.Throws<BadInputException>(() => Save(site, Sheet(site), inDollars)).Message);
    }

    [Fact]
    public async Task A_line_that_arrives_next_year_is_set_up_from_then_on()
    {
        await using var site = await Start();
        using var visitor = site.TokenHolder();
        var first = Import(site, SyntheticBook.Write(site.Folder, 2024, BookShape.Stacked));
        Save(site, first, Accepting(first));
        var run = await site.Run("2024-12-31");
        Assert.DoesNotContain("set up the lines", await visitor.Text("/"));

        string[] lines = [.. SyntheticBook.Lines, "Assistance"];
        var next = Import(site, SyntheticBook.Write(site.Folder, 2025, BookShape.Stacked, lines));
        Assert.Contains("Assistance lacks a segment", await visitor.Text("/"));
        var change = Save(site, next, Accepting(next));

        Assert.Equal(new DateOnly(2025, 12, 31), change.EffectiveFrom);
        Assert.DoesNotContain(RunChanges.Since(site.Store, run), notice => notice.Code == "assumptions-changed-since");
        Assert.Empty(SetUpSheet.Lacking(site.Store));
    }

    [Fact]
    public async Task The_proposed_ultimate_age_is_where_the_true_pattern_has_run_off()
    {
        await using var site = await Start();
        using var book = new XLWorkbook();

        // The factor from age j is about 1 + 0.6^j. After age 20, 0.6^20 / 0.4 = 0.009% is left; after age 15, 0.12%.
        static double Paid(int origin, int age) => Enumerable.Range(1, age)
            .Aggregate(1000.0, (paid, j) => paid * (1 + (Math.Pow(0.6, j) * (origin % 2 == 0 ? 0.99 : 0.97))));
        SyntheticBook.WriteTable(book.AddWorksheet("a").Cell("A1"), "Paid", 10, Paid);
        book.SaveAs(site.Folder.File("a.xlsx"));

        Assert.Equal(20, Import(site, site.Folder.File("a.xlsx")).Lines[0].Tail!.UltimateAge);
    }

    [Fact]
    public async Task Quarterly_origins_are_advised_to_pool()
    {
        await using var site = await Start();
        ClaimsImport.Read(Checkout.File("samples/synthetic-portfolio.csv"), new() { By = ["line"] }, null, Site.Cancellation)
            .Save(site.Store, Actuary);

        Assert.Equal([true, true, true, true], Sheet(site).Lines.Select(line => line.CanPool));
    }

    /// <summary>With RESERVERISK_TEST_ALL_COMPANIES set, it tries every company that has four lines or more.</summary>
    [Fact]
    public async Task A_real_company_goes_from_its_workbook_to_a_complete_scr_on_the_proposals()
    {
        var companies = CasBook.Companies().Where(company => company.DistinctBy(cell => cell.Line).Count() >= 4);
        var takesAll = Environment.GetEnvironmentVariable("RESERVERISK_TEST_ALL_COMPANIES") is not null;
        List<string> failures = [];
        foreach (var company in takesAll ? companies : [companies.Single(each => each.Key == CasBook.FiveLines)])
        {
            await using var site = await Start();
            try
            {
                var sheet = Import(site, CasBook.Write(site.Folder, company));
                var answers = Accepting(sheet, (_, line) => line with { BookedReserve = 10 });
                Save(site, sheet, answers with { Name = company.Key, Correlation = takesAll ? 0.25 : null });
                var report = StoredReport.Read(site.Store, await site.Run("1997-12-31"));
                failures.AddRange(report.Total?.Scr is null ? [$"{company.Key} has no SCR."] : []);
                var foreseen = sheet.Lines.Select(line => (line.Name, line.IsValued, line.Tail?.UltimateAge is not null));
                var found = report.Lines.Select(line => (line.Name, line.Scr is not null, line.Tail?.Factor > 1));
                failures.AddRange(foreseen.Except(found).Select(line => $"{company.Key}: the run did not bear out {line}."));
            }
            catch (BadInputException refusal)
            {
                failures.Add($"{company.Key}: {refusal.Message}");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    internal static async Task<Site> Start()
    {
        var site = await Site.Start();
        Configurations.Save(site.Store, new() { Run = new() { Simulations = 2000 } }, "Few paths.", Actuary);
        return site;
    }

    private static SetUpSheet Sheet(Site site) => SetUpSheet.Read(site.Store, Site.Cancellation);

    private static SetUpSheet Import(Site site, string path)
    {
        new UploadReading(path, new(), null, Site.Cancellation).Read(site.Store, null).Save(site.Store, Actuary);
        return Sheet(site);
    }

    private static ConfigurationChange Save(Site site, SetUpSheet sheet, SetUpAnswers answers) =>
        answers.Save(site.Store, sheet, "Set-up.", Actuary, Site.Cancellation);

    private static SetUpAnswers Accepting(SetUpSheet sheet, Func<string, LineAnswers, LineAnswers>? change = null)
    {
        static LineAnswers Proposed(SetUpLine line) => new()
        {
            Segment = (Segment?)line.Starting(nameof(LineBasis.Segment)),
            Currency = (string?)line.Starting(nameof(LineBasis.Currency)),
            Unit = (double?)line.Starting(nameof(LineBasis.Unit)),
            Reinsurance = (Reinsurance?)line.Starting(nameof(LineBasis.Reinsurance)),
            UltimateAge = line.Tail?.UltimateAge,
            Remedy = line.NeedsRemedy ? ThinLineRemedy.StandardFormula : null,
        };

        var lines = sheet.Lines
            .ToDictionary(line => line.Name, line => change?.Invoke(line.Name, Proposed(line)) ?? Proposed(line));
        return new(sheet.Configuration.Version, lines) { Name = "A", Currency = sheet.Currency, Unit = sheet.Unit };
    }
}
