using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Backtests;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Review;

public sealed class ReviewJobTests(PostgreSqlServer server)
{
    private static readonly DateOnly TwoYearsBefore = YearBefore.AddYears(-1);

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Runs_that_close_in_any_order_end_up_bridged_date_to_date(Dbms dbms)
    {
        using var test = Company(server, dbms);
        var last = test.Reviewed();
        Assert.Equal("bridge-no-start", Assert.Single(last.Bridge!.Notices).Code);
        var first = test.Reviewed(TwoYearsBefore);
        Assert.Equal(first.Id, test.Report(last.Id).Bridge!.FromRun);

        var middle = test.Reviewed(YearBefore);

        last = test.Report(last.Id);
        Assert.Equal((first.Id, middle.Id, middle.Id), (middle.Bridge!.FromRun, last.Bridge!.FromRun, last.Backtest!.FromRun));
        Assert.Equal((middle.Scr(), last.Scr()), (last.Bridge.Total!.Opening, last.Bridge.Total.Closing));
        Assert.Equal([BridgeCause.NewExperience], last.Bridge.Total.Moved());
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_trial_with_one_kind_of_error_does_not_take_the_place_of_the_full_run()
    {
        using var test = Company(server);
        var full = test.Reviewed(YearBefore);
        RunStart.Start(
            test.Store, YearBefore, TestStore.Starter, run => run with { Simulations = 1000, Errors = ErrorSources.Process });

        var next = test.Reviewed();

        Assert.Equal((full.Id, full.Id), (next.Bridge!.FromRun, next.Backtest!.FromRun));
    }

    [Fact]
    public void A_missing_line_is_no_fall_in_history_or_in_a_comparison()
    {
        using var test = Company(server);
        var whole = test.Run();
        test.Import("motor", TestClaims.Nothing);
        var part = test.Run();

        var row = HistoryRow.List(test.Store).Single();
        var compared = RunComparison.Of(test.Store, whole.Id, part.Id).Total;

        Assert.Equal((part.Id, part.Line("fire").Scr / 2), (row.Id, row.PartialScr));
        Assert.All([row.Scr, row.BestEstimate, row.StandardFormula], figure => Assert.Null(figure));
        Assert.All(compared, figure => Assert.Null(figure.Change));
        Assert.Equal(row.PartialScr, Assert.Single(compared, figure => figure.Second is not null).Second);
    }

    [Fact]
    public void Quarters_started_at_once_each_start_from_the_one_before()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        var ids =
            Enumerable.Range(0, 7).Select(back => test.Start(new DateOnly(2010, 1, 1).AddMonths(-3 * back).AddDays(-1))).ToList();

        test.Finish(ids[^1], WithFollowUps with { LinesAtOnce = 4 });

        Assert.Equal([.. ids.Skip(1), null], ids.Select(id => test.Report(id).Bridge!.FromRun));
        var record = TrackRecord.Read(test.Store);
        Assert.Equal([ids[6], ids[5], ids[4]], record.Years.Select(year => year.FromRun));
        Assert.Equal((3, 0.015), (record.ByLine["fire"].Tested, record.Total.Expected));
        Assert.Equal("windows-overlap", Assert.Single(record.Notices).Code);
        Assert.Equal(2, TrackRecord.Read(test.Store, ids[1]).Years.Count);
    }

    [Fact]
    public void A_job_that_died_is_taken_up_and_one_that_is_repeated_stores_nothing()
    {
        using var test = Company(server);
        test.Reviewed(YearBefore);
        var run = test.Run();
        test.Store.Write(write => write.Owe(new JobKey(ReviewJob.FollowUp.Kind, run.Id)));
        test.Execute("UPDATE pending_jobs SET queued_as = '999999'");
        Assert.NotNull(test.Finish(run.Id, WithFollowUps).Bridge!.Total);
        var entries = test.Count("log_entries");

        ReviewJob.FollowUp.Request(test.Store, run.Id);
        test.Finish(run.Id, WithFollowUps);

        Assert.Equal((entries, 0), (test.Count("log_entries"), test.Count("pending_jobs")));
        Assert.Empty(test.Log(LogKind.FollowUpFailed));
    }

    [Fact]
    public void A_bridge_stays_put_when_its_start_is_run_again_and_says_so()
    {
        using var test = Company(server);
        var (first, last) = (test.Reviewed(YearBefore), test.Reviewed());
        test.Import("motor", Restated);

        test.Reviewed(YearBefore);

        var bridge = test.Report(last.Id).Bridge!;
        Assert.Equal((first.Id, first.Scr()), (bridge.FromRun, bridge.Total!.Opening));
        Assert.Equal("bridge-start-superseded", Assert.Single(bridge.Notices).Code);
    }

