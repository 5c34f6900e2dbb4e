namespace ReserveRisk.Engine;

/// <summary>One origin's real year, on the footing of the paths and before any scaling to a booked reserve.</summary>
/// <param name="Paid">What counts as paid in the year.</param>
/// <param name="Reserve">Its closing reserve.</param>
/// <param name="Instalment">What its tail expected to be paid.</param>
/// <param name="Uncounted">What was paid where the model has no tail to set it against.</param>
internal sealed record OriginYear(double Paid, double Reserve, double Instalment = 0, double Uncounted = 0)
{
    /// <summary>What the closing reserve moves by for each unit of the whole origin's, while it develops.</summary>
    public double RiskScale { get; init; }

    /// <summary>Whether it is past the last age and its payments are known, so that they took an instalment's place.</summary>
    public bool PaidItsTail { get; init; }
}

/// <summary>One triangle's real year, which it weighs by origin as <see cref="PathWeigher"/> weighs a path.</summary>
/// <param name="Opening">The projection at the year's start.</param>
/// <param name="Closing">That of the same origins a year on.</param>
/// <param name="Years">For each of the origins.</param>
internal sealed record RealisedTriangle(Projection Opening, Projection Closing, IReadOnlyList<OriginYear> Years)
{
    /// <summary>One part for each weighting, each of a single path.</summary>
    public Weighed[] Weigh(SpotCurve? curve, Weighting[] weightings)
    {
        var timing = curve is null ? null : new Timing(Opening, curve);
        return Array.ConvertAll(weightings, weighting =>
        {
            double cdr = 0, payments = 0;
            foreach (var (index, year) in Years.Index())
            {
                var (origin, weight) = (Opening.Origins[index], weighting.ByOrigin[index]);
                var fall = weighting.IsDiscount ? DiscountOnCdr(timing!, index) : origin.ToDevelop - year.Paid - year.Reserve;
                cdr += weight * fall;
                payments += weight * (weighting.IsDiscount ? timing![0] : 1) * year.Paid;
            }

            return new Weighed([cdr], [payments]);
        });
    }

    /// <summary>The tail's instalments that gave way to real payments. A path keeps them in its closing reserve.</summary>
    public double Instalments(Weighting weighting) =>
        Years.Zip(weighting.ByOrigin, (year, weight) => weight * year.Instalment).Sum();

    // The discount on the opening reserve, less those on the year's payments and on the closing reserve.
    private double DiscountOnCdr(Timing timing, int index)
    {
        var (before, after, year) = (Opening.Origins[index], Closing.Origins[index], Years[index]);
        var onOpening = timing.OfReserve(before);
        if (before.Age == Opening.Fit.Columns.Count)
        {
            var onClosingTail = year.Reserve * timing.OfTail(before, yearsPaid: year.PaidItsTail ? 1 : 0);
            return (before.Scale * onOpening) - (year.Paid * timing[0]) - onClosingTail;
        }

        var onPayments = (after.Paid - before.Paid) * timing[0];
        var onClosing = after.Scale * timing.OfReserve(before, after, Closing);
        return year.RiskScale * (onOpening - onPayments - onClosing);
    }
}
