using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ReserveRisk.Tests.Support;

/// <summary>
/// A private PostgreSQL server from local binaries, on a loopback port of its own. A test may stop and start it.
/// </summary>
public sealed class PostgreSqlCluster : IDisposable
{
    private static readonly string? Binaries = FindBinaries();

    private readonly ScratchFolder folder;
    private readonly int port = FreePort();
    private bool isRunning;

    public PostgreSqlCluster()
    {
        var initdb = Program("initdb");
        var password = Guid.NewGuid().ToString("N");
        folder = new();
        var passwordFile = folder.Write("password", password);
        if (MustDropRoot)
        {
            Run("chown", "-R", "nobody", folder.Path);
        }

        AsOwner(initdb, "-D", Data, "-U", "postgres", "-A", "password", $"--pwfile={passwordFile}", "-E", "UTF8", "--no-locale",
            "-N");
        File.AppendAllText(
            Path.Combine(Data, "postgresql.conf"),
            $"port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nfsync = off\nmax_connections = 300\n");
        ConnectionString = $"Host=127.0.0.1;Port={port};Username=postgres;Password={password};Database=postgres";
        Start();
    }

    public static bool IsInstalled => Binaries is not null;

    public string ConnectionString { get; }

    /// <summary>What the server has logged so far.</summary>
    public string Log => File.ReadAllText(folder.File("log"));

    // PostgreSQL refuses to run as root.
    private static bool MustDropRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    private string Data => folder.File("data");

    /// <summary>The path of one of PostgreSQL's programs. Without them the test is skipped, or in CI fails.</summary>
    public static string Program(string name)
    {
        Prerequisite.Require(Binaries is not null, "PostgreSQL's programs are not installed.");
        return Path.Combine(Binaries, name);
    }

    /// <summary>Runs a program to its end, and throws if it fails.</summary>
    public static void Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} ended with code {process.ExitCode}: {output.Result} {errors.Result}");
        }
    }

    public void Start()
    {
        AsOwner(Program("pg_ctl"), "-D", Data, "-l", folder.File("log"), "-w", "start");
        isRunning = true;
    }

    /// <summary>Stops the server as a crash would, with no checkpoint and no goodbye to its clients.</summary>
    public void Stop()
    {
        AsOwner(Program("pg_ctl"), "-D", Data, "-m", "immediate", "-w", "stop");
        isRunning = false;
    }

    public void Dispose()
    {
        if (isRunning)
        {
            Stop();
        }

        folder.Dispose();
    }

    private static void AsOwner(string program, params string[] arguments)
    {
        string[] command = MustDropRoot ? ["runuser", "-u", "nobody", "--", program, .. arguments] : [program, .. arguments];
        Run(command[0], command[1..]);
    }

    internal static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string? FindBinaries()
    {
        const string debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(debian) ? Directory.GetDirectories(debian) : [];
        return versions.OrderDescending(StringComparer.Ordinal).Select(version => Path.Combine(version, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .FirstOrDefault(path => File.Exists(Path.Combine(path, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")));
    }
}
