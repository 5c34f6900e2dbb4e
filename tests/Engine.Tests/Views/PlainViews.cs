using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Views;

/// <summary>One view's BE(I), and its CDR and payments on one path.</summary>
internal sealed record PlainYear(double BestEstimate, double Cdr, double Payments);

/// <summary>
/// The views, one path at a time. It writes out every origin's payments by calendar year, as they are expected today and as
/// <see cref="PlainActuary"/> expects them a year on, and then inflates, cedes and discounts each payment.
/// </summary>
internal sealed class PlainViews
{
    private const int Years = 40;

    private readonly PlainActuary actuary;
    private readonly Valuation wholeYears, unscaled, valuation;
    private readonly double factor = 1;

    public PlainViews(Triangle triangle, Assumptions assumptions)
    {
        var whole = assumptions with { NewestOriginShare = 1, Booked = null };
        actuary = new PlainActuary(triangle, whole);
        (wholeYears, valuation) = (triangle.Value(whole), triangle.Value(assumptions));
        unscaled = triangle.Value(assumptions with { Booked = null });
        if (assumptions.Booked is { Scaling: Scaling.Multiplicative } booked)
        {
            factor = booked.Reserve / unscaled.BestEstimate;
        }
    }

    private int LastAge => valuation.Factors.Count;

    public PlainYear Path(int path, ViewTerms terms, ViewKind view)
    {
        var after = actuary.AYearOn(path);
        List<OriginFlows> today = [], onPath = [];
        foreach (var (index, origin) in wholeYears.Reserves.Index())
        {
            var age = valuation.Triangle.LatestAge(index);
            var opening = Spread(origin.Reserve, wholeYears, age, origin.YearsPastLastAge, firstYear: 0);
            var closing = age < LastAge
                ? Spread(after.Reserves[index].Reserve, after, age + 1, elapsed: 0, firstYear: 1)
                : Spread(actuary.TailLeftToday(after.Reserves[index], index), after, age, origin.YearsPastLastAge, firstYear: 0);
            closing[0] += after.Reserves[index].Paid - origin.Paid;

            // A part year keeps a share of its reserve, and a larger share of each deviation.
            var isPartYear = unscaled.Reserves[index].Reserve != origin.Reserve;
            var mean = factor * (isPartYear ? unscaled.Reserves[index].Reserve / origin.Reserve : 1);
            var risk = factor * (isPartYear ? unscaled.Projection.Origins[index].RiskScale : 1);
            today.Add(new(origin.Origin, age < LastAge, [.. opening.Select(amount => mean * amount)]));
            onPath.Add(new(origin.Origin, age < LastAge, [.. opening.Zip(closing, (a, b) => (mean * a) + (risk * (b - a)))]));

            // What additive scaling adds is expected along the same pattern, at both ends.
            var added = valuation.Reserves[index].Reserve - (factor * unscaled.Reserves[index].Reserve);
            var shift = new OriginFlows(origin.Origin, false, Spread(added, wholeYears, age, origin.YearsPastLastAge, 0));
            today.Add(shift);
            onPath.Add(shift);
        }

        var curve = view is ViewKind.Discounted or ViewKind.NetDiscounted ? terms.Curve : null;
        double Value(double[] flows) => flows.Select((amount, year) => amount * (curve?.DiscountFactor(year + 0.5) ?? 1)).Sum();

        // The instalment of an origin past the last age is timed in the first year, but is not among that year's payments.
        var paid = Flows([.. onPath.Where(origin => origin.IsDeveloping)], terms, view)[0];
        var bestEstimate = Value(Flows(today, terms, view));
        return new(bestEstimate, bestEstimate - Value(Flows(onPath, terms, view)), Value([paid]));
    }

    private static double[] Flows(List<OriginFlows> origins, ViewTerms terms, ViewKind view)
    {
        double Share(OriginFlows origin) => terms.QuotaShares.GetValueOrDefault(origin.Label, terms.QuotaShare ?? 0);
        double Prices(int year) =>
            terms.Inflation is var (rate, lasting) ? Math.Pow(1 + rate, Math.Min(year + 0.5, lasting ?? Years)) : 1;
        double[] Sum(Func<OriginFlows, double> weight) => [.. Enumerable.Range(0, Years)
            .Select(year => Prices(year) * origins.Sum(origin => weight(origin) * origin.ByYear[year]))];

        var (gross, ceded) = (Sum(_ => 1), Sum(Share));
        foreach (var cover in terms.Covers)
        {
            var covered = Sum(origin => (1 - Share(origin)) * (cover.Origins?.GetValueOrDefault(origin.Label) ?? 1));
            double Layer(int years) =>
                Math.Clamp(cover.PaidSinceStart + covered.Take(years).Sum() - cover.Attachment, 0, cover.Limit);
            for (var year = 0; year < Years; year++)
            {
                ceded[year] += Layer(year + 1) - Layer(year);
            }
        }

        return view switch
        {
            ViewKind.Discounted => gross,
            ViewKind.Ceded => ceded,
            _ => [.. gross.Zip(ceded, (all, part) => all - part)],
        };
    }

    // The share of the ultimate that is paid by each year's end, with the tail in today's instalments.
    private double[] Spread(double reserve, Valuation pattern, int age, int elapsed, int firstYear)
    {
        List<double> paid = [1];
        foreach (var link in pattern.Factors.Skip(age))
        {
            paid.Add(paid[^1] * link);
        }

        var (atLastAge, grown) = (paid[^1], 1.0);
        foreach (var link in valuation.Tail.YearlyFactors)
        {
            grown *= link;
            paid.Add(atLastAge * (1 + ((pattern.Tail.Factor - 1) * (grown - 1) / (valuation.Tail.Factor - 1))));
        }

        var flows = new double[Years];
        for (var step = elapsed + 1; step < paid.Count; step++)
        {
            flows[firstYear + step - elapsed - 1] = reserve * (paid[step] - paid[step - 1]) / (paid[^1] - paid[elapsed]);
        }

        return flows;
    }

    private sealed record OriginFlows(string Label, bool IsDeveloping, double[] ByYear);
}
