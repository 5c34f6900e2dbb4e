using System.Diagnostics;
using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Benchmarks;

/// <summary>Closes 100 lines of 300,000 paths, whose vectors wait on disk and are read one line at a time.</summary>
internal static class ClosingBenchmark
{
    private const int Lines = 100, Paths = 300_000;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("reserverisk-closing-");
        try
        {
            var sample = Path.Combine(Measure.Checkout, "samples/merz-wuthrich-2008.csv");
            var data = ClaimsFile.Read(sample, new ReadOptions(), CancellationToken.None).Lines[0].Data;
            ClosingLine[] lines = [.. Enumerable.Range(0, Lines).Select(line => Valued(line, data, folder.FullName))];
            double[][] rows = [.. lines.Select((_, i) => lines.Select((_, j) => Math.Pow(0.9, Math.Abs(i - j))).ToArray())];
            (string Name, Dependence Dependence)[] cases =
            [
                ("16 segments", new()),
                ("one correlation, Student-t", new() { Correlation = 0.25, Copula = Copula.StudentT }),
                ("a full matrix", new() { Matrix = new([.. lines.Select(line => line.Result.Name)], rows) }),
            ];
            Console.WriteLine($"{Lines} lines of {Paths:N0} paths, with USPs and time value. Target: under 10 s and 1 GB.");
            foreach (var (name, dependence) in cases)
            {
                var company = new CompanyAssumptions { Dependence = dependence, Curves = [new() { Rates = [new(1, 0.03)] }] };
                Report(name, new ClosingRequest(lines, company, new RunSettings { Simulations = Paths }, null));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The process's own peak would include earlier benchmarks, so the memory is sampled.
    private static void Report(string name, ClosingRequest request)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        var (clock, processor, peak) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, 0L);
        var closing = Task.Run(() => CompanyValuation.Close(request, CancellationToken.None));
        while (!closing.Wait(TimeSpan.FromMilliseconds(10)))
        {
            peak = Math.Max(peak, Environment.WorkingSet);
        }

        Console.WriteLine($"{name,-28} {clock.Elapsed.TotalSeconds,5:0.0} s, "
            + $"{(Environment.CpuUsage.TotalTime - processor).TotalSeconds,5:0.0} s of processor, "
            + $"{peak >> 20,5} MB at the peak, SCR {closing.Result.Total.Scr:N0}");
    }

    private static ClosingLine Valued(int index, ClaimsData data, string folder)
    {
        var segments = Enum.GetValues<Segment>();
        var request = new LineRequest($"line {index}", data, null)
        {
            Basis = new LineBasis { Segment = segments[index % segments.Length] },
            Settings = new RunSettings { Simulations = Paths },
        };
        var (line, file) = (LineValuation.Value(request, null, CancellationToken.None), Path.Combine(folder, $"{index}"));
        var paths = line.Paths[0].Paths;
        double[] all = [.. paths.Cdr.Span, .. paths.Payments.Span, .. paths.BestEstimateNext.Span];
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(all.AsSpan()));
        return new ClosingLine(line.Result, request.Assumptions, () => Load(file), () => data);
    }

    private static SimulatedPaths Load(string file)
    {
        var all = new double[3 * Paths];
        using var stream = File.OpenRead(file);
        stream.ReadExactly(MemoryMarshal.AsBytes(all.AsSpan()));
        return new SimulatedPaths(all.AsMemory(0, Paths), all.AsMemory(Paths, Paths), all.AsMemory(2 * Paths));
    }
}
