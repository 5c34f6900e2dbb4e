using ReserveRisk.Engine;

namespace ReserveRisk.Benchmarks;

/// <summary>The simulation on one core, beside the NumPy baseline.</summary>
internal static class KernelBenchmark
{
    private const int Paths = 2_000_000;

    private static readonly Assumptions WithTail = new() { Tail = new FittedTail { Years = 2 } };

    public static void Run()
    {
        foreach (var name in new[] { "MW2008", "MW2014" })
        {
            var triangle = Measure.Triangle(name);
            var baseline = Measure.NumPyRate(name);
            var (alone, whole) = (KernelRate(triangle, Method.Recursive), Rate(triangle, WithTail, Paths));
            Console.WriteLine(
                $"{name}, with tail and moments by origin: {alone / 1e6:0.0}M paths/s, {alone / baseline:0.0} times NumPy's "
                + $"{baseline / 1e6:0.00}M; with quantiles and digest too, {whole / 1e6:0.0}M, {whole / baseline:0.0} times");
            PrintCosts(triangle, whole);

            var calibrated = KernelRate(triangle, Method.Calibrated);
            var summarised = Rate(triangle, new SimulationOptions { Count = Paths, Method = Method.Calibrated });
            Console.WriteLine(
                $"{name}, calibrated: {calibrated / 1e6:0.0}M paths/s, {calibrated / baseline:0.0} times NumPy's; "
                + $"with quantiles and digest too, {summarised / 1e6:0.0}M, {summarised / baseline:0.0} times");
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
        paths / Measure.Seconds(() => Value(triangle, assumptions, paths));

    private static double Rate(Triangle triangle, SimulationOptions options) =>
        options.Count / Measure.Seconds(() => Valuation.Of(triangle, null, options with { Threads = 1 }).OrThrow());

    private static double KernelRate(Triangle triangle, Method method)
    {
        var (projection, options) =
            (Value(triangle, WithTail, 0).Projection, new SimulationOptions { Count = Paths, Threads = 1 });
        var model = MethodCatalogue.Standard[method].Fit(projection, options, default).OrThrow();
        return Paths / Measure.Seconds(() => BlockRunner.Run(projection, options, 1, model.NewSampler, null, default));
    }

    private static double Allocated(Triangle triangle, int paths)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        Value(triangle, WithTail, paths);
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    // The same random numbers that a path needs, drawn and thrown away; and the summary of vectors already simulated.
    private static void PrintCosts(Triangle triangle, double wholeRate)
    {
        var columns = triangle.Ages.Count - 1;
        var (stream, values) = (new RandomStream().Start(1), new double[PathBlock.Size]);
        var resampler = new Resampler(new double[(columns * (columns + 1) / 2) - 1], PathBlock.Size);
        var weights = new double[columns];
        var paths = Value(triangle, WithTail, Paths).Paths!;
        double PerPath(int calls, Action<int> draw) => 1e9 / Paths * Measure.Seconds(() =>
        {
            for (var call = 0; call < Paths / PathBlock.Size * calls; call++)
            {
                draw(call % calls);
            }
        });

        var normals = PerPath(columns + 1, _ => stream.Normals(values));
        var residuals = PerPath(columns, column => resampler.AddWeighted(stream, weights.AsSpan(column), values));
        var summary = 1e9 / Paths * Measure.Seconds(() => PathSummary.Of(paths, threads: 1));
        var whole = 1e9 / wholeRate;
        Console.WriteLine(
            $"  ns a path: {whole:0.0} = residuals {residuals:0.0} + normals {normals:0.0} + quantiles and digest {summary:0.0} "
            + $"+ the rest {whole - residuals - normals - summary:0.0}");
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
