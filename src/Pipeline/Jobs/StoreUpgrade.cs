using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Databases;

namespace ReserveRisk.Pipeline.Jobs;

internal static class StoreUpgrade
{
    /// <summary>
    /// Makes or upgrades the queue's tables where they live in the store's own database, so that workers need no right to.
    /// </summary>
    public static void InstallQueue(Store store)
    {
        if (store.Database is PostgreSqlDatabase server)
        {
            using var queue = new PostgreSqlQueue(server);
            queue.Install();
        }
    }
}
