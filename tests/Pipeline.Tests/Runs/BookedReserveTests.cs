using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.TestClaims;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

/// <summary>Stored runs of the example triangle, on booked reserves from a file, a ledger and the configuration.</summary>
public sealed class BookedReserveTests(PostgreSqlServer server) : IDisposable
{
    private const string Scaled = """ "lines": { "motor": { "assumptions": { "scale": "multiplicative" } } } """;

    private readonly ScratchFolder folder = new();
    private readonly string variable = $"LEDGER_{Guid.NewGuid():N}";

    private string ConnectionString => $"Data Source={folder.File("ledger.db")};Pooling=False";

    private string Ledger => $$"""
        "bookedSource": {
          "provider": "sqlite", "connectionVariable": "{{variable}}",
          "query": "SELECT date, amount FROM booked WHERE line = @line"
        }
        """;

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(variable, null);
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_run_freezes_the_files_figure_so_a_correction_reaches_only_the_next(Dbms dbms)
    {
        using var test = Store(Scaled, dbms);
        Book(test, YearEnd, 3e6);
        var first = test.Run();

        LineChanges.Rename(test.Store, "motor", "car", "Shorter", TestStore.Author);
        Book(test, YearEnd, 2.4e6);
        var second = test.Run();

        Assert.Equal((3e6, 2.4e6), (first.Total!.BestEstimate, second.Total!.BestEstimate));
        Near.Equal(0.8 * first.Scr(), second.Scr(), 1e-12);
        Assert.Equal(ReplayOutcome.Identical, Replay(test, first));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [InlineData("", "it has none")]
    [InlineData("""{ "amount": 3e6 }""", "is not dated")]
    [InlineData("""{ "date": "2009-09-30", "amount": 3e6 }, { "date": "2010-03-31", "amount": 3e6 }""", "that of 2009-09-30")]
    public void A_missing_undated_or_stale_figure_never_scales_a_run(string reserves, string cause)
    {
        using var test = Store($$"""{{Scaled}}, "company": { "lines": { "motor": { "bookedReserves": [{{reserves}}] } } }""");

        var run = test.Run();

        Assert.Equal((LineStatus.Waiting, null), (run.Lines[0].Status, run.Total!.Scr));
        Assert.Contains(cause, run.Lines[0].Notices.Single(notice => notice.Code == Reconciliation.WaitingCode).Message);
    }

    [Fact]
    public void A_scheduled_quarter_starts_again_when_the_ledger_has_its_figure_and_replays_without_the_ledger()
    {
        using var test = Store($$"""
            {{Scaled}}, {{Ledger}}, "run": { "simulations": 2000 },
            "schedule": { "firstDate": "2009-12-31", "daysAfterQuarterEnd": 1 }
            """);
        StoredReport[] Tick() =>
            [.. new Scheduler(test.Store, NullLogger.Instance).Check(notify: false, Cancellation).Select(id => test.Finish(id))];
        Execute("CREATE TABLE booked AS SELECT 'motor' AS line, '2009-09-30' AS date, 2500000 AS amount");

        Assert.Equal(RunStatus.Incomplete, Assert.Single(Tick()).Status);
        Assert.Empty(Tick());
        Execute("INSERT INTO booked VALUES ('motor', '2009-12-31', 2300000.5), ('home', '2009-12-31', 7)");
        var run = Assert.Single(Tick());
        Execute("DROP TABLE booked");

        Assert.Equal(new BookedFigure(2_300_000.5, YearEnd, BookedOrigin.Query), run.Lines[0].Booked);
        Assert.Equal(2_300_000.5, run.Total!.BestEstimate);
        Assert.Equal(ReplayOutcome.Identical, Replay(test, run));
        Assert.Contains(test.Run().Lines[0].Notices, notice => notice.Code == "booked-source-failed");
    }

    [Fact]
    public void A_large_gap_needs_a_reason_and_so_does_a_figure_that_came_after_the_run()
    {
        using var test = Store(""" "lines": {} """);
        string[] Open(StoredReport run) =>
            [.. test.Report(run.Id).Findings.Where(finding => finding.IsOpen).Select(finding => finding.Code)];
        Book(test, YearEnd, 2.3e6);
        var close = test.Run();
        var usual = Open(close);

        Book(test, YearEnd, 3e6);

        Assert.Equal(["data-changed-since"], Open(close).Except(usual));
        Assert.Equal([Reconciliation.GapCode], Open(test.Run()).Except(usual));
    }

    [Fact]
    public void A_ledger_that_changes_or_fails_after_the_run_is_noticed()
    {
        using var test = Store($"{Scaled}, {Ledger}");
        Execute("CREATE TABLE booked AS SELECT 'motor' AS line, '2009-12-31' AS date, 2300000 AS amount");
        var run = test.Run();
        SourceState StateAfter(string sql)
        {
            Execute(sql);
            return Assert.Single(SourceComparison.Of(test.Store, run.Id, Cancellation)).State;
        }

        Assert.Equal(SourceState.Same, StateAfter("INSERT INTO booked VALUES ('motor', '2010-03-31', 1)"));
        Assert.Equal(SourceState.Changed, StateAfter("UPDATE booked SET amount = 2400000"));
        Assert.Equal(SourceState.Unreachable, StateAfter("DROP TABLE booked"));
    }

    [Fact]
    public void Figures_that_disagree_are_both_set_aside()
    {
        using var test = Store($"{Scaled}, {Ledger}");
        Execute("CREATE TABLE booked AS SELECT 'motor' AS line, '2009-12-31' AS date, 2500000 AS amount");
        Book(test, YearEnd, 2.6e6);

        var line = test.Run().Lines[0];

        Assert.Equal(LineStatus.Waiting, line.Status);
        Assert.Contains(line.Notices, notice => notice.Code == Reconciliation.ConflictCode);
    }

    [Fact]
    public void The_bridge_takes_new_booked_reserves_as_experience_and_new_judgements_as_assumptions()
    {
        using var test = Store(Scaled);
        Book(test, ReviewStore.YearBefore, 2.5e6);
        Book(test, YearEnd, 3e6);
        var (opening, closing) = (test.Run(ReviewStore.YearBefore), test.Run());
        test.Assume("motor", new()
        {
            Scale = Scaling.Additive,
            SelectedFactors = [new() { FromMonths = 12, Factor = 1.5, Reason = "Slower settlement" }],
        });
        var judged = test.Run();

        var movement = test.Bridge(opening, judged).Total!;

        var experience = movement.Step(BridgeCause.NewExperience);
        Assert.Equal([BridgeCause.NewExperience, BridgeCause.Assumptions], movement.Moved());
        Near.Equal(closing.Scr() - opening.Scr(), experience.Amount, 1e-9);
        Near.Equal(0.2 * opening.Scr(), experience.Parts!.Single(part => part.Cause == ExperienceCause.Volume).Amount, 1e-9);
        Assert.Equal((2.5e6, 3e6), (movement.BestEstimate!.Opening, movement.BestEstimate.Closing));
        Assert.Equal(ReplayOutcome.Identical, Replay(test, judged));
    }

    [Fact]
    public void Scaling_moves_the_back_tests_result_with_the_paths_and_leaves_its_percentile()
    {
        using var test = Store(""" "lines": {} """);
        var (plain, closing) = (test.Run(ReviewStore.YearBefore), test.Run());
        test.Assume("motor", new() { Scale = Scaling.Multiplicative });
        Book(test, ReviewStore.YearBefore, 2 * plain.Total!.BestEstimate!.Value);
        var doubled = test.Run(ReviewStore.YearBefore);

        var before = StoredBacktest.Between(test.Store, plain.Id, closing.Id, Cancellation).Total;
        var after = StoredBacktest.Between(test.Store, doubled.Id, closing.Id, Cancellation).Total;

        Near.Equal(2 * before.RealisedCdr!.Value, after.RealisedCdr!.Value, 1e-12);
        Assert.Equal(before.Percentile, after.Percentile);
    }

    private static void Book(TestStore test, DateOnly date, double amount) =>
        new BookedImport("booked.csv", [new("motor", date, amount)]).Save(test.Store, TestStore.Starter);

    private static ReplayOutcome Replay(TestStore test, StoredReport run) =>
        new RunReplay(test.Store, Corrections.All).Replay(run.Id, null, null, Cancellation).Outcome;

    private TestStore Store(string settings, Dbms dbms = Dbms.Sqlite)
    {
        Environment.SetEnvironmentVariable(variable, ConnectionString);
        var test = new TestStore(server, dbms);
        test.Import("motor", Example());
        test.Configure($"{{ {settings} }}");
        return test;
    }

    private void Execute(string sql)
    {
        using var ledger = new SqliteConnection(ConnectionString);
        ledger.Execute(sql);
    }
}
