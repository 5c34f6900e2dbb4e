using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace ReserveRisk.Persistence.Databases;

/// <summary>Where a store lives, and the few things that SQLite and PostgreSQL do differently.</summary>
internal abstract class Database : IDisposable
{
    // A migration may rewrite every table.
    private static readonly TimeSpan SchemaPatience = TimeSpan.FromMinutes(30);

    /// <summary>Told what a lock is being waited for, when it does not come at once.</summary>
    public Action<string>? OnWaiting { get; set; }

    /// <summary>How long a writer waits for the lock.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>Names the database in messages. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>Whether the file or the server's database is there, with or without our tables.</summary>
    public abstract bool Exists { get; }

    /// <summary>A SQLite path, or a PostgreSQL connection string or URL. Nothing is opened yet.</summary>
    public static Database At(string location)
    {
        if (string.IsNullOrWhiteSpace(location))
        {
            throw new StoreRefusedException(
                "The database's location is empty. Give a SQLite path or a PostgreSQL connection string.");
        }

        var key = location.Split('=')[0];
        var startsWithSetting = key.Length < location.Length && key.All(letter => char.IsAsciiLetter(letter) || letter == ' ');
        return startsWithSetting || location.Contains("://", StringComparison.Ordinal)
            ? new PostgreSqlDatabase(location)
            : new SqliteDatabase(location);
    }

    /// <summary>An open connection from the pool.</summary>
    public abstract DbConnection Connect();

    /// <summary>Makes the empty file or database, if it is not there.</summary>
    public abstract void Create();

    /// <summary>A transaction that excludes every other writer, in any process, so that the log has one order.</summary>
    public DbTransaction BeginWrite(DbConnection connection) => BeginWrite(connection, WaitToWrite());

    /// <inheritdoc cref="BeginWrite(DbConnection)"/>
    public abstract DbTransaction BeginWrite(DbConnection connection, LockWait wait);

    public LockWait WaitToWrite() => new("write lock", Patience, OnWaiting);

    /// <summary>A transaction that sees one moment of the store and holds nobody up.</summary>
    public abstract DbTransaction BeginRead(DbConnection connection);

    /// <summary>Waits for the sole right to change the schema. The lock dies with its process.</summary>
    public IDisposable LockSchema() => LockSchema(new LockWait("lock for migrations", SchemaPatience, OnWaiting));

    /// <inheritdoc cref="LockSchema()"/>
    public abstract IDisposable LockSchema(LockWait wait);

    /// <summary>Takes their locks from writers that have fallen silent, where the database can, and says how many.</summary>
    public virtual int EndStalledWriters() => 0;

    /// <summary>The tables that unqualified names reach.</summary>
    public abstract IReadOnlyList<string> Tables(DbConnection connection);

    public abstract DbContextOptions<StoreContext> ContextOptions(DbConnection connection);

    /// <summary>Closes the pooled connections.</summary>
    public abstract void Dispose();
}
