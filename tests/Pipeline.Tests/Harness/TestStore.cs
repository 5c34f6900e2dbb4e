using Dapper;
using Microsoft.Extensions.Time.Testing;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;

[assembly: AssemblyFixture(typeof(PostgreSqlServer))]

// The analyzer that comes with Hangfire.PostgreSql insists on a choice.
[module: DapperAot(false)]

namespace ReserveRisk.Pipeline.Tests.Harness;

public enum Dbms
{
    Sqlite,
    PostgreSql,
}

public static class Databases
{
    public static TheoryData<Dbms> Both => [Dbms.Sqlite, Dbms.PostgreSql];
}

/// <summary>A new store on a real database, with a clock that the test moves.</summary>
internal sealed class TestStore : IDisposable
{
    public TestStore(PostgreSqlServer server, Dbms dbms)
    {
        var connectionString = dbms == Dbms.PostgreSql ? server.NewDatabase() : null;
        Folder = new();
        Location = connectionString ?? Folder.File("store.db");
        Store = Store.Open(Database.At(Location), Clock);
    }

    public static Actor Starter { get; } = Actor.OpenId("subject-1", "Starter");

    public static Actor Author { get; } = Actor.OpenId("subject-2", "Author");

    public static Actor Reviewer { get; } = Actor.OpenId("subject-3", "Reviewer");

    public ScratchFolder Folder { get; }

    public string Location { get; }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2010, 1, 5, 12, 0, 0, 123, 456, TimeSpan.Zero));

    public Store Store { get; }

    public void Execute(string sql, object? parameters = null)
    {
        using var db = Store.Database.Connect();
        db.Execute(sql, parameters);
    }

    /// <summary>Changes the store as its owner could, by getting round the triggers first.</summary>
    public void Tamper(string sql, object? parameters = null)
    {
        using var db = Store.Database.Connect();
        var unguard = Store.Database is SqliteDatabase
            ? db.Query<string>("SELECT 'DROP TRIGGER ' || name FROM sqlite_master WHERE type = 'trigger'")
                .Append("PRAGMA foreign_keys = OFF")
            : ["SET session_replication_role = replica"];
        db.Execute(string.Join(';', unguard));
        Assert.NotEqual(0, db.Execute(sql, parameters));
    }

    public long Count(string table) => Store.Read(db => db.ExecuteScalar<long>($"SELECT COUNT(*) FROM {table}"));

    public void Dispose()
    {
        Store.Dispose();
        Folder.Dispose();
    }
}
