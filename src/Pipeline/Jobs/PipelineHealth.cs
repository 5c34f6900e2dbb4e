using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;

namespace ReserveRisk.Pipeline.Jobs;

/// <param name="Database">Whether the store answers a query.</param>
/// <param name="Worker">Whether some worker is alive, here or elsewhere, and this process's has met no fault just now.</param>
/// <param name="WritersAreBlocked">Whether some writer keeps the lock for far longer than a write takes.</param>
internal sealed record HealthState(bool Database, bool Worker, bool WritersAreBlocked = false);

internal sealed class PipelineHealth(Store store, JobQueue queue, Worker worker)
{
    private static readonly TimeSpan LongestWrite = TimeSpan.FromSeconds(5);

    private readonly Lock asking = new();
    private Task<HealthState>? latest;

    /// <summary>Anyone may ask, so those who ask at the same time share one check and one turn at the lock.</summary>
    public Task<HealthState> CheckOnce()
    {
        lock (asking)
        {
            if (latest is not { IsCompleted: false })
            {
                latest = Task.Run(Check);
            }

            return latest;
        }
    }

    public HealthState Check()
    {
        try
        {
            store.Read(db => db.LogHead());
            var isBlocked = !store.CanWriteWithin(LongestWrite);
            return new(Database: true, Worker: worker.Fault is null && queue.HasWorker, isBlocked);
        }
        catch (Exception error) when (StoreFault.Behind(error) is not null)
        {
            return new(Database: false, Worker: false);
        }
    }
}