    [Fact]
    public void An_incomplete_run_is_bridged_by_line_alone_and_is_no_start_for_a_complete_one()
    {
        using var test = Company(server);
        var first = test.Reviewed(TwoYearsBefore);
        var incomplete = test.Reviewed(new(2008, 6, 30));
        var last = test.Reviewed(YearBefore);

        Assert.Null(incomplete.Line("motor").Scr);
        Assert.Null(incomplete.Bridge!.Total);
        Assert.Equal(incomplete.Line("fire").Scr, Assert.Single(incomplete.Bridge.Lines).Closing);
        Assert.Equal(["bridge-incomplete", "bridge-line-lacking"], incomplete.Bridge.Notices.Select(notice => notice.Code));
        Assert.Equal((first.Id, first.Scr()), (last.Bridge!.FromRun, last.Bridge.Total!.Opening));
    }

    [Fact]
    public void A_run_with_no_paths_has_nothing_to_explain_and_starts_no_bridge()
    {
        using var test = Company(server);
        var bare = test.Finish(test.Start(YearBefore, paths: 0), WithFollowUps);

        Assert.Equal("bridge-not-simulated", Assert.Single(bare.Bridge!.Notices).Code);
        Assert.Null(test.Reviewed().Bridge!.FromRun);
    }

    [Fact]
    public void The_realised_year_is_the_fall_in_the_same_origins_ultimates()
    {
        using var test = Company(server);
        var (before, after) = (test.Reviewed(YearBefore), test.Reviewed());

        // The later run has one more age, whose factor the realised year must not see.
        var (opening, closing) = (before.Line("motor"), after.Line("motor"));
        var cdr = opening.Reserves.Skip(1).Sum(origin =>
            origin.Ultimate - (closing.Reserves.Single(each => each.Origin == origin.Origin).Ultimate / closing.Factors[^1]));
        var paid = opening.Reserves.Zip(closing.Reserves, (then, now) => now.Paid - then.Paid).Skip(1).Sum();
        var (fire, motor, total) = (after.Backtest!.Lines[0], after.Backtest.Lines[1], after.Backtest.Total);
        Near.Equal([cdr, opening.ExpectedPayments!.Value - paid], [motor.RealisedCdr!.Value, motor.FromPayments!.Value], 1e-9);
        Near.Equal(cdr, motor.FromPayments.Value + motor.FromReReserving!.Value, 1e-9);
        var paths = RunVectors.Official(test.Store, before.Id, opening).Cdr.ToArray();
        Assert.Equal(paths.Count(value => value < cdr) / (double)paths.Length, motor.Percentile);
        Near.Equal(cdr + (0.5 * fire.RealisedCdr!.Value), total.RealisedCdr!.Value, 1e-9);
        Assert.Equal((before.Scr(), false), (total.Scr, total.Breach));
    }

    [Fact]
    public void A_bad_year_is_a_breach_and_a_restatement_is_not()
    {
        using var test = Company(server);
        test.Reviewed(YearBefore);
        var plain = test.Reviewed().Backtest!.Lines[1];
        test.Import("motor", Restated);
        var restated = test.Reviewed().Backtest!.Lines[1];
        test.Import("motor", TestClaims.Example((origin, age, amount) => origin == 7 && age == 1 ? amount + 2e6 : amount));
        var bad = test.Reviewed().Backtest!;

        Assert.Equal(plain.RealisedCdr, restated.RealisedCdr);
        Assert.Equal(["2005"], restated.Notices.Single(notice => notice.Code == "backtest-restated").Cells);
        Assert.Equal((true, 0.0, true), (bad.Lines[1].Breach, bad.Lines[1].Percentile, bad.Total.Breach));
        Assert.Equal(new BreachCount(2, 1), TrackRecord.Read(test.Store).AllLines);
    }

    [Fact]
    public void A_line_that_is_gone_leaves_the_company_untested()
    {
        using var test = Company(server);
        test.Rebase("fire", basis => basis with { LastValuationDate = YearBefore });
        test.Reviewed(YearBefore);

        var backtest = test.Reviewed().Backtest!;

        Assert.Equal([false, true], backtest.Lines.Select(line => line.RealisedCdr is not null));
        Assert.Equal((null, null), (backtest.Total.RealisedCdr, backtest.Total.Breach));
    }

    [Fact]
    public void Convergence_shows_what_smaller_runs_give()
    {
        using var test = Company(server);
        var (small, large) = (test.Run(), test.Finish(test.Start(paths: 6000), WithFollowUps));

        var convergence = test.Store.Read(db => ScrConvergence.Find(db, large.Id))!;

        var simulation = small.Line("motor").Simulation!;
        Assert.Equal([1000, 2000, 5000, 6000], convergence.Lines["motor"].Select(point => point.Paths));
        Assert.Equal(new(2000, simulation.Scr, simulation.ScrStandardError), convergence.Lines["motor"][1]);
        Assert.Equal(large.Scr(), convergence.Total[^1].Scr);
    }
}
