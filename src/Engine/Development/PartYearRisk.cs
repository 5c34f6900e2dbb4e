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

        // The process and the estimation variance stand as 1/C to 1/S, and only the first falls with the growth.
        var estimationWeight = paid / (next.Volume + paid);
        var varianceRatio = ((1 - estimationWeight) * processRatio) + estimationWeight;
        return Math.Max(reserveScale, share * Math.Sqrt(varianceRatio));
    }
}
