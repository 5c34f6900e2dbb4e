using System.Diagnostics;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;

namespace ReserveRisk.Benchmarks;

/// <summary>Timing and the files that benchmarks read. Every time is the best of several, the one least disturbed.</summary>
internal static class Measure
{
    public static string Checkout { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));

    /// <summary>The precompiled Release build of the command.</summary>
    public static string Tool { get; } = Path.Combine(Checkout, "src/Cli/bin/Release/net10.0/reserverisk");

    public static string PaperExample { get; } = Path.Combine(Checkout, "samples/merz-wuthrich-2008.csv");

    /// <summary>A file of the reference data beside the checkout.</summary>
    public static string Shared(string relativePath) =>
        Path.GetFullPath(Path.Combine(Checkout, "../shared", relativePath)) is var path && File.Exists(path)
            ? path
            : throw new FileNotFoundException($"the reference data ../shared/{relativePath} is not beside the checkout.");

    /// <summary>One of the public triangles, such as MW2008.</summary>
    public static Triangle Triangle(string name) => QuarterEnd.TriangleAt(
        ClaimsFile.Read(Shared($"data/{name}.csv"), new ReadOptions(), default).Lines[0].Data, null).OrThrow().Triangle;

    /// <summary>Seconds on the clock.</summary>
    public static double Seconds(Action work, int repeats = 5) => Enumerable.Range(0, repeats).Min(_ =>
    {
        GC.Collect();
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    /// <summary>Seconds of the processor's time, as the NumPy baseline counts them. Waiting for a core is left out.</summary>
    public static double ProcessorSeconds(Action work, int repeats = 5) => Enumerable.Range(0, repeats).Min(_ =>
    {
        GC.Collect();
        var start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });

    /// <summary>The seconds of each piece of work. They take turns, so that a busy spell slows all or none.</summary>
    public static double[] SecondsInTurn(int rounds, params Action[] works)
    {
        var times = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(works, work => Seconds(work, 1))).ToList();
        return [.. works.Select((_, index) => times.Min(round => round[index]))];
    }

    public static string Output(string program, IEnumerable<string> args, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // The tool's 3 means done, with some line refused.
        return process.ExitCode is 0 or 3
            ? output
            : throw new InvalidOperationException($"{program} failed: {error.Result}{output}");
    }
}
