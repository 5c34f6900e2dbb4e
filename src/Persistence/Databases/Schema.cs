using System.Data.Common;
using System.Globalization;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Vectors;

namespace ReserveRisk.Persistence.Databases;

/// <summary>What bringing a store up to date did.</summary>
/// <param name="Applied">The migrations applied, oldest first.</param>
/// <param name="Backup">The copy taken before a SQLite file was upgraded.</param>
internal sealed record SchemaChange(IReadOnlyList<string> Applied, string? Backup)
{
    /// <summary>What the user must be told of an upgrade that they did not ask for; null if there was none.</summary>
    public string? Describe(Database database) => Backup is null
        ? null
        : $"Upgraded the store {database.Name} to this release. The older release can still open its backup, {Backup}.";
}

/// <summary>Creates and upgrades the tables. A store that is up to date is recognised without starting EF Core.</summary>
internal static class Schema
{
    private const string HistoryTable = "__EFMigrationsHistory";
    private const string LockTable = "__EFMigrationsLock";
    private const int SqliteNotADatabase = 26;

    /// <summary>This release's migrations, which have the same names for both databases. A test holds the list true.</summary>
    public static IReadOnlyList<string> Migrations { get; } =
        ["20261220000000_Initial", "20261220060000_AnswersAndWithdrawals", "20261220090000_VectorsByContent"];

    /// <summary>Whether the database holds a store. An empty one does not, nor one whose first migration was cut short.</summary>
    public static bool IsInstalled(Database database) =>
        database.Exists && Pending(database, Migrations).Length < Migrations.Count;

    /// <param name="database">A database that exists.</param>
    /// <param name="upgradeServer">Whether to upgrade PostgreSQL, which we cannot back up and older workers may be using.</param>
    /// <param name="migrations">The migrations that the store should have.</param>
    public static SchemaChange BringUpToDate(Database database, bool upgradeServer, IReadOnlyList<string> migrations)
    {
        if (Pending(database, migrations).Length == 0)
        {
            return new([], null);
        }

        using var held = database.LockSchema();
        var pending = Pending(database, migrations);
        var isUpgrade = pending.Length > 0 && pending.Length < migrations.Count;
        string? backup = null;
        if (isUpgrade && database is SqliteDatabase file)
        {
            RemoveUnfinishedBackups(file);
            backup =
                string.Create(CultureInfo.InvariantCulture, $"{file.Path}.before-upgrade-{DateTime.UtcNow:yyyyMMdd-HHmmss-fff}");
            file.CopyTo(backup);
        }
        else if (isUpgrade && !upgradeServer)
        {
            throw new StoreRefusedException(
                $"The {database.Name} is from an older release. Stop its workers, back it up with pg_dump, "
                + "and run `reserverisk migrate`.");
        }

        if (pending.Length > 0)
        {
            Migrate(database);
        }

        return new(pending, backup);
    }

    // Each is as large as the store, and a killed upgrade cannot remove its own.
    private static void RemoveUnfinishedBackups(SqliteDatabase database)
    {
        var file = new FileInfo(database.Path);
        foreach (var partial in file.Directory!.GetFiles($"{file.Name}.before-upgrade-*.partial*"))
        {
            partial.Delete();
        }
    }

    private static string[] Pending(Database database, IReadOnlyList<string> migrations)
    {
        try
        {
            using var connection = database.Connect();
            var applied = Applied(database, connection);
            return applied.Except(migrations).FirstOrDefault() is { } unknown
                ? throw new StoreRefusedException(
                    $"The store {database.Name} was written by a newer release or another program (it has the migration "
                    + $"{unknown}), "
                    + "and was not touched. Install the newer release, or name another store.")
                : [.. migrations.Except(applied)];
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SqliteNotADatabase)
        {
            throw NotAStore(database);
        }
    }

    private static string[] Applied(Database database, DbConnection connection)
    {
        var tables = database.Tables(connection);
        string[] applied = tables.Contains(HistoryTable)
            ? [.. connection.Query<string>($"SELECT \"MigrationId\" FROM \"{HistoryTable}\"")]
            : [];
        return applied.Length == 0 && database is SqliteDatabase && tables.Except([HistoryTable, LockTable]).Any()
            ? throw NotAStore(database)
            : applied;
    }

    private static void Migrate(Database database)
    {
        using var connection = database.Connect();
        if (connection is SqliteConnection file)
        {
            file.CreateFunction("sha256", (byte[] bytes) => Document.HashOf(bytes));
            file.Execute(VectorSpace.SqliteLayout);

            // EF Core's own lock is a row, which outlives a killed process and would hang every later migration.
            connection.Execute($"PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS \"{LockTable}\"");
        }

        using var context = new StoreContext(database.ContextOptions(connection));
        context.Database.SetCommandTimeout(0);
        context.Database.Migrate();
    }

    private static StoreRefusedException NotAStore(Database database) =>
        new($"{database.Name} is not a ReserveRisk store, and was not touched. Name another file with --db.");
}
