using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;
using static ReserveRisk.Pipeline.Tests.Schedule.ScheduleTests;

namespace ReserveRisk.Pipeline.Tests.Schedule;

/// <summary>
/// The schedule on a PostgreSQL source that holds the example triangle. Logins and extracts are counted in that server's own log.
/// The clock starts on 5 January 2010.
/// </summary>
public sealed class ScheduledSourceTests(PostgreSqlServer server, PostgreSqlCluster warehouse)
    : IClassFixture<PostgreSqlCluster>, IDisposable
{
    /// <summary>Merz and Wüthrich (2008), table 4.</summary>
    private const double PapersReserve = 2_237_826;

    private readonly string name = $"claims_{Guid.NewGuid():N}";

    private int Extracts => Logged($"FROM {name}.paid WHERE");

    private int RefusedLogins => Logged($"authentication failed for user \"{name}\"");

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_source_mended_after_the_scheduled_run_is_run_again_within_a_day_until_it_is_approved(Dbms dbms)
    {
        using var test = Scheduled(dbms);
        Execute("UPDATE paid SET amount = amount / 2 WHERE origin = 2009");
        Assert.Equal(["2009-12-31"], Tick(test));
        Assert.Equal(SourceState.Same, SourceComparison.Of(test.Store, 1, Cancellation).Single().State);

        Execute("UPDATE paid SET amount = amount * 2 WHERE origin = 2009");
        Assert.Empty(TickAfter(test, hours: 23));
        Assert.Equal(2, Extracts);
        Assert.Equal(["2009-12-31"], TickAfter(test, hours: 1));
        Assert.NotEqual(PapersReserve, test.Report(1).Lines[0].BestEstimate!.Value, 10_000.0);
        Near.Equal(PapersReserve, test.Report(2).Lines[0].BestEstimate!.Value, 0, absolute: 0.5);
        Assert.Contains(test.Log(LogKind.SourceCheck), entry => entry.Details?.Contains("2009:2009-12-31") == true);

        // Several workers read a source that is as it was once between them.
        test.Clock.Advance(TimeSpan.FromDays(1));
        Parallel.For(0, 4, _ => Assert.Empty(new Scheduler(test.Store, NullLogger.Instance).Check(false, Cancellation)));
        Assert.Empty(TickAfter(test, hours: 23));
        Assert.Equal(5, Extracts);

        RunReview.Approve(test.Store, 2, TestStore.Reviewer, "The source was mended.");
        var extracts = Extracts;
        Execute("UPDATE paid SET amount = amount * 2");
        Assert.Empty(TickAfter(test, hours: 48));
        Assert.Equal(extracts, Extracts);
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void Only_the_newest_unapproved_date_is_compared()
    {
        using var test = Scheduled(Dbms.Sqlite, firstYear: 2008);
        Assert.Equal(["2008-12-31", "2009-12-31"], Tick(test));

        Execute("UPDATE paid SET amount = amount * 2");

        Assert.Equal(["2009-12-31"], TickAfter(test, hours: 24));
    }

    [Fact]
    public void A_comparison_tells_a_change_from_rounding_from_later_data_and_from_a_source_out_of_reach()
    {
        using var test = Scheduled(Dbms.Sqlite);
        var id = test.Run(new(2008, 12, 31)).Id;
        SourceComparison After(string sql)
        {
            Execute(sql);
            return SourceComparison.Of(test.Store, id, Cancellation).Single();
        }

        Assert.Equal(SourceState.Same, After("UPDATE paid SET amount = amount + 1e-8").State);
        Assert.Equal(SourceState.Same, After("UPDATE paid SET amount = amount + 5 WHERE valued = '2009-12-31'").State);
        Assert.Equal(SourceState.Changed, After("UPDATE paid SET amount = amount + 0.01 WHERE origin = 2008").State);
        Assert.Contains("no longer", After("UPDATE loads SET through = '2007-12-31'").Cause);
        Assert.Equal(SourceState.Unreachable, After("DROP TABLE loads").State);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_refused_login_is_not_repeated_for_hours_by_any_line_date_or_check(Dbms dbms)
    {
        using var test = Scheduled(dbms, firstYear: 2008, lines: ["home", "marine", "motor"]);
        Execute($"ALTER ROLE {name} PASSWORD 'changed'");

        Assert.Equal(2, Tick(test).Length);
        Assert.Empty(TickAfter(test, hours: 5));
        Assert.Equal(1, RefusedLogins);
        Assert.All(test.Report(2).Lines, line => Assert.Contains("before 2010-01-05 18:00 UTC", line.Notices[0].Message));

        Assert.Empty(TickAfter(test, hours: 1));
        Assert.Empty(TickAfter(test, hours: 11));
        Assert.Equal(2, RefusedLogins);

        // A person's run gets one attempt for all its lines, and one that succeeds frees the schedule.
        Assert.Equal(RunStatus.Incomplete, test.Run().Status);
        Assert.Equal(3, RefusedLogins);
        Execute($"ALTER ROLE {name} PASSWORD 'hunter2'");
        Assert.Empty(Tick(test));
        Assert.Equal(RunStatus.Completed, test.Run().Status);
        Assert.Equal(["2008-12-31"], Tick(test));
        Assert.DoesNotContain(test.Log(LogKind.SourceLogin), entry => $"{entry.Details}".Contains("hunter2"));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Nothing_is_extracted_until_the_data_has_come_and_bad_data_is_read_ever_more_seldom(Dbms dbms)
    {
        using var test = Scheduled(dbms);
        Execute("UPDATE loads SET through = '2009-09-30'; INSERT INTO paid VALUES (2009, '2001-12-31', 5)");
        Assert.Empty(Tick(test));
        Assert.Equal(0, Extracts);

        Execute("UPDATE loads SET through = '2009-12-31'");
        Assert.Single(Tick(test));
        Assert.Equal((RunStatus.Incomplete, 1), (test.Report(1).Status, Extracts));

        // Of 24 checks in six hours, those at 0:15, 1:15 and 3:15 extract.
        Assert.All(Enumerable.Range(0, 24), _ => Assert.Empty(TickAfter(test, hours: 0.25)));
        Assert.Equal(4, Extracts);

        Execute("DELETE FROM paid WHERE amount = 5");
        Assert.Single(TickAfter(test, hours: 1.25));
        Assert.Equal(RunStatus.Completed, test.Report(2).Status);
    }

    [Fact]
    public void A_slow_extract_with_no_cheaper_question_is_repeated_hourly()
    {
        using var test = Scheduled(Dbms.Sqlite, asksCompleteness: false);
        Execute("DELETE FROM paid WHERE valued = '2009-12-31'");
        test.Clock.AutoAdvanceAmount = TimeSpan.FromSeconds(11);

        Assert.All(Enumerable.Range(0, 6), _ => Assert.Empty(TickAfter(test, hours: 0.25)));

        Assert.Equal(2, Extracts);
    }

    public void Dispose() => Environment.SetEnvironmentVariable(name, null);

    private static string[] TickAfter(TestStore test, double hours)
    {
        test.Clock.Advance(TimeSpan.FromHours(hours));
        return Tick(test);
    }

    private int Logged(string text) => warehouse.Log.Split('\n').Count(line => line.Contains(text));

    private void Execute(string sql) => PostgreSqlServer.Execute(warehouse.ConnectionString, $"SET search_path = {name}; {sql}");

    private TestStore Scheduled(Dbms dbms, int firstYear = 2009, string[]? lines = null, bool asksCompleteness = true)
    {
        List<string> cells = [];
        TestClaims.Example((origin, age, amount) =>
        {
            cells.Add($"({2001 + origin}, '{2001 + origin + age}-12-31', {amount})");
            return amount;
        });
        Execute($"""
            CREATE SCHEMA {name};
            CREATE TABLE loads AS SELECT date '2009-12-31' AS through;
            CREATE TABLE paid (origin integer, valued date, amount numeric);
            INSERT INTO paid VALUES {string.Join(',', cells)};
            CREATE ROLE {name} LOGIN PASSWORD 'hunter2' IN ROLE pg_read_all_data;
            ALTER ROLE {name} SET log_statement = 'all';
            """);
        var login = new NpgsqlConnectionStringBuilder(warehouse.ConnectionString) { Username = name, Password = "hunter2" };

        // Npgsql would otherwise repeat each refused login by itself, without GSS encryption.
        login.GssEncryptionMode = GssEncryptionMode.Disable;
        Environment.SetEnvironmentVariable(name, login.ToString());

        var completeness = asksCompleteness ? $"\"completeThroughQuery\": \"SELECT through FROM {name}.loads\"," : "";
        var sources = (lines ?? ["motor"]).Select(line => $$"""
            "{{line}}": { "source": {
              "provider": "postgresql", "connectionVariable": "{{name}}", "cumulative": true, {{completeness}}
              "query": "SELECT origin, valued AS valuation_date, amount FROM {{name}}.paid WHERE valued <= @valuationDate"
            } }
            """);
        var test = new TestStore(server, dbms);
        test.Configure($$"""
            {
              "run": { "simulations": 1000 },
              "schedule": { "firstDate": "{{firstYear}}-12-31", "everyMonths": 12 },
              "lines": { {{string.Join(',', sources)}} }
            }
            """);
        return test;
    }
}
