using System.Text;
using Dapper;
using Microsoft.Data.Sqlite;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Pipeline.Tests.Schedule;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

/// <summary>Lines read from the insurer's database, which here holds the example triangle.</summary>
public sealed class SourceTests(PostgreSqlServer server) : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string variable = $"CLAIMS_{Guid.NewGuid():N}";

    private string ConnectionString => $"Data Source={folder.File("private-claims.db")};Pooling=False";

    [Fact]
    public void Each_run_reconciles_to_the_ledger_which_knows_a_renamed_line_by_its_original_name()
    {
        using var test = Sourced(Dbms.Sqlite, """ "controlTotalQuery": "SELECT sum(amount) FROM ledger WHERE line = @line", """);
        Load(2009);
        Execute("CREATE TABLE ledger AS SELECT 'motor' AS line, amount FROM paid WHERE valued = '2009-12-31'");
        LineChanges.Rename(test.Store, "motor", "car", "Shorter", TestStore.Author);
        string Verdict() => test.Run().Lines[0].Notices.Single(notice => notice.Code.Contains("control-total")).Code;

        Assert.Equal("control-total-agrees", Verdict());
        Execute("UPDATE paid SET amount = amount / 2 WHERE origin = 2009");
        Assert.Equal("control-total-differs", Verdict());
    }

    [Theory]
    [InlineData("caseReservesQuery", "amount / 4 AS outstanding")]
    [InlineData("incurredQuery", "amount * 1.25 AS amount")]
    public void A_second_query_gives_the_open_claims_and_the_line_waits_for_them(string key, string column)
    {
        using var test = Sourced(Dbms.Sqlite, $""" "{key}": "SELECT origin, valued AS valuation_date, {column} FROM books", """);
        Load(2009);
        Execute("CREATE TABLE books AS SELECT * FROM paid WHERE valued < '2009-12-31'");
        Assert.Equal(LineStatus.Waiting, test.Run().Lines[0].Status);

        Execute("INSERT INTO books SELECT * FROM paid WHERE valued = '2009-12-31'");
        var line = test.Run().Lines[0];

        // Every incurred amount is 1.25 times the paid one, and so is every ultimate.
        var expected = line.Reserves.Sum(origin => (1.25 * origin.Ultimate) - origin.Paid);
        Near.Equal(expected, line.PaidAndIncurred!.Other.BestEstimate!.Value, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_rows_are_frozen_so_a_replay_needs_no_source_and_the_next_run_names_a_restatement(Dbms dbms)
    {
        using var test = Sourced(dbms);
        Load(2009);
        var first = test.Run();

        Execute("UPDATE paid SET amount = amount + 1000 WHERE origin = 2003 AND valued = '2004-12-31'");
        var second = test.Run();
        Execute("DROP TABLE paid");

        Near.Equal(2_237_826, first.Lines[0].BestEstimate!.Value, 0, absolute: 0.5);
        Assert.Equal(["2003:2004-12-31"], second.Lines[0].Notices.Single(notice => notice.Code == "data-restated").Cells);
        Assert.Equal(ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(first.Id, 1, null, Cancellation).Outcome);
        Assert.Equal(LineStatus.Refused, test.Run().Lines[0].Status);
        Assert.DoesNotContain(
            test.Store.Read(db => db.Query<byte[]>("SELECT content FROM documents").AsList()),
            document => Encoding.UTF8.GetString(document).Contains("private-claims"));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Approval_asks_the_source_again_and_a_change_or_an_outage_needs_a_reason(Dbms dbms)
    {
        using var test = Sourced(dbms);
        Load(2009);
        var id = test.RunInFull().Id;
        var shown = new Reasons("Fine") { ByFinding = test.Report(id).Open().ToDictionary(key => key, _ => (string?)null) };
        string Refusal() => Assert.Throws<BadInputException>(() =>
            RunReview.Approve(test.Store, id, TestStore.Reviewer, shown with { OnlyThoseListed = true }, Cancellation)).Message;

        Execute("UPDATE paid SET amount = amount + 1000 WHERE origin = 2009");
        Assert.Contains("[data-changed-since]", Refusal());
        Assert.Contains("data-changed-since:motor", test.Report(id).Open());

        Environment.SetEnvironmentVariable(variable, null);
        Assert.Contains("[source-unreachable]", Refusal());
        RunReview.Approve(test.Store, id, TestStore.Reviewer, "The warehouse is moving");

        var outage = test.Report(id).Findings.Single(each => each.Code == "source-unreachable");
        Assert.Equal("The warehouse is moving", outage.Reason);
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_retry_reuses_the_snapshot_and_does_not_ask_the_source_again()
    {
        using var test = Sourced(Dbms.Sqlite);
        Load(2009);
        var id = test.Start();
        test.Execute("CREATE TRIGGER outage BEFORE INSERT ON vectors BEGIN SELECT RAISE(ABORT, 'cut short'); END");
        Assert.ThrowsAny<Exception>(() => LineJob.Perform(test.Store, new(LineJob.Kind, id, "motor"), new(), 1, Cancellation));
        Assert.Equal((1, 0), (test.Count("snapshots"), test.Count("line_results")));

        test.Execute("DROP TRIGGER outage");
        Execute("UPDATE paid SET amount = 2 * amount");

        Near.Equal(2_237_826, test.Finish(id).Lines[0].BestEstimate!.Value, 0, absolute: 0.5);
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void The_schedule_waits_for_the_source_and_shows_a_broken_one_once()
    {
        using var test = Sourced(Dbms.Sqlite);
        Load(2008);
        Assert.Empty(ScheduleTests.Tick(test));

        Execute("DROP TABLE paid");
        Assert.Single(ScheduleTests.Tick(test));
        Assert.Empty(ScheduleTests.Tick(test));

        Load(2009);
        Assert.Single(ScheduleTests.Tick(test));
        Assert.Equal([RunStatus.Incomplete, RunStatus.Completed], test.Store.Read(db => db.AllRuns()).Select(run => run.Status));
    }

    [Fact]
    public void An_import_that_would_never_be_used_is_refused()
    {
        using var test = Sourced(Dbms.Sqlite);

        Assert.Contains("SQL source", Assert.Throws<BadInputException>(() => test.Import("motor", TestClaims.Example())).Message);
    }

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(variable, null);
        folder.Dispose();
    }

    private TestStore Sourced(Dbms dbms, string moreOfSource = "")
    {
        Environment.SetEnvironmentVariable(variable, ConnectionString);
        var test = new TestStore(server, dbms);
        test.Configure($$"""
            {
              "run": { "simulations": 1000 },
              "schedule": { "firstDate": "2009-12-31" },
              "lines": { "motor": { "source": {
                "provider": "sqlite", "connectionVariable": "{{variable}}", "cumulative": true, {{moreOfSource}}
                "query": "SELECT origin, valued AS valuation_date, amount FROM paid WHERE valued <= @valuationDate"
              } } }
            }
            """);
        return test;
    }

    private void Load(int lastYear)
    {
        List<string> cells = [];
        TestClaims.Example((origin, age, amount) =>
        {
            cells.Add($"({2001 + origin}, '{2001 + origin + age}-12-31', {amount})");
            return amount;
        });
        Execute($"""
            CREATE TABLE paid (origin INTEGER, valued TEXT, amount REAL);
            INSERT INTO paid VALUES {string.Join(',', cells)};
            DELETE FROM paid WHERE valued > '{lastYear}-12-31';
            """);
    }

    private void Execute(string sql)
    {
        using var claims = new SqliteConnection(ConnectionString);
        claims.Execute(sql);
    }
}
