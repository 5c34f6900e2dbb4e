using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>The ways in which a run ends. Whatever it had stored by then stays.</summary>
internal static class RunEnding
{
    /// <summary>
    /// Ends a run now. A worker that is valuing one of its lines stops within a second or so, and stores nothing.
    /// </summary>
    /// <exception cref="BadInputException">There is no such run, or it has ended.</exception>
    public static void Cancel(Store store, long runId, Actor actor, string? reason = null) => store.Write(write =>
    {
        if (write.Db.FindOutcome(FrozenRun.Find(write.Db, runId).Id) is { } outcome)
        {
            throw new BadInputException(
                $"Run {runId} has ended already ({ResultJson.Name(outcome.Status)}), so there is nothing to cancel.");
        }

        var why = UserText.Optional(reason, "reason");
        Abandon(write, runId, RunStatus.Cancelled, actor, $"Cancelled by {actor}{(why is null ? "." : $": {why}")}");
    });

    public static void Abandon(StoreWrite write, long runId, RunStatus status, Actor actor, string reason) =>
        End(write, new() { RunId = runId, Status = status, At = write.Now, Reason = StoreWrite.Storable(reason) }, actor, []);

    public static void End(StoreWrite write, RunOutcome outcome, Actor actor, IEnumerable<object> records)
    {
        var status = ResultJson.Name(outcome.Status);
        var scr = outcome.Scr is null ? "" : $", SCR {Figures.Amount(outcome.Scr)}";
        write.CallOffJobs(outcome.RunId);
        write.Append(new(LogKind.RunEnded, actor, $"Run {outcome.RunId} ended: {status}{scr}.", outcome.RunId, outcome.Reason),
            [outcome, .. records]);
        Telemetry.Runs.Add(1, new KeyValuePair<string, object?>("status", status));
    }
}
