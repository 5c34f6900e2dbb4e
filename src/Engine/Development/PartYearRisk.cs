namespace ReserveRisk.Engine;

/// <summary>
/// How much of a whole year's one-year error belongs to the claims that have occurred. It is more than their share of the
/// reserve, since fewer claims vary more, and since an error in the factor falls on all that has occurred, paid or not.
/// <para>
/// Where claims are paid independently, a link that grows an amount C by g has the variance φ·C·g·(1 + g): g for the new
/// payments, and g² for those in C, from which they are predicted. As a share of the ultimate, its error is then in proportion
/// to √(g/(1 + g)). The whole year grows by f − 1, and the claims that have occurred by s·(f − 1), where s scales the reserve.
/// </para>
/// </summary>
internal static class PartYearRisk
{
    /// <param name="share">The share of the whole year's ultimate that has occurred.</param>
    /// <param name="reserveScale">s, the share of the whole year's reserve that has occurred.</param>
    /// <param name="paid">C.</param>
    /// <param name="next">The column through which the origin passes next year.</param>
    public static double Scale(double share, double reserveScale, double paid, Column next)
    {
        var wholeGrowth = next.Factor - 1;
        if (reserveScale <= 0 || wholeGrowth <= 0)
        {
            return reserveScale;
        }

        var occurredGrowth = reserveScale * wholeGrowth;
        var processRatio = occurredGrowth / (1 + occurredGrowth) / (wholeGrowth / next.Factor);
        return WithEstimation(share, reserveScale, processRatio, paid, next);
    }

    /// <summary>
    /// On incurred claims, what has occurred may hardly grow and still be uncertain, since its case reserves R are revised. They
    /// are taken to vary as much as unreported claims of that amount, so the link's variance is φ·C·(g·(1 + g) + R/C).
    /// </summary>
    /// <param name="share">The share of the whole year's ultimate that has occurred.</param>
    /// <param name="reserveScale">The share of the whole year's reserve that has occurred, case reserves included.</param>
    /// <param name="origin">The whole year, which has case reserves.</param>
    /// <param name="next">The column through which it passes next year.</param>
    public static double OnIncurred(double share, double reserveScale, ProjectedOrigin origin, Column next)
    {
        var openShare = origin.CaseReserves / origin.Paid;
        double RelativeVariance(double growth) => ((growth * (1 + growth)) + openShare) / ((1 + growth) * (1 + growth));

        var occurredUnreported = (share * origin.Ultimate) - origin.Paid;
        var unreportedScale = occurredUnreported > 0 ? occurredUnreported / (origin.Ultimate - origin.Paid) : 0;
        var wholeGrowth = Math.Max(0, next.Factor - 1);
        var processRatio = RelativeVariance(unreportedScale * wholeGrowth) / RelativeVariance(wholeGrowth);
        return Math.Min(1, WithEstimation(share, reserveScale, processRatio, origin.Paid, next));
    }

    private static double WithEstimation(double share, double reserveScale, double processRatio, double paid, Column next)
    {
        // The process and the estimation variance stand as 1/C to 1/S, and only the first falls with the growth.
        var estimationWeight = paid / (next.Volume + paid);
        var varianceRatio = ((1 - estimationWeight) * processRatio) + estimationWeight;
        return Math.Max(reserveScale, share * Math.Sqrt(varianceRatio));
    }
}
