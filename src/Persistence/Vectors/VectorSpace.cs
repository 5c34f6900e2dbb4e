using Dapper;
using Microsoft.Data.Sqlite;
using ReserveRisk.Persistence.Databases;
using SQLitePCL;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>The room that a store takes on disk, and giving back what removed vectors took.</summary>
internal static class VectorSpace
{
    /// <summary>
    /// Large pages halve the work of writing a vector, and with <c>auto_vacuum</c> a removal shortens the file. Both take effect
    /// in an empty file, or at a <c>VACUUM</c>.
    /// </summary>
    public const string SqliteLayout = "PRAGMA page_size = 16384; PRAGMA auto_vacuum = FULL";

    private const int CheckpointTries = 20;

    public static long BytesOnDisk(Database database)
    {
        if (database is SqliteDatabase file)
        {
            FileInfo[] parts = [new(file.Path), new(file.Path + "-wal")];
            return parts.Where(part => part.Exists).Sum(part => part.Length);
        }

        using var db = database.Connect();
        return db.ExecuteScalar<long>("SELECT pg_database_size(current_database())");
    }

    /// <summary>SQLite has no users: whoever can write the file owns it.</summary>
    public static bool IsOwner(Database database)
    {
        using var db = database.Connect();
        return database is SqliteDatabase || db.ExecuteScalar<bool>(
            "SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = 'vector_contents'::regclass");
    }

    /// <summary>Returns what the user should know if the room may not have gone back to the operating system.</summary>
    public static string? GiveBack(Database database)
    {
        using var db = database.Connect();
        if (db is not SqliteConnection file)
        {
            db.Execute("VACUUM vector_contents", commandTimeout: 0);
            return "PostgreSQL uses the freed room for later runs, and its files seldom shrink. To shrink them, run "
                + "VACUUM FULL vector_contents while no run is under way.";
        }

        if (db.ExecuteScalar<int>("PRAGMA auto_vacuum") == 0)
        {
            LayOutAgain(file);
        }

        // Each try waits a second for readers of the old pages.
        for (var tries = 0; tries < CheckpointTries; tries++)
        {
            var isBlocked = db.ExecuteScalar<bool>("PRAGMA wal_checkpoint(TRUNCATE)");
            if (!isBlocked)
            {
                return null;
            }
        }

        return "Another process is reading the store, so the file has not shrunk yet. Run `reserverisk archive --collect` later.";
    }

    // A file from an earlier release is written anew, once.
    private static void LayOutAgain(SqliteConnection db)
    {
        // The size of pages can change only without the write-ahead log, which cannot be left while another process has the
        // file open. The file then keeps its pages, and shrinks all the same. The driver would keep trying, so it is not asked.
        _ = raw.sqlite3_exec(db.Handle, "PRAGMA journal_mode = DELETE");
        try
        {
            db.Execute($"{SqliteLayout}; VACUUM");
        }
        finally
        {
            db.Execute("PRAGMA journal_mode = WAL");
        }
    }
}
