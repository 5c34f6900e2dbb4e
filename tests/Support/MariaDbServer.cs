using System.Diagnostics;

namespace ReserveRisk.Tests.Support;

/// <summary>A private MariaDB server from local binaries, on a loopback port of its own. A test may stop and start it.</summary>
public sealed class MariaDbServer : IDisposable
{
    public const string User = "actuary";
    public const string Database = "claims";

    private const string Program = "/usr/sbin/mariadbd";

    private readonly ScratchFolder folder;
    private Process? process;

    public MariaDbServer()
    {
        Prerequisite.Require(File.Exists(Program), "Install mariadb-server-core and mariadb-client-core.");
        folder = new();
        folder.Write("setup.sql", $"""
            CREATE DATABASE IF NOT EXISTS {Database};
            GRANT ALL ON {Database}.* TO {User}@'127.0.0.1' IDENTIFIED BY '{Password}';

            """);
        try
        {
            PostgreSqlCluster.Run("mariadb-install-db", [.. Settings, "--skip-test-db"]);
            Start();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int Port { get; } = PostgreSqlCluster.FreePort();

    public string Password { get; } = Guid.NewGuid().ToString("N");

    private string[] Settings =>
    [
        "--no-defaults", $"--datadir={folder.File("data")}", $"--user={Environment.UserName}", "--skip-name-resolve",
        "--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M",
    ];

    public void Start()
    {
        var log = folder.Write("server.log", "");
        process = Process.Start(new ProcessStartInfo(
            Program,
            [
                .. Settings, "--bind-address=127.0.0.1", $"--port={Port}", $"--socket={folder.File("socket")}",
                $"--init-file={folder.File("setup.sql")}", $"--log-error={log}",
            ])
        { RedirectStandardError = true })!;
        var waited = Stopwatch.StartNew();
        while (!File.ReadAllText(log).Contains("ready for connections"))
        {
            if (process.WaitForExit(50) || waited.Elapsed > TimeSpan.FromMinutes(1))
            {
                throw new InvalidOperationException($"MariaDB did not start: {File.ReadAllText(log)}");
            }
        }
    }

    /// <summary>Stops the server as a crash would.</summary>
    public void Stop()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Stop();
        folder.Dispose();
    }
}
