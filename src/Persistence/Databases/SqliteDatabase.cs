using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace ReserveRisk.Persistence.Databases;

internal sealed class SqliteDatabase : Database
{
    private const int BusySeconds = 120;

    private readonly string connectionString;
    private bool writesAhead;

    public SqliteDatabase(string path)
    {
        // The locks and the queue lie beside the file, so every route to it must lead to one name.
        var file = new FileInfo(path);
        Path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = Path,
            Mode = SqliteOpenMode.ReadWrite,
            ForeignKeys = true,
            DefaultTimeout = BusySeconds,
        }.ToString();
    }

    public string Path { get; }

    public override string Name => Path;

    public override bool Exists => File.Exists(Path);

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();

        // The driver alone would sleep 150 ms between tries for a busy file; SQLite's own handler starts at 1 ms.
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, 1000);
        return connection;
    }

    public override void Create()
    {
        if (Exists)
        {
            return;
        }

        try
        {
            File.Open(Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new StoreRefusedException($"A store cannot be made at {Path}. Name a file in a folder that you may write to.");
        }
    }

    public override DbTransaction BeginWrite(DbConnection connection, LockWait wait)
    {
        // A restored backup comes without write-ahead logging, under which readers and the writer do not wait for each other.
        if (!writesAhead)
        {
            connection.Execute("PRAGMA journal_mode = WAL");
            writesAhead = true;
        }

        DbTransaction? holding = null;
        wait.Until(
            limit => (holding = TryBeginWrite((SqliteConnection)connection, limit)) is not null,
            () => $"another process that has {Path} open");
        return holding!;
    }

    public override DbTransaction BeginRead(DbConnection connection) =>
        ((SqliteConnection)connection).BeginTransaction(deferred: true);

    public override IDisposable LockSchema(LockWait wait) => FileLock.Take(Path + ".schema-lock", wait);

    public override IReadOnlyList<string> Tables(DbConnection connection) =>
        [.. connection.Query<string>("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'")];

    public override DbContextOptions<StoreContext> ContextOptions(DbConnection connection) =>
        new DbContextOptionsBuilder<StoreContext>()
            .UseSqlite(connection, sqlite => sqlite.MigrationsAssembly("ReserveRisk.Migrations.Sqlite"))
            .Options;

    /// <summary>Copies one moment of the store, while others write to it. The copy appears whole or not at all.</summary>
    public void CopyTo(string target)
    {
        var partial = $"{target}.{Guid.NewGuid():N}.partial";

        // Made here, so that a folder that may not be written to is not taken for a fault of the store.
        File.Create(partial).Dispose();
        try
        {
            using (var connection = Connect())
            {
                connection.Execute("VACUUM INTO @partial", new { partial });
            }

            using (var copy = File.OpenWrite(partial))
            {
                copy.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(partial, File.GetUnixFileMode(Path));
            }

            File.Move(partial, target);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
    }

    private static SqliteTransaction? TryBeginWrite(SqliteConnection connection, TimeSpan limit)
    {
        connection.DefaultTimeout = (int)limit.TotalSeconds;
        try
        {
            return connection.BeginTransaction(deferred: false);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_BUSY)
        {
            return null;
        }
        finally
        {
            connection.DefaultTimeout = BusySeconds;
        }
    }
}
