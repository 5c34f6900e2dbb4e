using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>The risk figures of three simulated vectors, whichever method or aggregation made them.</summary>
public record PathSummary
{
    internal const double ScrLevel = 0.005;

    private static readonly double[] Levels = [0.001, ScrLevel, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999];

    /// <summary>The number of paths.</summary>
    public required int Count { get; init; }

    /// <summary>See <see cref="SimulatedPaths.Digest"/>.</summary>
    public required string Digest { get; init; }

    /// <summary>Minus the 0.5% quantile of the CDR, undiscounted, plus any <see cref="GainAddedBack"/>.</summary>
    public required double Scr { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Scr"/>.</summary>
    public required double ScrStandardError { get; init; }

    /// <summary>
    /// The gain that priors or link rules make the paths expect. It must not lower the capital, so it has been added to the SCR
    /// and to the expected shortfall. It is in no vector.
    /// </summary>
    public double GainAddedBack { get; init; }

    /// <summary>The mean loss on the worst 0.5% of the paths, plus any <see cref="GainAddedBack"/>.</summary>
    public required double ExpectedShortfall { get; init; }

    /// <summary>The claims development result; a loss is negative.</summary>
    public required Distribution Cdr { get; init; }

    /// <summary>The year's payments.</summary>
    public required Distribution Payments { get; init; }

    /// <summary>BE(I+1).</summary>
    public required Distribution BestEstimateNext { get; init; }

    /// <summary>Summarises at least one path. Refuses vectors that hold an infinity or a NaN.</summary>
    /// <param name="paths">Three vectors of one length.</param>
    /// <param name="threads">The most threads to use; it changes no result.</param>
    public static Outcome<PathSummary> Of(SimulatedPaths paths, int? threads = null)
    {
        using var digest = new PathDigest();
        return Of(paths, digest, threads);
    }

    /// <summary>The same, with a digest that may have been begun while the paths were drawn.</summary>
    internal static Outcome<PathSummary> Of(SimulatedPaths paths, PathDigest begun, int? threads)
    {
        var count = paths.Cdr.Length;
        ArgumentOutOfRangeException.ThrowIfZero(count);

        var around = LevelsAroundScr(count);
        var digest = "";
        (Distribution Distribution, double[] Extra)? cdr = null, payments = null, next = null;
        Parallel.Invoke(
            new ParallelOptions { MaxDegreeOfParallelism = threads ?? -1 },
            () => digest = begun.Finish(paths),
            () => cdr = Describe(paths.Cdr, around),
            () => payments = Describe(paths.Payments, []),
            () => next = Describe(paths.BestEstimateNext, []));
        if (cdr is not var (distribution, quantiles) || payments is null || next is null)
        {
            return Outcome.Refused<PathSummary>(Overflow.Notice);
        }

        return Outcome.Of(new PathSummary
        {
            Count = count,
            Digest = digest,
            Scr = 0 - quantiles[1],
            ScrStandardError = ScrError(count, around, quantiles),
            ExpectedShortfall = 0 - MeanUpTo(paths.Cdr.Span, quantiles[1]),
            Cdr = distribution,
            Payments = payments.Value.Distribution,
            BestEstimateNext = next.Value.Distribution,
        });
    }

    /// <summary>The SCR of some finite CDRs, such as the first of a longer simulation, and its Monte Carlo error.</summary>
    public static (double Scr, double StandardError) ScrOf(ReadOnlyMemory<double> cdr)
    {
        ArgumentOutOfRangeException.ThrowIfZero(cdr.Length);
        var around = LevelsAroundScr(cdr.Length);
        var quantiles = new OrderStatistics(cdr, SampleMoments.Of(cdr.Span)).Quantiles(around);
        return (0 - quantiles[1], ScrError(cdr.Length, around, quantiles));
    }

    internal PathSummary AddingBack(double gain) =>
        this with { GainAddedBack = gain, Scr = Scr + gain, ExpectedShortfall = ExpectedShortfall + gain };

    /// <summary>An expected loss stays in the SCR, and an expected gain is taken out of it.</summary>
    internal PathSummary WithoutExpectedGain() => AddingBack(Math.Max(0, Cdr.Mean));

    // The number of paths below the true quantile is binomial. The quantiles two of its standard deviations to either
    // side span four standard errors of the SCR, whatever the distribution's shape.
    internal static double[] LevelsAroundScr(int count) =>
        [Math.Max(0, ScrLevel - (2 * RankError(count))), ScrLevel, Math.Min(1, ScrLevel + (2 * RankError(count)))];

    private static double RankError(int count) => Math.Sqrt(ScrLevel * (1 - ScrLevel) / count);

    internal static double ScrError(int count, double[] around, double[] quantiles) =>
        (quantiles[2] - quantiles[0]) / (around[2] - around[0]) * RankError(count);

    private static (Distribution, double[])? Describe(ReadOnlyMemory<double> values, double[] extraLevels)
    {
        var moments = SampleMoments.Of(values.Span);
        if (!moments.IsFinite)
        {
            return null;
        }

        var order = new OrderStatistics(values, moments);
        var quantiles = order.Quantiles([.. Levels, .. extraLevels]);
        Quantile[] table = [.. Levels.Select((level, n) => new Quantile(level, quantiles[n]))];
        return (new Distribution(moments.Mean, moments.Sd, moments.SdStandardError, table, order.Histogram()),
            quantiles[Levels.Length..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanUpTo(ReadOnlySpan<double> values, double limit)
    {
        var (sum, count) = (0.0, 0);
        foreach (var value in values)
        {
            if (value <= limit)
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }
}
