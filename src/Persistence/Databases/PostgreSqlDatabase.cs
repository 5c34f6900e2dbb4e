using System.Data;
using System.Data.Common;
using Dapper;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace ReserveRisk.Persistence.Databases;

internal sealed class PostgreSqlDatabase(string location) : Database
{
    private readonly NpgsqlConnectionStringBuilder settings = PostgreSqlLocation.Parse(location);

    public string ConnectionString => settings.ConnectionString;

    public override string Name => $"PostgreSQL database {DatabaseName} on {settings.Host}:{settings.Port}";

    public override bool Exists
    {
        get
        {
            try
            {
                Connect().Dispose();
                return true;
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InvalidCatalogName)
            {
                return false;
            }
        }
    }

    private string DatabaseName => settings.Database ?? settings.Username ?? Environment.UserName;

    public override DbConnection Connect() => Open(settings);

    public override void Create()
    {
        if (Exists)
        {
            return;
        }

        try
        {
            using var server = Open(new(ConnectionString) { Database = "postgres", Pooling = false });
            server.Execute($"CREATE DATABASE {new NpgsqlCommandBuilder().QuoteIdentifier(DatabaseName)}");
        }
        catch (PostgresException error)
        {
            // Another process may have made it at the same moment.
            if (!Exists)
            {
                throw new StoreRefusedException(
                    $"The {Name} does not exist and cannot be made ({error.MessageText}). Create it first.");
            }
        }
    }

    public override DbTransaction BeginWrite(DbConnection connection, LockWait wait) => AdvisoryLock.Write.Take(connection, wait);

    public override DbTransaction BeginRead(DbConnection connection) =>
        connection.BeginTransaction(IsolationLevel.RepeatableRead);

    public override IDisposable LockSchema(LockWait wait) => AdvisoryLock.Schema.Hold(Connect(), wait);

    public override int EndStalledWriters()
    {
        using var connection = Connect();
        return AdvisoryLock.EndStalledSessions(connection);
    }

    public override IReadOnlyList<string> Tables(DbConnection connection) =>
        [.. connection.Query<string>("SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()")];

    public override DbContextOptions<StoreContext> ContextOptions(DbConnection connection) =>
        new DbContextOptionsBuilder<StoreContext>()
            .UseNpgsql(connection, npgsql => npgsql.MigrationsAssembly("ReserveRisk.Migrations.PostgreSql"))
            .Options;

    public bool HasTable(string qualifiedName)
    {
        using var connection = Connect();
        return connection.ExecuteScalar<bool>("SELECT to_regclass(@qualifiedName) IS NOT NULL", new { qualifiedName });
    }

    public override void Dispose()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    private static NpgsqlConnection Open(NpgsqlConnectionStringBuilder settings)
    {
        var connection = new NpgsqlConnection(settings.ConnectionString);
        connection.Open();
        return connection;
    }
}
