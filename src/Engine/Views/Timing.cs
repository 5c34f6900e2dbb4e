namespace ReserveRisk.Engine;

/// <summary>
/// What discounting takes off a line's payments, which fall in the middle of each year. Years count from 0, and every amount is
/// valued at today's date on today's curve.
/// </summary>
internal sealed class Timing
{
    private readonly Projection projection;
    private readonly double[] discounts, tailPaid;

    public Timing(Projection projection, SpotCurve curve)
    {
        this.projection = projection;
        tailPaid = projection.Tail.SharesPaid();
        discounts = Discounts(curve, projection.Fit.Columns.Count + tailPaid.Length);
    }

    /// <summary>The share of a payment in this year that discounting takes off.</summary>
    public double this[int year] => discounts[year];

    private int LastAge => projection.Fit.Columns.Count;

    public static double[] Discounts(SpotCurve curve, int years) =>
        [.. Enumerable.Range(0, years).Select(year => 1 - curve.DiscountFactor(year + 0.5))];

    /// <summary>
    /// The share that is taken off the tail that an origin has left. A path's tail is paid in the same instalments as today's,
    /// however large it is drawn.
    /// </summary>
    /// <param name="origin">The origin, as it stands today.</param>
    /// <param name="yearsPaid">How many of its coming instalments to leave out.</param>
    public double OfTail(ProjectedOrigin origin, int yearsPaid = 0)
    {
        var (elapsed, firstYear) = (origin.YearsPastLastAge, LastAge - origin.Age);
        var discount = 0.0;
        for (var year = elapsed + yearsPaid; year < tailPaid.Length - 1; year++)
        {
            discount += (tailPaid[year + 1] - tailPaid[year]) * discounts[firstYear + year - elapsed];
        }

        var left = projection.Tail.ShareLeftAfter(elapsed + yearsPaid);
        return left == 0 ? 0 : discount / left;
    }

    /// <summary>What is taken off an origin's reserve today, before its <see cref="ProjectedOrigin.Scale"/>.</summary>
    public double OfReserve(ProjectedOrigin origin) =>
        origin.Age == LastAge ? (origin.Ultimate - origin.Paid) * OfTail(origin) : OfReserve(origin, origin, projection);

    /// <summary>What is taken off a developing origin's reserve as it is set today, or as it is set again a year on.</summary>
    /// <param name="today">The origin, as it stands today.</param>
    /// <param name="reserved">The origin when its reserve is set.</param>
    /// <param name="pattern">The projection that sets it.</param>
    public double OfReserve(ProjectedOrigin today, ProjectedOrigin reserved, Projection pattern)
    {
        var perUnitPaid = (pattern.Tail.Factor - 1) * OfTail(today);
        for (var age = LastAge - 1; age >= reserved.Age; age--)
        {
            var factor = pattern.Fit.Columns[age].Factor;
            perUnitPaid = ((factor - 1) * discounts[age - today.Age]) + (factor * perUnitPaid);
        }

        // Bornhuetter-Ferguson develops what its prior expects to have been paid.
        var developed = reserved.PriorUltimate - (reserved.Ultimate - reserved.Paid) ?? reserved.Paid;
        return developed * perUnitPaid;
    }
}
