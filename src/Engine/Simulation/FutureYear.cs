namespace ReserveRisk.Engine;

/// <summary>The moments and quantiles of a simulated vector.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Sd">The standard deviation, dividing by the count less one.</param>
/// <param name="Quantiles">From 0.1% to 99.9%.</param>
public sealed record Spread(double Mean, double Sd, IReadOnlyList<Quantile> Quantiles);

/// <summary>One future year as seen from the valuation date, with the reserves set again at its end.</summary>
/// <param name="Year">Counted from 1.</param>
/// <param name="Mean">The mean of the year's CDR.</param>
/// <param name="Sd">Its standard deviation.</param>
/// <param name="Quantiles">Its quantiles.</param>
/// <param name="Scr">
/// Minus its 0.5% quantile, over all paths: not conditional on the years before. As in the first year, a gain that priors or
/// link rules expect is added back.
/// </param>
/// <param name="Payments">The year's payments.</param>
/// <param name="BestEstimateNext">The best estimate at the year's end.</param>
/// <param name="CumulativeCdr">The sum of the CDRs up to this year.</param>
/// <param name="Digest">See <see cref="SimulatedPaths.Digest"/>.</param>
public sealed record FutureYear(
    int Year, double Mean, double Sd, IReadOnlyList<Quantile> Quantiles, double Scr, Spread Payments, Spread BestEstimateNext,
    Spread CumulativeCdr, string Digest)
{
    /// <summary>Null if a later year overflows.</summary>
    internal static List<FutureYear>? Summarise(
        PathSummary first, IReadOnlyList<SimulatedPaths> years, bool canDrift, int? threads, CancellationToken cancellation)
    {
        List<FutureYear> summaries = [Of(1, first, Brief(first.Cdr))];
        double[] levels = [.. first.Cdr.Quantiles.Select(quantile => quantile.Level)];
        var running = years.Count > 1 ? years[0].Cdr.ToArray() : [];
        foreach (var paths in years.Skip(1))
        {
            cancellation.ThrowIfCancellationRequested();
            Add(paths.Cdr.Span, running);
            if (PathSummary.Of(paths, threads).Value is not { } summary
                || SampleMoments.Of(running) is not { IsFinite: true } moments)
            {
                return null;
            }

            var quantiles =
                levels.Zip(new OrderStatistics(running, moments).Quantiles(levels), (p, value) => new Quantile(p, value));
            var cumulative = new Spread(moments.Mean, moments.Sd, [.. quantiles]);
            summaries.Add(Of(summaries.Count + 1, canDrift ? summary.WithoutExpectedGain() : summary, cumulative));
        }

        return summaries;
    }

    private static void Add(ReadOnlySpan<double> values, Span<double> totals)
    {
        for (var path = 0; path < totals.Length; path++)
        {
            totals[path] += values[path];
        }
    }

    private static Spread Brief(Distribution values) => new(values.Mean, values.Sd, values.Quantiles);

    private static FutureYear Of(int year, PathSummary summary, Spread cumulative) => new(
        year, summary.Cdr.Mean, summary.Cdr.Sd, summary.Cdr.Quantiles, summary.Scr, Brief(summary.Payments),
        Brief(summary.BestEstimateNext), cumulative, summary.Digest);
}
