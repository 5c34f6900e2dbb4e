using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.TestClaims;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

/// <summary>The ways to a complete SCR past a line that the model refuses.</summary>
public sealed class RemedyTests(PostgreSqlServer server)
{
    private const string Retired = "retired-with-reserve:thin";

    private static readonly DateOnly CasDate = new(1997, 12, 31);

    [Fact]
    public void A_line_that_was_never_valued_needs_a_reason_to_be_retired_until_its_reserve_is_booked_at_zero()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", Example());
        test.Import("thin", Nothing);
        LineChanges.Retire(test.Store, "thin", new(2000, 12, 31), "Too thin", TestStore.Author);
        void Book(string date, int amount) => BookedImport
            .Read(test.Folder.Write("booked.csv", $"line,date,amount\nthin,{date},{amount}\n"), null)
            .Save(test.Store, TestStore.Starter);
        string? Finding() => test.Run().Findings.SingleOrDefault(finding => finding.Key == Retired && finding.IsOpen)?.Message;

        var run = test.RunInFull();
        var refusal = Assert.Throws<BadInputException>(() => RunReview.Approve(test.Store, run.Id, TestStore.Reviewer, null));
        RunReview.Approve(test.Store, run.Id, TestStore.Reviewer, "It is immaterial");

        Assert.Contains("never valued, and may have a reserve", refusal.Message);
        Assert.Equal("It is immaterial", RunReview.Terms(test.Store, test.Run().Id, TestStore.Reviewer).AcceptedBefore[Retired]);
        Book("1999-12-31", 0);
        Assert.NotNull(Finding());
        Book("2008-12-31", 500);
        Assert.Contains("booked reserve at 2008-12-31 is 500", Finding());
        Book("2009-12-31", 0);
        Assert.Null(Finding());
    }

    [Fact]
    public void Whoever_retired_a_line_cannot_approve_the_run_without_it()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", Example());
        test.Import("thin", Quarterly(YearEnd));
        test.Run(ReviewStore.YearBefore);
        LineChanges.Retire(test.Store, "thin", YearEnd, "Sold", TestStore.Reviewer);
        test.Rebase("motor", basis => basis with { Currency = "EUR" });

        var run = test.Run();

        Assert.Contains("its best estimate at 2008-12-31 was", run.Findings.Single(finding => finding.Key == Retired).Message);
        Assert.Contains("of line thin", RunReview.Terms(test.Store, run.Id, TestStore.Reviewer).Obstacles.Single());
    }

    [Theory]
    [InlineData(100, "", 3 * 0.11 * 900)]
    [InlineData(100, """, "bookedReserves": [{ "amount": 2000 }]""", 3 * 0.11 * 2000)]
    [InlineData(0, "", null)]
    [InlineData(-5, "", null)]
    public void The_standard_formula_takes_the_booked_reserve_or_else_case_reserves_or_else_asks(
        double eachOrigin, string booked, double? charge)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("thin", Nothing with { Open = new(Example((_, _, _) => eachOrigin), AreCaseReserves: true) });
        test.Configure($$"""
            { "lines": { "thin": { "basis": { "segment": "generalLiability" } } },
              "company": { "lines": { "thin": { "fallBackToStandardFormula": true {{booked}} } } } }
            """);

        var run = test.Reviewed();

        Near.Equal(charge ?? -1, run.Total!.Scr ?? -1, 1e-12);
        Assert.Equal(charge is not null && booked == "", run.Open().Contains("fallback-on-case-reserves:thin"));
        Assert.Equal(charge is null, run.Findings.Any(finding => finding.Message.Contains("Give its booked reserve, even if")));
        Assert.Equal(ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(run.Id, null, null, Cancellation).Outcome);
    }

    [Fact]
    public void Every_CAS_company_with_four_lines_or_more_reaches_an_approved_SCR()
    {
        var file = Checkout.Shared("data/clrd.csv");
        var options = new ReadOptions { By = ["GRCODE", "LOB"], Value = "CumPaidLoss", Cumulative = true };
        var companies = ClaimsFile.Read(file, options, Cancellation).Lines.GroupBy(line => line.Name.Split('/')[0])
            .Where(company => company.Count() >= 4).ToList();
        var posted = File.ReadLines(file).Skip(1).Select(row => row.Split(',')).DistinctBy(row => (row[0], row[^1]))
            .ToDictionary(row => $"{row[0]}/{row[^1]}", row => double.Parse(row[^2], CultureInfo.InvariantCulture));
        var (blocked, byMerging, byFormula, byRetiring) = (0, 0, 0, 0);
        foreach (var company in companies)
        {
            using var test = new TestStore(server, Dbms.Sqlite);
            new ClaimsImport("clrd.csv", [.. company]).Save(test.Store, TestStore.Starter);
            var plain = new Settings
            {
                Lines = company.ToDictionary(
                    line => line.Name, line => new LineSettings { Basis = new() { Segment = SegmentOf(line.Name) } }),
            };
            var first = RunOn(test, plain);
            var refused = first.Lines.Where(line => line.Status != LineStatus.Valued).Select(line => line.Name).ToList();
            if (refused.Count == 0)
            {
                Assert.True(IsApproved(test, first));
                continue;
            }

            Settings Rebased(IEnumerable<string> lines, Func<LineBasis, LineBasis> change) => lines.Aggregate(
                plain, (settings, line) => settings.WithLine(line, new() { Basis = change(plain.For(line).Basis) }));
            var host = first.Lines
                .MaxBy(line => (line.Status == LineStatus.Valued, line.Triangle!.Cumulative.Sum(row => row[^1])))!.Name;
            var merged = Rebased(refused.Except([host]), basis => basis with { MergeInto = host });
            var retired = Rebased(refused, basis => basis with { LastValuationDate = CasDate.AddDays(-1) });
            var books = refused.ToDictionary(line => line, line => new LineBooks
            {
                FallBackToStandardFormula = true,
                BookedReserves = [new() { Date = CasDate, Amount = posted[line] }],
            });

            blocked++;
            byMerging += IsApproved(test, RunOn(test, merged)) ? 1 : 0;
            byRetiring += refused.Count < company.Count() && IsApproved(test, RunOn(test, retired)) ? 1 : 0;
            byFormula += IsApproved(test, RunOn(test, plain with { Company = new() { Lines = books } })) ? 1 : 0;
        }

        Assert.Equal((65, 28), (companies.Count, blocked));
        Assert.Equal((28, 26, 26), (byFormula, byMerging, byRetiring));
    }

    private static Segment SegmentOf(string line) => line.Split('/')[1] switch
    {
        "ppauto" or "comauto" => Segment.MotorVehicleLiability,
        "wkcomp" => Segment.WorkersCompensation,
        _ => Segment.GeneralLiability,
    };

    // The jobs are done in line, since a queue for each of these runs would take minutes.
    private static StoredReport RunOn(TestStore test, Settings settings)
    {
        Configurations.Save(test.Store, settings, "For the test", TestStore.Author);
        var id = test.Start(CasDate, paths: 200);
        foreach (var line in test.Store.Read(db => db.RunLines(id)))
        {
            LineJob.Perform(test.Store, new JobKey(LineJob.Kind, id, line.Line), new(), threads: 1, Cancellation);
        }

        ClosingJob.Perform(test.Store, new JobKey(ClosingJob.Kind, id), next: [], new(), threads: 1, Cancellation);
        return test.Report(id);
    }

    private static bool IsApproved(TestStore test, StoredReport run)
    {
        if (run.Total!.Scr is null)
        {
            return false;
        }

        RunReview.Approve(test.Store, run.Id, TestStore.Reviewer, "For the test");
        return test.Report(run.Id).Official;
    }
}
