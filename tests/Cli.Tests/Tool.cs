using System.Diagnostics;
using System.Text.Json;

namespace ReserveRisk.Cli.Tests;

/// <summary>What a command printed, and how it ended.</summary>
internal sealed record Finished(int ExitCode, string Output, string Error)
{
    /// <summary>Parsing also proves that standard output holds JSON alone.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode,
            $"Expected exit code {exitCode}, but got {ExitCode}.\n{Error}\n{Output[..Math.Min(2000, Output.Length)]}");
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}

/// <summary>Runs the real <c>reserverisk</c> process in an empty folder of its own.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    /// <summary>The program's own build, which is precompiled, rather than the copy beside the tests.</summary>
    public static string Program { get; } = Checkout.File($"src/Cli/bin/{Configuration}/net10.0/reserverisk");

    public static string PaperExample { get; } = Checkout.File("samples/merz-wuthrich-2008.csv");

    public ScratchFolder Folder { get; } = new();

    public Dictionary<string, string> Environment { get; } = [];

    public Process Start(params IEnumerable<string> args)
    {
        var start = new ProcessStartInfo(Program, args)
        {
            WorkingDirectory = Folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("RESERVERISK_DB");
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public Finished Run(params IEnumerable<string> args) => Finish(Start(args));

    /// <summary>Asks a process to stop, as a service manager does.</summary>
    public static void Terminate(Process process) => PostgreSqlCluster.Run("sh", "-c", $"kill -TERM {process.Id}");

    public static Finished Finish(Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(Patience))
            {
                process.Kill();
                Assert.Fail($"The command did not end.\n{error.Result}");
            }

            return new Finished(process.ExitCode, output.Result, error.Result);
        }
    }

    public void Dispose() => Folder.Dispose();
}

internal static class JsonPaths
{
    /// <summary>Follows a path such as <c>lines.0.simulation.scr</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (element, step) => int.TryParse(step, out var index) ? element[index] : element.GetProperty(step));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();
}
