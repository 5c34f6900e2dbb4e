using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>Kills <c>migrate</c> on a store that release 1.0.0 wrote, each time on a new copy.</summary>
public sealed class UpgradeCrashTests(PostgreSqlServer server, ITestOutputHelper output)
{
    private const string Release = "20261220000000_Initial";
    private const int AddedVectors = 20;

    private readonly Killer killer = new("migrate", new Random(20091231));

    [Fact]
    public void A_killed_upgrade_of_SQLite_is_finished_by_the_next_command_and_keeps_the_noted_head()
    {
        using var scratch = new ScratchFolder();
        var original = ReleasedStores.Restore($"{Release}.db.gz", scratch, server);
        var (head, vectors) = Enlarge(original);
        while (killer.Kills < Killer.Wanted)
        {
            using var tool = new Tool();
            var store = tool.Folder.File("store.db");
            File.Copy(original, store);

            KillAndFinish(tool, store, head, () => File.Exists($"{store}.schema-lock"));

            var backups = Directory.GetFiles(tool.Folder.Path, "*before-upgrade*");
            Assert.DoesNotContain(backups, backup => backup.Contains(".partial"));
            using var first = new SqliteConnection($"Data Source={backups.Min()};Pooling=False");
            Assert.Equal(vectors, first.ExecuteScalar<long>("SELECT COUNT(*) FROM vectors WHERE length(content) > 0"));
        }

        output.WriteLine($"{killer}");
    }

    [Fact]
    public void A_killed_upgrade_of_PostgreSQL_is_finished_by_the_next_and_keeps_the_noted_head()
    {
        using var scratch = new ScratchFolder();
        using var tool = new Tool();
        var original = new NpgsqlConnectionStringBuilder(ReleasedStores.Restore($"{Release}.sql.gz", scratch, server));
        var (head, _) = Enlarge(original.ConnectionString);
        var copy = new NpgsqlConnectionStringBuilder(original.ConnectionString) { Database = $"{original.Database}_copy" };
        using var admin = new NpgsqlConnection(server.NewDatabase());
        admin.Open();
        bool HoldsLock() => admin.ExecuteScalar<bool>(
            "SELECT COUNT(*) > 0 FROM pg_locks JOIN pg_database d ON d.oid = database WHERE locktype = 'advisory' "
            + "AND datname = @Database",
            new { copy.Database });
        while (killer.Kills < Killer.Wanted)
        {
            admin.Execute($"CREATE DATABASE {copy.Database} TEMPLATE {original.Database}", commandTimeout: 0);
            try
            {
                KillAndFinish(tool, copy.ConnectionString, head, HoldsLock);
            }
            finally
            {
                admin.Execute($"DROP DATABASE {copy.Database} WITH (FORCE)", commandTimeout: 0);
                NpgsqlConnection.ClearAllPools();
            }
        }

        output.WriteLine($"{killer}");
    }

    /// <summary>
    /// The kept store is so small that its vectors move in an instant. This seals 40 MB more in the old form, some of them twice.
    /// </summary>
    private static (string Head, long Vectors) Enlarge(string location)
    {
        using var database = Database.At(location);
        using var db = database.Connect();
        List<Seal> seals = [];
        for (var year = 1; year <= AddedVectors; year++)
        {
            var content = new byte[2_000_000];
            new Random(year % (AddedVectors - 2)).NextBytes(content);
            db.Execute("INSERT INTO vectors VALUES (1, 'synthetic', 'recursive', @year, 'cdr', @content)", new { year, content });
            seals.Add(new("vectors", new Dictionary<string, string>
            {
                ["run_id"] = "1",
                ["line"] = "synthetic",
                ["method"] = "recursive",
                ["year"] = $"{year}",
                ["name"] = "cdr",
                ["content"] = Document.HashOf(content),
            }));
        }

        return (Append(db, seals), db.ExecuteScalar<long>("SELECT COUNT(*) FROM vectors"));
    }

    // Today's writer cannot open the old format without upgrading it.
    private static string Append(DbConnection db, List<Seal> seals)
    {
        var head = db.LogHead();
        var entry = new Dictionary<string, string>
        {
            ["sequence"] = $"{head.Sequence + 1}",
            ["at"] = "2010-01-06 12:00:00+00:00",
            ["kind"] = nameof(LogKind.LineResult),
            ["actor_id"] = "test",
            ["actor_name"] = "test",
            ["actor_verified"] = "0",
            ["summary"] = "Synthetic vectors.",
            ["seals"] = Seal.Write(seals),
            ["previous_hash"] = head.Hash,
        };
        entry["hash"] = Seal.ChainHash(entry);
        db.Execute($"INSERT INTO log_entries ({string.Join(", ", entry.Keys)}) VALUES ('{string.Join("', '", entry.Values)}')");
        return entry["hash"];
    }

    private void KillAndFinish(Tool tool, string location, string head, Func<bool> hasBegun)
    {
        tool.Environment["RESERVERISK_DB"] = location;
        var isKilled = killer.Try(tool, ["migrate"], _ => hasBegun());
        var wasCopying = Directory.GetFiles(tool.Folder.Path, "*.partial").Length > 0;

        using var store = Pipeline.StoredData.Stores.Open(location, upgradeServer: true);
        StoreUpgrade.InstallQueue(store);
        var report = Verification.Check(store, head, TestContext.Current.CancellationToken);
        Assert.Empty(report.Findings);
        Assert.Equal(head, report.Head.Hash);
        if (isKilled)
        {
            killer.Found(wasCopying ? "the backup half made" : $"{store.Opening.Applied.Count} migrations to apply");
        }
    }
}
