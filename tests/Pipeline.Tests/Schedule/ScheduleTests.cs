using Microsoft.Extensions.Logging.Abstractions;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Schedule;

/// <summary>The clock starts on 5 January 2010.</summary>
public sealed class ScheduleTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_due_quarter_starts_exactly_once_and_so_does_each_missed_in_downtime(Dbms dbms)
    {
        using var test = Scheduled(dbms, """ "daysAfterQuarterEnd": 10, "timeZone": "Europe/Paris" """);
        test.Import("motor", TestClaims.Quarterly(new(2010, 12, 31)));

        test.Clock.SetUtcNow(new(2010, 1, 9, 22, 59, 0, TimeSpan.Zero));
        Assert.Empty(Tick(test));
        test.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(["2009-12-31"], Tick(test));
        Assert.Empty(Tick(test));

        test.Clock.SetUtcNow(new(2010, 10, 15, 0, 0, 0, TimeSpan.Zero));
        Assert.Equal(["2010-03-31", "2010-06-30", "2010-09-30"], Tick(test));
        Assert.Empty(Tick(test));
        Assert.All(test.Store.Read(db => db.AllRuns()),
            run => Assert.Equal((RunStatus.Completed, Actor.Scheduler), (run.Status, run.Actor)));
    }

    [Theory]
    [InlineData("Europe/Paris", 22)]
    [InlineData("Romance Standard Time", 22)]
    [InlineData("india standard time", 18.5)]
    [InlineData("Known/Elsewhere", 24)]
    public void A_summer_day_starts_at_the_zones_midnight_or_at_utcs_with_a_warning(string zone, double hourInUtc)
    {
        var schedule = new Pipeline.Configuration.ScheduleSettings { FirstDate = new(2025, 6, 30), TimeZone = zone };
        var midnight = new DateTimeOffset(2025, 6, 30, 0, 0, 0, TimeSpan.Zero).AddHours(hourInUtc);

        Assert.Empty(schedule.DueBy(midnight.AddMinutes(-1)));
        Assert.Single(schedule.DueBy(midnight));
        Assert.Equal(zone == "Known/Elsewhere", schedule.UnknownZone() is not null);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Schedulers_that_fire_together_start_one_run(Dbms dbms)
    {
        using var test = Scheduled(dbms);
        test.Import("motor", TestClaims.Example());

        Parallel.For(0, 6, _ => new Scheduler(test.Store, NullLogger.Instance).Check(notify: false, Cancellation));

        Assert.Equal(1, test.Count("runs"));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_quarter_waits_for_data_and_starts_again_when_a_waiting_line_has_it(Dbms dbms)
    {
        using var test = Scheduled(dbms);
        test.Import("home", TestClaims.Quarterly(new(2009, 6, 30)));
        test.Import("motor", TestClaims.Quarterly(new(2009, 9, 30)));
        Assert.Empty(Tick(test));

        test.Import("motor", TestClaims.Quarterly(TestClaims.YearEnd));
        Assert.Single(Tick(test));
        Assert.Empty(Tick(test));

        test.Import("home", TestClaims.Quarterly(new(2009, 9, 30)));
        Assert.Empty(Tick(test));

        test.Import("home", TestClaims.Quarterly(TestClaims.YearEnd));
        Assert.Single(Tick(test));
        Assert.Equal([RunStatus.Incomplete, RunStatus.Completed], test.Store.Read(db => db.AllRuns()).Select(run => run.Status));
    }

    [Fact]
    public void A_refused_line_starts_its_quarter_again_only_when_its_own_data_or_assumptions_change()
    {
        using var test = Scheduled(Dbms.Sqlite);
        test.Import("empty", TestClaims.Nothing);
        test.Import("motor", TestClaims.Example());
        Assert.Single(Tick(test));

        test.Import("motor", TestClaims.Example((_, _, amount) => amount + 1));
        Configure(test, lines: """ "motor": { "basis": { "reinsurance": "net" } } """);
        Assert.Empty(Tick(test));

        Configure(test, lines: """ "empty": { "basis": { "reinsurance": "net" } } """);
        Assert.Single(Tick(test));
        Assert.Empty(Tick(test));

        test.Import("empty", TestClaims.Example());
        Assert.Single(Tick(test));
        Assert.Equal(RunStatus.Completed, test.Store.Read(db => db.History()).Single().Status);
    }

    [Fact]
    public void A_cancelled_quarter_is_never_started_again_but_becomes_overdue_once()
    {
        using var test = Scheduled(Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        RunEnding.Cancel(test.Store, test.Start(), TestStore.Reviewer);
        test.Import("motor", TestClaims.Example((_, _, amount) => amount + 1));

        test.Clock.SetUtcNow(new(2010, 1, 30, 23, 0, 0, TimeSpan.Zero));
        Assert.Empty(Tick(test));
        Assert.Empty(Overdue(test));
        test.Clock.Advance(TimeSpan.FromHours(1));
        Assert.Empty(Tick(test).Concat(Tick(test)));
        Assert.Equal([TestClaims.YearEnd], Overdue(test));
        Assert.Single(test.Log(LogKind.Overdue));

        test.Run();
        Assert.Empty(Overdue(test));
    }

    [Fact]
    public void A_trial_with_no_paths_does_not_stand_for_the_quarter()
    {
        using var test = Scheduled(Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());

        Assert.Equal(RunStatus.Completed, test.Finish(test.Start(paths: 0)).Status);
        Assert.Single(Tick(test));
    }

    [Fact]
    public void A_financial_year_has_its_own_quarter_ends()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Quarterly(new(2009, 11, 30), first: new(2002, 3, 1)));
        test.Configure("""
            { "run": { "simulations": 1000 }, "schedule": { "firstDate": "2008-02-29", "lastDate": "2009-06-15" } }
            """);

        Assert.Equal(["2008-02-29", "2008-05-31", "2008-08-31", "2008-11-30", "2009-02-28", "2009-05-31"], Tick(test));
        Assert.All(test.Store.Read(db => db.AllRuns()), run => Assert.Equal(RunStatus.Completed, run.Status));
    }

    /// <summary>Checks the schedule, finishes what it started, and returns those runs' dates.</summary>
    internal static string[] Tick(TestStore test) =>
        [.. new Scheduler(test.Store, NullLogger.Instance).Check(false, Cancellation)
            .Select(id => $"{test.Finish(id).ValuationDate:O}")];

    private static IReadOnlyList<DateOnly> Overdue(TestStore test) =>
        test.Store.Read(db => Scheduler.Overdue(db, test.Clock.GetUtcNow()));

    private static void Configure(TestStore test, string schedule = "", string lines = "") => test.Configure($$"""
        { "run": { "simulations": 1000 }, "schedule": { "firstDate": "2009-12-31", {{schedule}} }, "lines": { {{lines}} } }
        """);

    private TestStore Scheduled(Dbms dbms, string schedule = "")
    {
        var test = new TestStore(server, dbms);
        Configure(test, schedule);
        return test;
    }
}
