using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Lines;

/// <summary>Cuts a line's earlier triangles for pooled variances, or shows what pooling them would gain.</summary>
/// <param name="data">The line's claims.</param>
/// <param name="latest">Its triangle at the valuation date.</param>
internal sealed class Pooling(ClaimsData data, DatedTriangle latest)
{
    private const int MonthsInQuarter = 3, QuartersInYear = 4;

    private readonly Dictionary<int, DatedTriangle?> byQuartersBack = new() { [0] = latest };

    /// <summary>The assumptions with the earlier triangles, each under the stored exclusions as their dates fall in it.</summary>
    public Outcome<Assumptions> AddTo(Assumptions assumptions, IReadOnlyList<Exclusion> exclusions)
    {
        if (Obstacle() is { } obstacle)
        {
            return Outcome.Refused<Assumptions>(Notice.Error(
                "pooling-impossible", $"The variances cannot be pooled. {obstacle}, or use the latest variances."));
        }

        var missing = Enumerable.Range(1, QuartersInYear - 1).Where(back => At(back) is null).Select(back => $"{DateOf(back):O}");
        return Outcome.Of(
            assumptions with { PooledWith = Before(0, exclusions) },
            NamedNotices.IfAny(
                Notice.Warning("pooling-partial", "The data gives no triangle at some dates, so fewer than four are pooled."),
                missing));
    }

    /// <summary>The earlier triangles of a result, with the links that it left out of each.</summary>
    public IReadOnlyList<EarlierTriangle> AsIn(IReadOnlyList<VarianceEstimate> estimates) =>
    [
        .. Before(0, []).Join(
            estimates,
            earlier => earlier.Label,
            estimate => estimate.Label,
            (earlier, estimate) => earlier with { ExcludedLinks = estimate.LinksLeftOut }),
    ];

    /// <summary>
    /// Values the last four quarter-ends both ways, by the chain ladder's closed form. There is no notice if the line cannot
    /// pool, or has too little history to tell.
    /// </summary>
    public IEnumerable<Notice> Gain(LineAssumptions stored, LineBasis basis)
    {
        if (Obstacle() is not null)
        {
            return [];
        }

        List<(double Latest, double Pooled)> errors = [];
        var chainLadder = stored with { BornhuetterFerguson = null };
        for (var back = 0; back < QuartersInYear; back++)
        {
            if (At(back) is not { } dated || chainLadder.For(dated, basis).Value is not { } assumptions)
            {
                continue;
            }

            var pooling = assumptions with { PooledWith = Before(back, stored.Exclusions) };
            if (RelativeError(dated, assumptions) is { } alone && RelativeError(dated, pooling) is { } pooled)
            {
                errors.Add((alone, pooled));
            }
            else if (back == 0)
            {
                return [];
            }
        }

        if (errors.Count < 2)
        {
            return [];
        }

        static string Range(IEnumerable<double> shares) => $"{Figures.Percent(shares.Min())} to {Figures.Percent(shares.Max())}";
        return [Notice.Info(
            "pooling-available",
            $"At the last {errors.Count} dates on which the origins were regrouped, the one-year error ran from "
            + $"{Range(errors.Select(error => error.Latest))} of the reserve. With pooled variances it would have run from "
            + $"{Range(errors.Select(error => error.Pooled))}, and would now be {Figures.Percent(errors[0].Pooled)} in place of "
            + $"{Figures.Percent(errors[0].Latest)}. To use them, set the line's variances to pooled.")];
    }

    private static double? RelativeError(DatedTriangle dated, Assumptions assumptions) =>
        Valuation.Of(dated.Triangle, assumptions, new SimulationOptions { Count = 0 }).Value is { BestEstimate: > 0 } valuation
            ? valuation.ClosedForm.Total.Prediction / valuation.BestEstimate
            : null;

    private string? Obstacle()
    {
        if (data.OriginMonths == 12)
        {
            return "Annual origins are at other ages at each quarter-end. Give quarterly or monthly origins";
        }

        if (latest.ValuationDate is null)
        {
            return "The origins have no dates. Give the date of the last diagonal";
        }

        return Before(0, []).Count == 0
            ? "The data has no diagonal 3, 6 or 9 months before the valuation date. Give quarterly or monthly valuations"
            : null;
    }

    private List<EarlierTriangle> Before(int quartersBack, IReadOnlyList<Exclusion> exclusions) =>
    [
        .. Enumerable.Range(quartersBack + 1, QuartersInYear - 1).Select(At).OfType<DatedTriangle>().Select(dated =>
            new EarlierTriangle($"{dated.ValuationDate:O}", dated.Triangle)
            {
                ExcludedLinks = [.. exclusions.SelectMany(exclusion => exclusion.Links(dated)).Distinct()],
                Paid = dated.Paid?.Triangle,
            }),
    ];

    private DateOnly DateOf(int quartersBack) =>
        (Month.Of(latest.ValuationDate!.Value) - (MonthsInQuarter * quartersBack)).LastDay;

    private DatedTriangle? At(int quartersBack)
    {
        if (!byQuartersBack.TryGetValue(quartersBack, out var dated))
        {
            var measure = latest.Paid is null ? Measure.Paid : Measure.Incurred;
            dated = byQuartersBack[quartersBack] = QuarterEnd.TriangleAt(data, DateOf(quartersBack), measure).Value;
        }

        return dated;
    }
}
