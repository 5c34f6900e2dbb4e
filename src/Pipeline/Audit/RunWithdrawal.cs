using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Takes a run that should not have been made out of history. It stays in the record.</summary>
internal static class RunWithdrawal
{
    /// <summary>Why the run cannot be withdrawn; null if it can.</summary>
    public static string? Obstacle(RunSummary run) => run switch
    {
        { Withdrawn: true } => $"Run {run.Id} was withdrawn already.",
        { Status: RunStatus.Running } => $"Run {run.Id} has not ended. Cancel it first.",

        // One person must not be able to undo what took two. A date that had not come was never a valuation.
        { Approved: true, IsPremature: false } =>
            $"Run {run.Id} was approved, so it cannot be withdrawn. Approving another run of its date supersedes it.",
        _ => null,
    };

    /// <summary>Returns the later runs whose bridges started from it. A worker gives them new ones.</summary>
    /// <exception cref="BadInputException">There is no such run, it cannot be withdrawn, or there is no reason.</exception>
    public static IReadOnlyList<long> Withdraw(Store store, long runId, Actor actor, string? reason) => store.Write(write =>
    {
        var run = write.Db.FindRunSummary(FrozenRun.Find(write.Db, runId).Id)!;
        if (Obstacle(run) is { } obstacle)
        {
            throw new BadInputException(obstacle);
        }

        var why = UserText.Required(reason, "reason");
        write.Append(
            new(LogKind.Withdrawal, actor, $"Withdrew run {runId} at {run.ValuationDate:O}.", runId, $"Reason: {why}"),
            new Withdrawal { RunId = runId, Reason = why, At = write.Now, Actor = actor });
        var jobs = ReviewJob.OwedWithout(write.Db, run);
        write.Owe(jobs);
        return jobs.Select(job => job.RunId).ToList();
    });
}
