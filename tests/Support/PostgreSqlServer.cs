using Npgsql;
using Testcontainers.PostgreSql;

namespace ReserveRisk.Tests.Support;

/// <summary>
/// The PostgreSQL server that a test assembly shares: the one in <c>RESERVERISK_TEST_POSTGRES</c>, else a private cluster from
/// local binaries, else a container. It starts on first use. Declare it with
/// <c>[assembly: AssemblyFixture(typeof(PostgreSqlServer))]</c> and take it in a test class's constructor.
/// </summary>
public sealed class PostgreSqlServer : IDisposable
{
    private readonly Lazy<(string? ConnectionString, string? WhyNot)> server;
    private readonly List<string> databases = [];
    private Action? stop;

    public PostgreSqlServer() => server = new(Start);

    /// <summary>The connection string of a new, empty database. With no server the test is skipped, or in CI fails.</summary>
    public string NewDatabase()
    {
        var connectionString = server.Value.ConnectionString;
        Prerequisite.Require(connectionString is not null, server.Value.WhyNot ?? "");
        var name = $"reserverisk_test_{Guid.NewGuid():N}";
        Execute(connectionString, $"CREATE DATABASE {name}");
        lock (databases)
        {
            databases.Add(name);
        }

        return new NpgsqlConnectionStringBuilder(connectionString) { Database = name }.ConnectionString;
    }

    public static void Execute(string connectionString, string sql)
    {
        using var connection =
            new NpgsqlConnection(new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false }.ToString());
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    /// <summary>The connection as PostgreSQL's own programs take it.</summary>
    public static string Url(string connectionString)
    {
        var to = new NpgsqlConnectionStringBuilder(connectionString);
        var user = $"{Uri.EscapeDataString(to.Username ?? "")}:{Uri.EscapeDataString(to.Password ?? "")}";
        return $"postgresql://{user}@{to.Host}:{to.Port}/{to.Database}";
    }

    public void Dispose() => stop?.Invoke();

    private (string?, string?) Start()
    {
        if (Environment.GetEnvironmentVariable("RESERVERISK_TEST_POSTGRES") is { Length: > 0 } given)
        {
            stop = () => databases.ForEach(name => Execute(given, $"DROP DATABASE {name} WITH (FORCE)"));
            return (given, null);
        }

        if (PostgreSqlCluster.IsInstalled)
        {
            var cluster = new PostgreSqlCluster();
            stop = cluster.Dispose;
            return (cluster.ConnectionString, null);
        }

        try
        {
            var container = new PostgreSqlBuilder("postgres:17-alpine").Build();
            container.StartAsync().GetAwaiter().GetResult();
            stop = () => container.DisposeAsync().AsTask().GetAwaiter().GetResult();
            return (container.GetConnectionString(), null);
        }
        catch (Exception error)
        {
            return (
                null, $"No PostgreSQL: set RESERVERISK_TEST_POSTGRES, install the server, or start Docker ({error.Message}).");
        }
    }
}
