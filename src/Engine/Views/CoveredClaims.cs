namespace ReserveRisk.Engine;

/// <summary>The claims that a cover applies to, and what it recovers of them.</summary>
/// <param name="Outgo">Undiscounted, and net of quota shares.</param>
/// <param name="CashFlows">Today's expected payments, by future year.</param>
/// <param name="KeptBack">The part of the first year's that the paths keep in BE(I+1), such as a tail's instalment.</param>
internal sealed record CoveredClaims(Outgo Outgo, IReadOnlyList<double> CashFlows, double KeptBack)
{
    public static CoveredClaims Of(Valuation valuation, RealisedYear? year, Weighting weighting, Outgo outgo)
    {
        var flows = Engine.CashFlows.Of(valuation, weighting.ByOrigin);
        var (model, factor) = (valuation.Projection.Payments ?? valuation.Projection, valuation.Projection.Rescaling.Factor);
        var lastAge = model.Fit.Columns.Count;
        var developing = model.Origins.Zip(weighting.ByOrigin, (origin, weight) =>
            new OriginReserve(origin.Label, Paid: 0, origin.Age < lastAge ? weight * factor * origin.Reserve : 0, Ultimate: 0));
        double[] factors = [.. model.Fit.Columns.Select(column => column.Factor), .. model.Tail.YearlyFactors];
        var simulated = Engine.CashFlows.Of([.. developing], factors, lastAge, model.Origins[^1].Age)[0];
        var replaced = factor * (year?.Cash ?? year?.Projected)?.Instalments(weighting) ?? 0;
        return new CoveredClaims(outgo, flows, flows[0] - simulated - replaced);
    }

    /// <summary>With the expected payments at the prices of their years, as the vectors already are.</summary>
    public CoveredClaims Inflated(ExtraInflation? inflation)
    {
        if (inflation?.Against(null) is not { } prices)
        {
            return this;
        }

        var flows = CashFlows.Select((amount, year) => amount * prices.DiscountFactor(year + 0.5));
        return new CoveredClaims(Outgo, [.. flows], KeptBack * prices.DiscountFactor(0.5));
    }

    /// <summary>These claims and another line's, whose vectors are already converted and in the same order.</summary>
    public CoveredClaims Plus(CoveredClaims line, Outgo placed, double conversion)
    {
        var flows = Enumerable.Range(0, Math.Max(CashFlows.Count, line.CashFlows.Count))
            .Select(year => CashFlows.ElementAtOrDefault(year) + (conversion * line.CashFlows.ElementAtOrDefault(year)));
        return new CoveredClaims(Outgo.Plus(placed), [.. flows], KeptBack + (conversion * line.KeptBack));
    }

    /// <summary>What the cover has yet to pay. It pays in cash once the claims paid pass its attachment.</summary>
    public Outgo Recoveries(AdverseCover cover)
    {
        var (recovered, expected) = (cover.Recovery(0), cover.Recovery(Outgo.BestEstimate));
        var (cdr, payments) = (new double[Outgo.Count], new double[Outgo.Count]);
        var claimsCdr = Outgo.Paths.Cdr.Span;
        var claimsPaid = Outgo.Paths.Payments.Span;
        for (var path = 0; path < cdr.Length; path++)
        {
            cdr[path] = expected - cover.Recovery(Outgo.BestEstimate - claimsCdr[path]);
            payments[path] = cover.Recovery(claimsPaid[path]) - recovered;
        }

        return Outgo.Of(expected - recovered, cdr, payments);
    }

    /// <summary>
    /// What discounting takes off the recoveries. They are the last claims to be paid, so it takes more off them than off the
    /// claims as a whole. To time them, each path's BE(I+1) is spread over the later years in today's proportions.
    /// </summary>
    public Outgo DiscountOnRecoveries(AdverseCover cover, SpotCurve curve)
    {
        var paidBy = SharesPaidInLaterYears();
        var discounts = Timing.Discounts(curve, paidBy.Length + 1);
        double Discount(double firstYear, double later)
        {
            var recovered = cover.Recovery(firstYear);
            var discount = discounts[0] * (recovered - cover.Recovery(0));
            for (var year = 0; year < paidBy.Length; year++)
            {
                var byYearEnd = cover.Recovery(firstYear + (later * paidBy[year]));
                discount += discounts[year + 1] * (byYearEnd - recovered);
                recovered = byYearEnd;
            }

            return discount;
        }

        var opening = Discount(CashFlows[0], Outgo.BestEstimate - CashFlows[0]);
        var (cdr, payments) = (new double[Outgo.Count], new double[Outgo.Count]);
        var claimsPaid = Outgo.Paths.Payments.Span;
        var closing = Outgo.Paths.BestEstimateNext.Span;
        for (var path = 0; path < cdr.Length; path++)
        {
            cdr[path] = opening - Discount(claimsPaid[path] + KeptBack, closing[path] - KeptBack);
            payments[path] = discounts[0] * (cover.Recovery(claimsPaid[path]) - cover.Recovery(0));
        }

        return Outgo.Of(opening, cdr, payments);
    }

    // Cumulative, from the second year on, and ending at 1. With no later payment expected, all falls in the second year.
    private double[] SharesPaidInLaterYears()
    {
        var later = CashFlows.Skip(1).ToArray();
        var whole = later.Sum();
        return whole == 0 ? [1] : [.. later.Select((_, year) => later.Take(year + 1).Sum() / whole)];
    }
}
