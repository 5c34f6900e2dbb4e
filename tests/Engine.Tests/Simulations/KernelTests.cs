using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ReserveRisk.Engine.Tests.Simulations;

/// <summary>The vectorised kernel against <see cref="PlainBootstrap"/>.</summary>
public class KernelTests
{
    [Fact]
    public void Given_the_same_random_numbers_every_path_and_every_origin_agrees() =>
        Examples.Random.Holds(count: 12, property: triangle =>
    {
        const int Paths = 203;
        var valuation =
            triangle.Value(new() { Tail = new GivenTail(1.1, 0.02, 3) }, new SimulationOptions { Count = Paths, Seed = 5 });
        var plain = new PlainBootstrap(triangle, 1.1, tailYears: 3);

        // The sampler's layout: stream 0 is the tail's, 1 the residuals' by column, and 2 the process error's by column.
        var block = StreamKey.Of(5, "").For(0);
        var tails = Normals(block.For(0));
        var normals = valuation.Factors.Select((_, j) => Normals(block.For(2).For(j))).ToArray();
        var residuals = valuation.Factors
            .Select((_, j) => Residuals(block.For(1).For(j), plain.Residuals, triangle.Origins.Count - 1 - j)).ToArray();
        var paths = Enumerable.Range(0, Paths).Select(path => plain.Path(
            (i, j) => residuals[j][i][path],
            j => normals[j][path],
            1.1 + (0.02 * tails[path]))).ToList();

        var rounding = 1e-11 * valuation.BestEstimate;
        Near.Equal(paths.Select(path => path.CdrByOrigin.Sum()), valuation.Paths!.Cdr.ToArray(), 0, rounding);
        Near.Equal(paths.Select(path => path.Payments), valuation.Paths.Payments.ToArray(), 0, rounding);
        Near.Equal(paths.Select(path => path.BestEstimateNext), valuation.Paths.BestEstimateNext.ToArray(), 0, rounding);
        Assert.All(valuation.Simulation!.ByOrigin, (origin, i) =>
        {
            var (mean, sd) = paths.Select(path => path.CdrByOrigin[i]).MeanStandardDeviation();
            Near.Equal([mean, sd], [origin.Mean, origin.Sd], 0, rounding);
        });
    });

    // One freak ratio skews the pool. Normal draws in place of residuals would miss the skew, and fail by a wide margin.
    [Theory]
    [InlineData(ErrorSources.All)]
    [InlineData(ErrorSources.Estimation)]
    public void With_another_generator_the_distribution_is_the_same(ErrorSources errors)
    {
        var triangle = Examples.Of("900 1900 2100 2150", "90 130 160 163", "100 140 158", "110 900", "400");
        var plain = new PlainBootstrap(triangle, 1);
        var random = new Random(1);
        double[] expected = [.. Enumerable.Range(0, 20_000).Select(_ => plain.Path(
            (_, _) => plain.Residuals[random.Next(plain.Residuals.Length)],
            _ => errors == ErrorSources.All ? Normal.Sample(random, 0, 1) : 0,
            1).CdrByOrigin.Sum()).Order()];
        double[] actual = [.. triangle.Value(null, new SimulationOptions { Errors = errors }).Paths!.Cdr.ToArray().Order()];

        // Kolmogorov and Smirnov's test at the 0.1% level.
        var distance = expected.Select((value, rank) =>
            Math.Abs(SortedArrayStatistics.EmpiricalCDF(actual, value) - ((rank + 0.5) / expected.Length))).Max();
        Assert.InRange(distance, 0, 1.95 * Math.Sqrt((1.0 / expected.Length) + (1.0 / actual.Length)));
    }

    internal static double[] Normals(StreamKey key)
    {
        var normals = new double[PathBlock.Size];
        new RandomStream().Start(key.Value).Normals(normals);
        return normals;
    }

    // The draws do not depend on the weights, so a weight of 1 among zeros shows its own.
    internal static double[][] Residuals(StreamKey key, double[] pool, int count) => [.. Enumerable.Range(0, count).Select(i =>
    {
        var draws = new double[PathBlock.Size];
        double[] weights = [.. Enumerable.Range(0, count).Select(n => n == i ? 1.0 : 0)];
        new Resampler(pool, draws.Length).AddWeighted(new RandomStream().Start(key.Value), weights, draws);
        return draws;
    })];
}
