using System.Data.Common;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Vectors;

namespace ReserveRisk.Persistence;

/// <summary>
/// The record. Reads are Dapper queries on a connection; writes go through EF Core, one at a time, and are sealed in the log.
/// One instance serves every thread of a process.
/// </summary>
internal sealed class Store : IDisposable
{
    private readonly Lock turn = new();

    static Store() => DateColumns.Register();

    private Store(Database database, TimeProvider clock, SchemaChange opening)
    {
        Database = database;
        Clock = clock;
        Opening = opening;
    }

    public Database Database { get; }

    /// <summary>What to call it in messages. It holds no password.</summary>
    public string Name => Database.Name;

    public TimeProvider Clock { get; }

    /// <summary>Folders in which this process looks for archived vectors, before those that the log names.</summary>
    public IReadOnlyList<ArchiveFolder> NamedArchives { get; set; } = [];

    /// <summary>What opening the store did to its tables.</summary>
    public SchemaChange Opening { get; }

    /// <summary>What to tell the user if opening the store upgraded it; otherwise null.</summary>
    public string? UpgradeNote => Opening.Describe(Database);

    /// <summary>Opens the store, making or upgrading it if need be. The store then owns the database.</summary>
    /// <exception cref="StoreRefusedException">The database is not a store, or is from another release.</exception>
    public static Store Open(Database database, TimeProvider? clock = null, bool upgradeServer = false)
    {
        try
        {
            database.Create();
            return new(database, clock ?? TimeProvider.System, Schema.BringUpToDate(database, upgradeServer, Schema.Migrations));
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Runs queries that all see the same moment of the store.</summary>
    public T Read<T>(Func<DbConnection, T> read)
    {
        using var connection = Database.Connect();
        using var moment = Database.BeginRead(connection);
        return read(connection);
    }

    /// <summary>Makes a change whole or not at all. What the change reads stays true until it is committed.</summary>
    /// <remarks>Slow work belongs before it: on PostgreSQL, a change that is silent for 25 seconds loses the lock.</remarks>
    /// <exception cref="LockTimeoutException">Another writer kept the lock for too long.</exception>
    public T Write<T>(Func<StoreWrite, T> change) => Write(change, Database.WaitToWrite());

    public void Write(Action<StoreWrite> change) => Write(write =>
    {
        change(write);
        return true;
    });

    /// <summary>Whether a writer would get the lock within about this time.</summary>
    public bool CanWriteWithin(TimeSpan patience)
    {
        try
        {
            return Write(_ => true, new LockWait("write lock", patience, tell: null));
        }
        catch (LockTimeoutException)
        {
            return false;
        }
    }

    public void Dispose() => Database.Dispose();

    private T Write<T>(Func<StoreWrite, T> change, LockWait wait)
    {
        // Threads of one process queue here, which is fairer and quicker than polling the database's lock.
        wait.Until(turn.TryEnter, () => "another job of this process, or by the writer that it waits for");
        try
        {
            using var connection = Database.Connect();
            using var transaction = Database.BeginWrite(connection, wait);
            using var write = new StoreWrite(Database, transaction, Clock.GetUtcNow());
            var result = change(write);
            transaction.Commit();
            return result;
        }
        finally
        {
            turn.Exit();
        }
    }
}
