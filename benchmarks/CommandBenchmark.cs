using System.Globalization;

namespace ReserveRisk.Benchmarks;

/// <summary>Whole processes, from start to exit.</summary>
internal static class CommandBenchmark
{
    private const int ManyPaths = 10_000_000;

    public static void Run()
    {
        string[] small = ["calc", Measure.PaperExample, "--tail-years", "2"];
        var (table, json) = (Seconds(9, small), Seconds(9, [.. small, "--json"]));
        Console.WriteLine($"calc, the paper's example, 300,000 paths: {table:0.00} s; with --json, {json:0.00} s");
        PrintManyPaths();

        string[] database = [Measure.Shared("data/clrd.csv"), "--by", "GRCODE,LOB", "--value", "CumPaidLoss", "--cumulative"];
        Console.WriteLine(
            $"calc, 779 triangles, 10,000 paths: {Seconds(3, ["calc", .. database, "--simulations", "10000", "--json"]):0.00} s");

        var folder = Directory.CreateTempSubdirectory("reserverisk-");
        try
        {
            string[] store = ["--db", Path.Combine(folder.FullName, "lines.db")];
            var import = Seconds(1, ["import", .. database, .. store]);
            var run = Seconds(1, ["run", "--date", "1997-12-31", "--simulations", "10000", "--json", .. store]);
            Console.WriteLine($"The same stored: import {import:0.0} s, run {run:0.0} s");

            string[] demo = ["--db", Path.Combine(folder.FullName, "demo.db")];
            Console.WriteLine($"demo: {Seconds(1, ["demo", "--no-serve", .. demo]):0.0} s");
            Console.WriteLine($"history: {Seconds(5, ["history", .. demo]):0.00} s");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Seconds(int repeats, params string[] args) =>
        Measure.Seconds(() => Measure.Output(Measure.Tool, args), repeats);

    private static void PrintManyPaths()
    {
        string[] line = ["calc", Measure.Shared("data/MW2014.csv"), "--tail-years", "2", "--json"];
        string[] large = [.. line, "--simulations", $"{ManyPaths}"];
        var numPy = NumPyBaseline.Of("MW2014");
        var seconds = Measure.SecondsInTurn(
            7,
            () => Measure.Output(Measure.Tool, [.. large, "--threads", "1"]),
            () => Measure.Output(Measure.Tool, [.. large, "--threads", "2"]),
            () => Measure.Output(Measure.Tool, [.. line, "--simulations", "1000"]));
        var (one, two, start) = (seconds[0], seconds[1], seconds[2]);
        Console.WriteLine($"calc, MW2014, 10 million paths, one thread: {one:0.00} s, {numPy.Against(ManyPaths / one)}");
        Console.WriteLine($"  two threads: {two:0.00} s, {one / two:0.00} times faster, in {PeakMegabytes(large):0} MB");
        Console.WriteLine(
            $"  with 1,000 paths it takes {start:0.00} s; less that, two threads are {(one - start) / (two - start):0.00} "
            + "times faster");
    }

    // .NET forgets a process's peak once it has ended, so it is asked of the kernel by a parent that waits for it.
    private static double PeakMegabytes(string[] args)
    {
        const string Parent = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL); "
            + "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
        var kilobytes = Measure.Output("python3", ["-c", Parent, Measure.Tool, .. args]);
        return double.Parse(kilobytes, CultureInfo.InvariantCulture) * 1024 / 1e6;
    }
}
