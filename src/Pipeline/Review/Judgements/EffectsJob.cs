using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Judgements;

/// <summary>Stores the effects of a run's judgements. Each costs a simulation, so they wait to be asked for.</summary>
internal static class EffectsJob
{
    public static FollowUp FollowUp { get; } = new(JudgementEffect.Kind, AfterClosing: false, Perform);

    /// <summary>Whether the run has an SCR for the company, to set a judgement's against.</summary>
    public static bool AppliesTo(RunSummary run) => run.Scr is not null;

    /// <summary>Has a worker store them, unless they are stored or there is no judgement.</summary>
    /// <returns>Whether there is anything to wait for.</returns>
    /// <exception cref="BadInputException">There is no such run, or it has no SCR.</exception>
    public static bool Request(Store store, long runId)
    {
        var (run, isOwed) = store.Read(db => (db.FindRunSummary(FrozenRun.Find(db, runId).Id)!, IsLacking(db, runId)));
        if (!AppliesTo(run))
        {
            throw new BadInputException($"Run {runId} has no SCR for the company, so no judgement has an effect on it.");
        }

        if (isOwed)
        {
            FollowUp.Request(store, runId);
        }

        return isOwed;
    }

    public static bool IsPending(DbConnection db, long runId) => db.FindJob(new(FollowUp.Kind, runId)) is not null;

    private static bool IsLacking(DbConnection db, long runId) =>
        JudgementScope.OfRun(db, FrozenRun.Find(db, runId)).Judgements().Select(JudgementEffect.KeyOf)
            .Except(JudgementEffect.Find(db, runId)?.Select(effect => effect.Key) ?? []).Any();

    private static void Perform(Store store, JobKey job, CancellationToken cancellation)
    {
        if (store.Read(db => IsLacking(db, job.RunId)))
        {
            RunAttachments.Attach(store, job.RunId, JudgementEffect.Kind, null, Omission.OfEach(store, job.RunId, cancellation));
        }
    }
}
