namespace ReserveRisk.Engine;

/// <summary>What a year really brought, to set against the simulated distribution. A loss is negative.</summary>
/// <param name="Cdr">BE(I) − payments − BE(I+1), which is the sum of the two parts.</param>
/// <param name="Payments">The year's payments.</param>
/// <param name="BestEstimateNext">BE(I+1) of the same origins, on the same assumptions.</param>
/// <param name="FromPayments">The payments expected less those made.</param>
/// <param name="FromRereserving">The closing reserve expected less the one set.</param>
/// <param name="CdrByOrigin">In the order of <see cref="Valuation.Reserves"/>.</param>
public sealed record RealisedYear(
    double Cdr, double Payments, double BestEstimateNext, double FromPayments, double FromRereserving,
    IReadOnlyList<double> CdrByOrigin)
{
    /// <summary>
    /// What was paid past the last age of a line that has no tail. The model said that it could not happen, and it is not in
    /// <see cref="Cdr"/>. Where the line has a tail, such payments are counted against it instead.
    /// </summary>
    public double PaymentsPastLastAge { get; init; }

    /// <summary>The year by origin, for its other views; null unless a valuation gave it.</summary>
    internal RealisedTriangle? Projected { get; private init; }

    /// <summary>The same of the payments, where incurred claims are projected.</summary>
    internal RealisedTriangle? Cash { get; private init; }

    internal static Outcome<RealisedYear> Of(
        Projection opening, IReadOnlyDictionary<string, double> amounts, IReadOnlyDictionary<string, double>? paidAmounts) =>
        InCash(opening, amounts, paidAmounts).Then(year => Outcome.Of(opening.Rescaling.Apply(year)));

    /// <summary>On incurred claims the CDR is the fall in their ultimate, and the payments are the paid triangle's.</summary>
    private static Outcome<RealisedYear> InCash(
        Projection opening, IReadOnlyDictionary<string, double> amounts, IReadOnlyDictionary<string, double>? paidAmounts)
    {
        if (opening.Payments is not { } payments)
        {
            return Of(opening, amounts);
        }

        if (paidAmounts is null)
        {
            return Outcome.Refused<RealisedYear>(Notice.Error(
                "payments-unusable", "A year of incurred claims needs its payments too. Give the paid amounts a year on."));
        }

        return Of(opening, amounts).Then(incurred => IncurredProjection.OfPayments(Of(payments, paidAmounts)).Then(paid =>
            Outcome.Of(incurred with
            {
                Payments = paid.Payments,
                BestEstimateNext = opening.BestEstimate - paid.Payments - incurred.Cdr,
                FromPayments = paid.FromPayments,
                FromRereserving = incurred.Cdr - paid.FromPayments,
                Cash = paid.Projected,
            })));
    }

    private static Outcome<RealisedYear> Of(Projection opening, IReadOnlyDictionary<string, double> amounts)
    {
        if (amounts.Values.Any(amount => !(Math.Abs(amount) <= Triangle.MaxAmount)))
        {
            throw new ArgumentException("Amounts must be numbers no larger than 1e18.", nameof(amounts));
        }

        var triangle = opening.Fit.Triangle;
        var rows = triangle.Origins.Select((label, origin) => triangle.LatestAge(origin) == triangle.Ages.Count - 1
            ? triangle.Row(origin)
            : triangle.Row(origin).Append(amounts.TryGetValue(label, out var amount) ? amount : null));
        var next = Triangle.FromCells(rows, triangle.Origins, triangle.Ages, triangle.Prior).AgedAs(triangle);
        var aYearOn = opening.Assumptions with
        {
            NewestOriginShare = 1,
            Paid = null,
            SelectedFactors = FactorSelection.AYearOn(opening, next),
        };
        return Reserving.Project(next, aYearOn).Then(closing => Between(opening, closing, amounts));
    }

    private static Outcome<RealisedYear> Between(
        Projection opening, Projection closing, IReadOnlyDictionary<string, double> amounts)
    {
        List<OriginYear> origins = [];
        foreach (var (before, after) in opening.Origins.Zip(closing.Origins))
        {
            double? paid = amounts.TryGetValue(before.Label, out var amount) ? amount - before.Paid : null;
            origins.Add(before.Age == opening.Fit.Columns.Count
                ? InTail(before, after, opening.Tail, closing.Tail, paid)
                : Developing(before, after, opening));
        }

        double[] cdrs = [.. opening.Origins.Zip(origins, (before, year) => before.ToDevelop - year.Paid - year.Reserve)];
        var payments = origins.Sum(year => year.Paid);
        var cdr = cdrs.Sum();
        var fromPayments = opening.ExpectedPayments + origins.Sum(year => year.Instalment) - payments;
        if (!double.IsFinite(cdr))
        {
            return Outcome.Refused<RealisedYear>(Overflow.Notice);
        }

        var closingReserve = origins.Sum(year => year.Reserve);
        return Outcome.Of(new RealisedYear(cdr, payments, closingReserve, fromPayments, cdr - fromPayments, cdrs)
        {
            PaymentsPastLastAge = origins.Sum(year => year.Uncounted),
            Projected = new(opening, closing, origins),
        });
    }

    // A part year is scaled as it was in the paths. An origin that carried no risk still counts what it came to cost.
    private static OriginYear Developing(ProjectedOrigin before, ProjectedOrigin after, Projection opening)
    {
        var paid = after.Paid - before.Paid;
        if (before.Base <= 0)
        {
            var share = ReferenceEquals(before, opening.Origins[^1]) ? opening.Assumptions.NewestOriginShare : 1;
            return new OriginYear(share * paid, share * after.Reserve) { RiskScale = share };
        }

        var expectedPaid = before.Base * (opening.Fit.Columns[before.Age].Factor - 1);
        var expectedReserve = before.Ultimate - before.Paid - expectedPaid;
        var notOccurred = before.RiskScale - before.Scale;
        return new OriginYear(
            (before.RiskScale * paid) - (notOccurred * expectedPaid),
            (before.RiskScale * after.Reserve) - (notOccurred * expectedReserve))
        {
            RiskScale = before.RiskScale,
        };
    }

    // The year's instalment of the tail is released only against the payments that took its place. Where those are not known it
    // stays in the reserve, as it does in the paths.
    private static OriginYear InTail(
        ProjectedOrigin before, ProjectedOrigin after, TailFactor openingTail, TailFactor closingTail, double? paid)
    {
        if (openingTail.YearlyFactors.Count == 0)
        {
            return new OriginYear(Paid: 0, Reserve: 0, Uncounted: paid ?? 0);
        }

        var elapsed = before.YearsPastLastAge;
        var wholeTail = after.Ultimate - after.Paid;
        if (paid is null)
        {
            return new OriginYear(Paid: 0, wholeTail * closingTail.ShareLeftAfter(elapsed));
        }

        var shareDue = openingTail.ShareLeftAfter(elapsed) - openingTail.ShareLeftAfter(elapsed + 1);
        var instalment = (before.Ultimate - before.Paid) * shareDue;
        return new OriginYear(paid.Value, wholeTail * closingTail.ShareLeftAfter(elapsed + 1), instalment) { PaidItsTail = true };
    }
}
