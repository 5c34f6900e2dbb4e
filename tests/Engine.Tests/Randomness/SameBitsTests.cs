using System.Numerics;

namespace ReserveRisk.Engine.Tests.Randomness;

/// <summary>Whichever loops this processor runs, their draws are to the bit those of one path at a time.</summary>
public class SameBitsTests
{
    // Either side of each size at which a look-up changes its instructions.
    public static TheoryData<int> PoolSizes => [1, 2, 35, 64, 65, 128, 129, 192, 193, 255, 256];

    // Seven weights take a pass of four, one of two and one of one, and each pass carries on from the last one's words.
    [Theory]
    [MemberData(nameof(PoolSizes))]
    public void Resampled_sums_are_those_of_plain_look_ups(int size)
    {
        const int Paths = 1024;
        var random = new Random(size);
        double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        var (pool, w, totals) = (Noise(size), Noise(7), Noise(Paths));
        var words = new ulong[w.Length * Paths / 4];
        new RandomStream().Start(5).Words(words);
        var draws = words
            .SelectMany(word => new[] { (uint)word, (uint)(word >> 32) })
            .SelectMany(fraction => new[] { fraction, fraction * (uint)size })
            .Select(fraction => pool[((fraction >> 8) * size) >> 24])
            .ToArray();
        var expected = totals.Select((total, path) =>
        {
            var four = draws.AsSpan(4 * path, 4);
            var (two, one) = ((4 * Paths) + (2 * path), (6 * Paths) + path);
            total += (w[0] * four[0]) + (w[1] * four[1]) + ((w[2] * four[2]) + (w[3] * four[3]));
            total += (w[4] * draws[two]) + (w[5] * draws[two + 1]);
            return total + (w[6] * draws[one]);
        }).ToArray();

        new Resampler(pool, Paths).AddWeighted(new RandomStream().Start(5), w, totals);

        Assert.Equal(expected, totals);
    }

    [Theory]
    [InlineData(16, 1.0)]
    [InlineData(64, 0.0)]
    [InlineData(1 << 16, 12345.678)]
    public void Normals_are_those_of_the_portable_functions(int count, double sd)
    {
        static double Uniform(ulong word) => ((word >> 12) + 0.5) / (1L << 52);
        var (words, expected, normals) = (new ulong[count], new double[count], new double[count]);
        new RandomStream().Start(9).Words(words);
        for (var (first, second) = (0, count / 2); second < count; first++, second++)
        {
            var radius = Math.Sqrt(PortableMath.Log(Uniform(words[first])) * -2) * sd;
            var sine = PortableMath.Sin(Vector.Create((Uniform(words[second]) - 0.5) * (Math.PI / 2)))[0];
            var side = words[second] % 2 == 0 ? 1 : -1;
            expected[first] = side * radius * (1 - (2 * (sine * sine)));
            expected[second] = radius * (2 * sine) * Math.Sqrt(1 - (sine * sine));
        }

        new RandomStream().Start(9).Normals(normals, sd);

        Assert.Equal(expected.Select(BitConverter.DoubleToInt64Bits), normals.Select(BitConverter.DoubleToInt64Bits));
    }

    // Long enough for huge pages and for many batches, and ending inside a block.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_digest_taken_while_drawing_is_that_of_the_finished_vectors(int threads)
    {
        var triangle = Triangle.FromCumulative([[10, 20, 25, 27, 28], [11, 23, 27, 30], [12, 22, 28], [13, 27], [14]]);
        var options = new SimulationOptions { Count = 600_001, Threads = threads };

        var valuation = Valuation.Of(triangle, null, options, cancellation: TestContext.Current.CancellationToken).OrThrow();

        Assert.Equal(valuation.Paths!.Digest(), valuation.Simulation!.Digest);
    }
}
