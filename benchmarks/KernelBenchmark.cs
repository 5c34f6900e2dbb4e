using System.Numerics;
using ReserveRisk.Engine;

namespace ReserveRisk.Benchmarks;

/// <summary>The simulation on one core, beside the NumPy baseline.</summary>
internal static class KernelBenchmark
{
    private const int Paths = 2_000_000, Rounds = 10;

    private static readonly Assumptions WithTail = new() { Tail = new FittedTail { Years = 2 } };

    public static void Run()
    {
        var wide = WideMath.IsSupported ? "on" : "off";
        Console.WriteLine($"Portable vectors have {Vector<byte>.Count * 8} bits, and the 512-bit loops are {wide}");
        foreach (var name in new[] { "MW2008", "MW2014" })
        {
            var (triangle, numPy) = (Measure.Triangle(name), NumPyBaseline.Of(name));
            Console.WriteLine($"{name}, NumPy: {numPy.Best / 1e6:0.00}M paths/s at its best, {numPy.Plain / 1e6:0.00}M untuned");
            var (alone, whole) = PrintRates(triangle, Method.Recursive, numPy);
            PrintCosts(triangle, alone, whole);
            PrintRates(triangle, Method.Calibrated, numPy);
        }

        var paper = Measure.Triangle("MW2008");
        foreach (var method in Enum.GetValues<Method>().Where(method => method is not (Method.Recursive or Method.Calibrated)))
        {
            var rate = Rate(paper, new SimulationOptions { Method = method });
            Console.WriteLine($"MW2008, {method.Name()}: {rate / 1e6:0.0}M paths/s");
        }

        Console.WriteLine($"MW2008, eight years: {Rate(paper, new SimulationOptions { Years = 8 }) / 1e6:0.0}M paths/s");
        Console.WriteLine(
            $"Time for ten times the paths: {10 * Rate(paper, WithTail, 300_000) / Rate(paper, WithTail, 3_000_000):0.0} times");
        Console.WriteLine(
            $"Time for ten times the cells: {Rate(Square(17), new(), 300_000) / Rate(Square(55), new(), 300_000):0.0} times");
        Console.WriteLine(
            $"Bytes allocated for each further path: {(Allocated(paper, 2 * Paths) - Allocated(paper, Paths)) / Paths:0.00}");
    }

    private static Valuation Value(Triangle triangle, Assumptions assumptions, int paths) =>
        Valuation.Of(triangle, assumptions, new SimulationOptions { Count = paths, Threads = 1 }).OrThrow();

    private static double Rate(Triangle triangle, Assumptions assumptions, int paths) =>
        paths / Measure.ProcessorSeconds(() => Value(triangle, assumptions, paths));

    private static double Rate(Triangle triangle, SimulationOptions options) =>
        options.Count / Measure.ProcessorSeconds(() => Valuation.Of(triangle, null, options with { Threads = 1 }).OrThrow());

    private static (double Alone, double Whole) PrintRates(Triangle triangle, Method method, NumPyBaseline numPy)
    {
        var projection = Value(triangle, WithTail, 0).Projection;
        var options = new SimulationOptions { Count = Paths, Threads = 1, Method = method };
        var model = MethodCatalogue.Standard[method].Fit(projection, options, default).OrThrow();
        double RateOf(Action work) => Paths / Measure.ProcessorSeconds(work, Rounds);
        var alone = RateOf(() => BlockRunner.Run(projection, options, 1, model.NewSampler, null, default));
        var whole = RateOf(() => Valuation.Of(triangle, WithTail, options).OrThrow());
        Console.WriteLine($"  {method.Name()}, with tail and moments by origin: {alone / 1e6:0.0}M, {numPy.Against(alone)}");
        Console.WriteLine($"    with quantiles and digest too: {whole / 1e6:0.0}M, {numPy.Against(whole)}");
        return (alone, whole);
    }

    private static double Allocated(Triangle triangle, int paths)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        Value(triangle, WithTail, paths);
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    // The floor is what the released digests demand: the same random numbers, drawn and thrown away, and the hash.
    private static void PrintCosts(Triangle triangle, double aloneRate, double wholeRate)
    {
        var (alone, whole) = (1e9 / aloneRate, 1e9 / wholeRate);
        var columns = triangle.Ages.Count - 1;
        var (stream, values) = (new RandomStream().Start(1), new double[PathBlock.Size]);
        var resampler = new Resampler(new double[(columns * (columns + 1) / 2) - 1], PathBlock.Size);
        var weights = new double[columns];
        var paths = Value(triangle, WithTail, Paths).Paths!;
        double PerPath(Action work) => 1e9 / Paths * Measure.ProcessorSeconds(work, Rounds);
        double PerPathInBlocks(int calls, Action<int> draw) => PerPath(() =>
        {
            for (var call = 0; call < Paths / PathBlock.Size * calls; call++)
            {
                draw(call % calls);
            }
        });

        var normals = PerPathInBlocks(columns + 1, _ => stream.Normals(values));
        var residuals = PerPathInBlocks(columns, column => resampler.AddWeighted(stream, weights.AsSpan(column), values));
        var hash = PerPath(() => paths.Digest());
        var quantiles = PerPath(() => PathSummary.Of(paths, threads: 1)) - hash;
        var random = normals + residuals;
        Console.WriteLine(
            $"    ns a path: {whole:0.0} = residuals {residuals:0.0} + normals {normals:0.0} + hash {hash:0.0} "
            + $"+ quantiles {quantiles:0.0} + the rest {whole - random - hash - quantiles:0.0}");
        Console.WriteLine(
            $"    floor: random numbers {random:0.0} ns, and the bootstrap takes {alone / random:0.0} times that; "
            + $"with the hash {random + hash:0.0} ns, and the whole takes {whole / (random + hash):0.0} times that");
    }

    private static Triangle Square(int size)
    {
        var random = new Random(size);
        return Triangle.FromCumulative(Enumerable.Range(0, size).Select(origin =>
        {
            var amount = 1000.0;
            return Enumerable.Range(1, size - origin).Select(age => amount *= 1 + (random.NextDouble() / age)).ToArray();
        }));
    }
}
