using System.Collections.Concurrent;
using System.Diagnostics;

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>A command left running, whose messages are collected. It is killed at the latest when the test ends.</summary>
internal sealed class Background : IDisposable
{
    private readonly Process process;

    public Background(Tool tool, params string[] args)
    {
        process = tool.Start(args);
        process.ErrorDataReceived += (_, line) => Messages.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    public ConcurrentQueue<string> Messages { get; } = [];

    public bool HasExited => process.HasExited;

    public void WaitFor(string text) => Book.Eventually(() =>
    {
        var hadExited = process.HasExited;
        var isFound = Messages.Any(message => message.Contains(text));
        Assert.False(hadExited && !isFound && process.ExitCode != 0, string.Join('\n', Messages));
        return isFound;
    });

    /// <summary>Kills it as <c>kill -9</c> does, unless it ends by itself within the delay. True if it was killed.</summary>
    public bool Kill(TimeSpan delay = default)
    {
        var isAlive = !process.WaitForExit(delay);
        process.Kill();
        process.WaitForExit();
        return isAlive;
    }

    /// <summary>Asks it to stop, as a service manager does, and returns its exit code.</summary>
    public int Terminate()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        Tool.Terminate(process);
        return ExitCode();
    }

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        PostgreSqlCluster.Run("sh", "-c", $"kill -{name} {process.Id}");
    }

    public int ExitCode()
    {
        Book.Eventually(() => process.HasExited);
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
