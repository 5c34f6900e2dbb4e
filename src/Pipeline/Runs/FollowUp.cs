using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Jobs;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>
/// Work on a run that has closed, which usually ends in <c>RunAttachments.Attach</c>. It must be safe to repeat. Its failure is
/// logged and leaves the run as it is.
/// </summary>
/// <param name="Kind">Its name in the queue, which never changes.</param>
/// <param name="AfterClosing">Whether each run is owed it on closing. Otherwise it is done only on <see cref="Request"/>.</param>
/// <param name="Perform">Does it, for the key's run and subject (a line's name, or empty).</param>
internal sealed record FollowUp(string Kind, bool AfterClosing, Action<Store, JobKey, CancellationToken> Perform)
{
    /// <summary>Has a worker do it. Asking again before it is done changes nothing.</summary>
    public void Request(Store store, long runId, string line = "") =>
        store.Write(write => write.Owe(new JobKey(Kind, runId, line)));
}
