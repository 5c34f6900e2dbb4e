namespace ReserveRisk.Engine;

/// <summary>The first year's CDR and payments of some part of a line, path by path.</summary>
internal sealed record Weighed(double[] Cdr, double[] Payments)
{
    public Weighed Times(double factor) =>
        new(Array.ConvertAll(Cdr, cdr => factor * cdr), Array.ConvertAll(Payments, paid => factor * paid));
}

/// <summary>
/// Draws a line's official paths a second time, from the same random numbers, to measure parts of them. A valuation that asks
/// for no view pays nothing for this.
/// </summary>
internal static class Weighing
{
    // Two kernels that draw the same numbers round differently, by about 1e-15 of the amounts.
    private const double Rounding = 1e-9;

    /// <summary>One part for each weighting, or a refusal if the method's paths cannot be taken apart by origin.</summary>
    /// <param name="valuation">The line.</param>
    /// <param name="year">A real year, to be weighed in place of the paths; the valuation then has none.</param>
    /// <param name="curve">For the weightings that are discounts.</param>
    /// <param name="weightings">The parts that are wanted.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Outcome<IReadOnlyList<Outgo>> Of(
        Valuation valuation, RealisedYear? year, SpotCurve? curve, IReadOnlyList<Weighting> weightings,
        CancellationToken cancellation)
    {
        var whole = new Weighting([.. valuation.Reserves.Select(_ => 1.0)]);
        Weighed[] DrawOn(Projection projection, Weighting[] wanted)
        {
            var realised = projection == valuation.Projection ? year?.Projected : year?.Cash;
            return realised?.Weigh(curve, wanted) ?? Draw(projection, valuation.Options, curve, wanted, cancellation);
        }

        var parts = valuation.Projection.Payments is null
            ? DrawOn(valuation.Projection, [.. weightings, whole])
            : IncurredWeighing.Of(valuation.Projection, curve, [.. weightings, whole], DrawOn);

        // What additive scaling adds is in each best estimate, at both ends alike, and so in no CDR.
        var factor = valuation.Projection.Rescaling.Factor;
        parts = factor == 1 ? parts : Array.ConvertAll(parts, part => part.Times(factor));
        if (valuation.Paths is { } official && !AddsUpTo(parts[^1], official, valuation))
        {
            return Outcome.Refused<IReadOnlyList<Outgo>>(Notice.Error(
                "method-cannot-honour",
                $"The {valuation.Options.Method.Name()} method's paths cannot be taken apart by origin on these assumptions, so "
                + "they cannot be discounted or reinsured. Use another method, or change the assumptions."));
        }

        return Outcome.Of<IReadOnlyList<Outgo>>([.. weightings.Zip(parts, (weighting, part) =>
            Outgo.Of(BestEstimate(valuation, curve, weighting), part.Cdr, part.Payments))]);
    }

    private static Weighed[] Draw(
        Projection projection, SimulationOptions given, SpotCurve? curve, Weighting[] weightings, CancellationToken cancellation)
    {
        var options = given with { Years = 1 };
        var parts = Array.ConvertAll(weightings, _ => new Weighed(new double[options.Count], new double[options.Count]));
        if (options.Count == 0)
        {
            return parts;
        }

        var model = MethodCatalogue.Standard[options.Method].Fit(projection, options, cancellation).OrThrow();
        var timing = curve is null ? null : new Timing(projection, curve);
        var key = StreamKey.Of(options.Seed, options.Line);
        var blocks = (options.Count + PathBlock.Size - 1) / PathBlock.Size;
        var threads = Math.Min(Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount), blocks);
        Parallel.For(0, threads, thread =>
        {
            var sampler = (model.NewSamplerByOrigin ?? model.NewSampler)();
            var weigher = new PathWeigher(projection, timing, weightings);
            var block = new PathBlock(projection.Origins.Count, years: 1) { Weigher = weigher };
            for (var number = thread; number < blocks && !cancellation.IsCancellationRequested; number += threads)
            {
                var first = number * PathBlock.Size;
                block.Reset(key.For(number), Math.Min(PathBlock.Size, options.Count - first));
                sampler(block);
                weigher.MoveTo(parts, first, block.Count);
            }
        });
        cancellation.ThrowIfCancellationRequested();
        return parts;
    }

    private static double BestEstimate(Valuation valuation, SpotCurve? curve, Weighting weighting)
    {
        if (!weighting.IsDiscount)
        {
            return valuation.Reserves.Zip(weighting.ByOrigin, (origin, weight) => weight * origin.Reserve).Sum();
        }

        var flows = CashFlows.Of(valuation, weighting.ByOrigin);
        return flows.Zip(Timing.Discounts(curve!, flows.Count), (amount, discount) => amount * discount).Sum();
    }

    // A sampler that went round the weigher, or whose paths were changed after it, would otherwise give a plausible wrong view.
    private static bool AddsUpTo(Weighed whole, SimulatedPaths official, Valuation valuation)
    {
        var size = valuation.Reserves.Sum(origin => Math.Abs(origin.Ultimate));
        var cdr = official.Cdr.Span;
        var payments = official.Payments.Span;
        for (var path = 0; path < cdr.Length; path++)
        {
            var gap = Math.Abs(whole.Cdr[path] - cdr[path]) + Math.Abs(whole.Payments[path] - payments[path]);
            if (!(gap <= Rounding * (size + Math.Abs(cdr[path]))))
            {
                return false;
            }
        }

        return true;
    }
}
