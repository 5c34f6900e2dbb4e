using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.StoredData;

public sealed class SchemaTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_migrations_hold_the_whole_model_and_verify_knows_every_table(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        using var connection = test.Store.Database.Connect();
        using var context = new StoreContext(test.Store.Database.ContextOptions(connection));

        Assert.False(context.Database.HasPendingModelChanges(), "The model changed: add a migration for each database.");
        Assert.Equal(Schema.Migrations, context.Database.GetMigrations());
        Assert.All(
            context.Model.GetEntityTypes().SelectMany(table => table.GetProperties()),
            column => Assert.Equal(column.ClrType == typeof(byte[]), column.GetColumnName() == Seal.BytesColumn));
        Assert.Equal(
            SealedTable.All.Select(table => $"{table.Name}({string.Join(',', table.Key)})")
                .Concat(["documents(hash)", "log_entries(sequence)", "pending_jobs(id)", "vector_contents(hash)"]).Order(),
            context.Model.GetRelationalModel().Tables.Select(table =>
                $"{table.Name}({string.Join(',', table.PrimaryKey!.Columns.Select(column => column.Name))})").Order());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_store_from_a_newer_release_is_refused_untouched(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Execute("""INSERT INTO "__EFMigrationsHistory" VALUES ('20990101000000_Later', '99.0')""");
        test.Store.Dispose();
        var before = dbms == Dbms.Sqlite ? File.ReadAllBytes(test.Location) : null;

        var refusal = Assert.Throws<StoreRefusedException>(() => Store.Open(Database.At(test.Location), upgradeServer: true));

        Assert.Contains("newer release", refusal.Message);
        Assert.Equal(before, dbms == Dbms.Sqlite ? File.ReadAllBytes(test.Location) : null);
    }

    [Fact]
    public void A_SQLite_file_is_backed_up_before_it_is_upgraded()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        var entry =
            test.Store.Write(write => write.Append(new(LogKind.Comment, TestStore.Author, "Written by the older release.")));

        var change =
            Schema.BringUpToDate(test.Store.Database, upgradeServer: false, [.. Schema.Migrations, "20990101000000_Later"]);

        using var backup = Store.Open(Database.At(change.Backup!));
        var report = Verification.Check(backup, entry.Hash, TestContext.Current.CancellationToken);
        Assert.Empty(report.Findings);
        Assert.Equal(1, report.Head.Sequence);
        Assert.Contains(change.Backup!, change.Describe(test.Store.Database));
        Assert.Null(test.Store.Opening.Describe(test.Store.Database));
    }

    [Fact]
    public void PostgreSQL_is_upgraded_only_on_request()
    {
        using var test = new TestStore(server, Dbms.PostgreSql);

        var refusal = Assert.Throws<StoreRefusedException>(() =>
            Schema.BringUpToDate(test.Store.Database, upgradeServer: false, [.. Schema.Migrations, "20990101000000_Later"]));

        Assert.Contains("reserverisk migrate", refusal.Message);
    }

    [Fact]
    public async Task The_lock_row_of_a_killed_migration_does_not_hang_the_next()
    {
        using var folder = new ScratchFolder();
        Execute(folder.File("store.db"), """
            CREATE TABLE "__EFMigrationsLock" (Id INTEGER PRIMARY KEY, Timestamp TEXT NOT NULL);
            INSERT INTO "__EFMigrationsLock" VALUES (1, '2020-01-01 00:00:00+00:00');
            """);

        using var store = await Task.Run(() => Store.Open(Database.At(folder.File("store.db"))))
            .WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);

        Assert.Equal(Schema.Migrations, store.Opening.Applied);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public async Task Of_several_that_open_a_new_store_at_once_one_migrates_it(Dbms dbms)
    {
        using var folder = new ScratchFolder();
        var location = dbms == Dbms.Sqlite ? folder.File("store.db") : server.NewDatabase();

        var stores = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ =>
            Task.Factory.StartNew(() => Store.Open(Database.At(location)), TaskCreationOptions.LongRunning)));

        Assert.Single(stores, store => store.Opening.Applied.Count > 0);
        Array.ForEach(stores, store => store.Dispose());
    }

    [Fact]
    public void Looking_for_a_store_does_not_make_one_of_an_empty_database()
    {
        using var folder = new ScratchFolder();
        foreach (var location in new[] { folder.Write("emptied.db", ""), server.NewDatabase() })
        {
            Assert.Null(Stores.Find(location));

            using var database = Database.At(location);
            using var connection = database.Connect();
            Assert.Empty(database.Tables(connection));
        }
    }

    [Fact]
    public void Files_that_are_not_stores_are_refused_untouched()
    {
        using var folder = new ScratchFolder();
        Execute(folder.File("claims.db"), "CREATE TABLE payments (amount REAL)");
        foreach (var path in new[] { folder.File("claims.db"), folder.Write("motor.csv", "origin,1,2\n2001,10,20\n2002,11,\n") })
        {
            var before = File.ReadAllBytes(path);

            Assert.Contains(
                "not a ReserveRisk store", Assert.Throws<StoreRefusedException>(() => Store.Open(Database.At(path))).Message);
            Assert.Equal(before, File.ReadAllBytes(path));
        }
    }

    [Theory]
    [InlineData("Hots=db;Password=hunter2")]
    [InlineData("host=db dbname=risk password=hunter2")]
    [InlineData("Data Source=risk.db;Password=hunter2")]
    [InlineData("mysql://me:hunter2@db/risk")]
    [InlineData("postgres://me:hunter2@db:port/risk")]
    public void A_location_that_is_not_understood_is_refused_without_being_repeated(string location) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<StoreRefusedException>(() => Database.At(location)).Message);

    [Theory]
    [InlineData("Host=db;Port=5433;Database=risk;Username=me;Password=hunter2")]
    [InlineData("postgresql://me:hunter2@db:5433/risk?sslmode=verify-full")]
    public void A_server_is_named_without_its_password(string location) =>
        Assert.Equal("PostgreSQL database risk on db:5433", Database.At(location).Name);

    private static void Execute(string path, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Execute(sql);
    }
}
