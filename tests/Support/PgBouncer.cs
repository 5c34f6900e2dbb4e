using System.Diagnostics;
using Npgsql;

namespace ReserveRisk.Tests.Support;

/// <summary>PgBouncer in transaction mode, on a loopback port of its own, in front of one database.</summary>
public sealed class PgBouncer : IDisposable
{
    private const string Program = "/usr/sbin/pgbouncer";

    private readonly ScratchFolder folder;
    private readonly Process process;

    public PgBouncer(string connectionString)
    {
        Prerequisite.Require(File.Exists(Program), "PgBouncer is not installed.");
        var server = new NpgsqlConnectionStringBuilder(connectionString);
        var port = PostgreSqlCluster.FreePort();
        folder = new();
        var settings = folder.Write("pgbouncer.ini",
            $"""
            [databases]
            {server.Database} = host={server.Host} port={server.Port} user={server.Username} password={server.Password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            server_round_robin = 1
            log_connections = 0
            log_disconnections = 0
            """);

        // PgBouncer refuses to run as root.
        string[] asOwner = Environment.IsPrivilegedProcess ? ["-u", "nobody"] : [];
        process = Process.Start(new ProcessStartInfo(Program, [.. asOwner, settings]) { RedirectStandardError = true })!;
        List<string> log = [];
        while (process.StandardError.ReadLine() is { } line && !line.Contains("process up", StringComparison.Ordinal))
        {
            log.Add(line);
        }

        Prerequisite.Require(!process.HasExited, $"PgBouncer did not start: {string.Join(' ', log)}");
        _ = process.StandardError.ReadToEndAsync();
        ConnectionString = new NpgsqlConnectionStringBuilder(connectionString) { Host = "127.0.0.1", Port = port }.ToString();
    }

    public string ConnectionString { get; }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Dispose();
    }
}
