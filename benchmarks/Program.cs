using ReserveRisk.Benchmarks;
using ReserveRisk.Benchmarks.Calibration;

(string Name, Action Run)[] all =
[
    ("kernel", KernelBenchmark.Run),
    ("commands", CommandBenchmark.Run),
    ("runs", RunBenchmark.Run),
    ("install", InstallBenchmark.Run),
    ("closing", ClosingBenchmark.Run),
    ("intake", IntakeBenchmark.Run),
    ("pages", PageBenchmark.Run),
    ("calibration", CalibrationBenchmark.Run),
];

if (args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine(
        $"Name any of these benchmarks, or none for all: {string.Join(", ", all.Select(each => each.Name))}.");
    return 2;
}

foreach (var (name, run) in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"== {name}");
    try
    {
        run();
    }
    catch (FileNotFoundException missing)
    {
        Console.WriteLine($"Skipped: {missing.Message}");
    }
}

return 0;
