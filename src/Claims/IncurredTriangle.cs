using ReserveRisk.Engine;

namespace ReserveRisk.Claims;

/// <summary>Builds a line's incurred triangle on the origins and ages of its paid one.</summary>
internal sealed class IncurredTriangle
{
    private readonly ClaimsData payments;
    private readonly OpenClaims open;
    private readonly DatedTriangle paid;

    private IncurredTriangle(ClaimsData payments, OpenClaims open, DatedTriangle paid) =>
        (this.payments, this.open, this.paid) = (payments, open, paid);

    private Month Last => payments.LastDiagonal;

    /// <param name="data">The line's claims, with none after the valuation date.</param>
    /// <param name="paid">Its paid triangle at that date.</param>
    public static Outcome<DatedTriangle> Beside(ClaimsData data, DatedTriangle paid) => data.Open is { } open
        ? new IncurredTriangle(data, open, paid).Build()
        : Outcome.Refused<DatedTriangle>(Notice.Error(
            "incurred-missing",
            "The line is to be projected on incurred claims, but has only payments. Give --incurred or --case-reserves with "
            + "its file, add a query for them to its source, or project the paid claims."));

    private Outcome<DatedTriangle> Build()
    {
        if (Obstacle() is { } obstacle)
        {
            return Outcome.Refused<DatedTriangle>(obstacle);
        }

        var triangle = paid.Triangle;
        double?[] Row(int origin) => [.. triangle.Row(origin).Select((payment, age) =>
            Incurred(StartOf(origin), StartOf(origin) + (paid.FirstAgeMonths - 1 + (12 * age)), payment is not null))];

        double?[][] rows = [.. triangle.Origins.Select((_, origin) => Row(origin))];
        var older = triangle.Prior is { } claims ? claims with { Paid = LatestOfOlderClaims() } : null;
        if (rows.SelectMany(row => row).Append(older?.Paid).Any(amount => Math.Abs(amount ?? 0) > Triangle.MaxAmount))
        {
            return Outcome.Refused<DatedTriangle>(Notice.Error("too-large", "An incurred amount is above 1e18, the limit."));
        }

        var olderStart = StartOf(0) - 12;
        return Outcome.Of(paid with
        {
            Triangle = Triangle.FromCells(rows, triangle.Origins, triangle.Ages, older).WithFirstAge(paid.FirstAgeMonths),
            Paid = paid,
            PriorPaidInYear = paid.PriorPaidInYear is null
                ? null
                : Incurred(olderStart, Last, isPaidKnown: true) - Incurred(olderStart, Last - 12, isPaidKnown: true),
        });
    }

    private Notice? Obstacle()
    {
        var amounts = open.Amounts;
        if (!amounts.HasDiagonalAt(Last))
        {
            return payments.IsDated
                ? Notice.Error(
                    QuarterEnd.WaitingCode,
                    $"The {open.Name} have no diagonal at {Last}, so the incurred claims wait for figures at this date.")
                : Unmatched("end on another diagonal than the payments");
        }

        var first = StartOf(0) - (paid.Triangle.Prior is null ? 0 : 12);
        var end = StartOf(paid.Triangle.Origins.Count - 1) + 12;
        var withClaims = amounts.Origins.Where(origin => origin.Changes.Any(change => change.Amount is not (null or 0))).ToList();
        if (withClaims.FindAll(origin => origin.Start < first || origin.Start >= end) is { Count: > 0 } outside)
        {
            return Unmatched("have origins that the payments lack. Give those origins payments of zero")
                .At(outside.Select(origin => origin.Label));
        }

        return withClaims.Exists(origin => ((origin.Start - first) % 12) + amounts.OriginMonths > 12)
            ? Unmatched("have origin periods that straddle the payments' origin years. Give both by the same periods")
            : null;
    }

    private Notice Unmatched(string cause) => Notice.Error("measures-unmatched", $"The {open.Name} {cause}.");

    private Month StartOf(int origin) => Last + 1 - paid.FirstAgeMonths - (12 * paid.Triangle.YearsBack(origin));

    private static IEnumerable<OriginClaims> Within(ClaimsData data, Month year) =>
        data.Origins.Where(origin => origin.Start >= year && origin.Start < year + 12);

    /// <summary>An origin year's incurred amount at a valuation; null if some part of it is missing.</summary>
    private double? Incurred(Month year, Month valuation, bool isPaidKnown)
    {
        var amounts = open.Amounts;
        var periods = Within(amounts, year).ToList();
        bool IsCovered(OriginClaims payment) => payment.Changes.Count == 0 || periods.Exists(period =>
            period.Start < payment.Start + payments.OriginMonths && payment.Start < period.Start + amounts.OriginMonths);

        // A period that has had no payment may simply have had no claims. One that has paid has incurred something.
        var hasGap = !Within(payments, year).All(IsCovered) || (periods.Count == 0 && !isPaidKnown);
        if (hasGap || !amounts.IsValuation(valuation) || (open.AreCaseReserves && !isPaidKnown))
        {
            return null;
        }

        var parts = open.AreCaseReserves ? periods.Concat(Within(payments, year)) : periods;
        return QuarterEnd.ToDouble(parts.Aggregate((decimal?)0, (sum, period) => sum + period.At(valuation)));
    }

    /// <summary>As for their payments, the last amount that each period has. With none, no case reserves are known.</summary>
    private double LatestOfOlderClaims()
    {
        var year = StartOf(0) - 12;
        var periods = Within(open.Amounts, year).ToList();
        var parts = open.AreCaseReserves || periods.Count == 0 ? periods.Concat(Within(payments, year)) : periods;
        var latest = parts.Sum(period => period.Changes.LastOrDefault(change => change.Amount is not null).Amount);
        return QuarterEnd.ToDouble(latest) ?? 0;
    }
}
