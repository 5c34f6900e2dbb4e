using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review;

/// <summary>
/// Stores a closed run's findings, bridge, back-test and convergence. Runs close in any order, so it also does the same for
/// the later runs that should have started from this one. It can be cut short at any moment and repeated.
/// </summary>
internal static class ReviewJob
{
    public static FollowUp FollowUp { get; } = new("review", AfterClosing: true, Perform);

    /// <summary>The reviews to be done again now that a run is withdrawn: those that start from it.</summary>
    public static IReadOnlyList<JobKey> OwedWithout(DbConnection db, RunSummary withdrawn) =>
    [
        .. db.AllRuns().Where(run => run.ValuationDate > withdrawn.ValuationDate && !run.Withdrawn)
            .Where(run => RunAttachments.Find<Bridge>(db, run.Id, Bridge.Kind)?.FromRun == withdrawn.Id
                || RunAttachments.Find<Backtest>(db, run.Id, Backtest.Kind)?.FromRun == withdrawn.Id)
            .Select(run => new JobKey(FollowUp.Kind, run.Id, $"without run {withdrawn.Id}")),
    ];

    /// <summary>Whether the job is the review that follows a run's closing.</summary>
    public static bool IsFirst(JobKey job) => job == new JobKey(FollowUp.Kind, job.RunId);

    private static void Perform(Store store, JobKey job, CancellationToken cancellation)
    {
        var runs = store.Read(db => db.AllRuns());
        var own = runs.Single(run => run.Id == job.RunId);
        ResultFindings.Keep(store, own.Id);
        var later = runs.Where(run => EarlierRuns.IsClosed(run) && run.ValuationDate > own.ValuationDate).ToList();
        foreach (var run in later.Where(run => EarlierRuns.Previous(runs, run)?.Id == own.Id).Prepend(own))
        {
            KeepBridge(store, run, cancellation);
        }

        foreach (var run in later.Where(run => EarlierRuns.YearBefore(runs, run)?.Id == own.Id).Prepend(own))
        {
            KeepBacktest(store, run, cancellation);
        }

        RunAttachments.Attach(store, own.Id, ScrConvergence.Kind, null, ScrConvergence.Measure(store, own.Id, cancellation));
    }

    // Looking again after each write means that of two jobs racing to store a result, the one that writes last is right.
    private static void KeepBridge(Store store, RunSummary run, CancellationToken cancellation)
    {
        while (true)
        {
            var (runs, stored) = store.Read(db => (db.AllRuns(), RunAttachments.Find<Bridge>(db, run.Id, Bridge.Kind)));
            var start = run.Simulations == 0 ? null : EarlierRuns.Previous(runs, run);
            var storedStart = runs.FirstOrDefault(each => each.Id == stored?.FromRun);
            if (stored is not null && storedStart is not { Withdrawn: true } && !Replaces(start, storedStart, run))
            {
                return;
            }

            var bridge = start is not null ? Bridging.Between(store, start.Id, run.Id, cancellation)
                : run.Simulations == 0 ? Bridging.NotSimulated
                : Bridging.WithNoStart;
            RunAttachments.Attach(store, run.Id, Bridge.Kind, null, bridge);
        }
    }

    private static void KeepBacktest(Store store, RunSummary run, CancellationToken cancellation)
    {
        while (true)
        {
            var (runs, stored) = store.Read(db => (db.AllRuns(), TrackRecord.EndingAt(db, run.Id)));
            var start = EarlierRuns.YearBefore(runs, run);
            if (start is null || !Replaces(start, runs.FirstOrDefault(each => each.Id == stored?.FromRun), run))
            {
                return;
            }

            RunAttachments.Attach(
                store, run.Id, Backtest.Kind, null, StoredBacktest.Between(store, start.Id, run.Id, cancellation));
        }
    }

    // What a reviewer has read stays put when the earlier date is merely run again afterwards.
    private static bool Replaces(RunSummary? start, RunSummary? stored, RunSummary run) =>
        start is not null && start.Id != stored?.Id
        && (start.ValuationDate != stored?.ValuationDate || start.Id < run.Id || (stored.Scr is null && start.Scr is not null));
}
