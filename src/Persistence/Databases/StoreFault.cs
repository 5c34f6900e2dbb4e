using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ReserveRisk.Persistence.Databases;

/// <summary>The database could not be read or written. Whatever was committed before is safe.</summary>
/// <param name="Message">The cause, in the database's own words where they are plain.</param>
/// <param name="IsOutage">It may pass by itself, as when a server restarts. A full disk needs someone to act.</param>
internal sealed record StoreFault(string Message, bool IsOutage)
{
    private const int SqliteBusy = 5;
    private const int SqliteReadOnly = 8;
    private const int SqliteIoError = 10;
    private const int SqliteCorrupt = 11;
    private const int SqliteCannotOpen = 14;
    private const int SqliteConstraint = 19;
    private const string PostgreSqlIdleInTransaction = "25P03";

    /// <summary>The fault behind an exception, or null when its cause lies elsewhere.</summary>
    public static StoreFault? Behind(Exception? error) => error switch
    {
        null or SqliteException { SqliteErrorCode: SqliteConstraint } => null,
        SqliteException { SqliteErrorCode: SqliteIoError } => new("disk I/O error (is the disk full?)", IsOutage: false),
        SqliteException { SqliteErrorCode: SqliteReadOnly or SqliteCannotOpen } => new(
            "this needs write access to its file and folder (a copy made by `reserverisk backup` can be read without)",
            IsOutage: false),
        SqliteException { SqliteErrorCode: SqliteCorrupt } => new("its file is damaged (restore a backup)", IsOutage: false),
        SqliteException sqlite => new(sqlite.Message, sqlite.SqliteErrorCode == SqliteBusy),
        PostgresException server when server.SqlState.StartsWith("23", StringComparison.Ordinal) => null,
        PostgresException { SqlState: PostgreSqlIdleInTransaction } =>
            new("this process stalled while writing, so the server gave the write lock to others", IsOutage: true),
        PostgresException server => new(server.MessageText, server.IsTransient && server.SqlState != PostgresErrorCodes.DiskFull),
        DbException other => new(other.Message, other.IsTransient),
        _ => Behind(error.InnerException),
    };
}
