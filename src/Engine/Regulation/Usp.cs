using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>
/// Undertaking-specific parameters for reserve risk: Annex XVII of Delegated Regulation (EU) 2015/35, and the estimators of QIS5
/// that came before it. Triangles are of paid claims, and are taken with no tail, discounting or exclusions.
/// </summary>
public static class Usp
{
    private const int FewestYears = 5;

    // The regulation gives no figure for "all but fully paid".
    private const double FullyPaid = 1.01;

    // From five years on.
    private static readonly double[] LongCredibility = [0.34, 0.43, 0.51, 0.59, 0.67, 0.74, 0.81, 0.87, 0.92, 0.96, 1];
    private static readonly double[] ShortCredibility = [0.34, 0.51, 0.67, 0.81, 0.92, 1];

    /// <summary>Method 1: a log-normal model of past run-off results.</summary>
    /// <param name="history">Consecutive financial years.</param>
    /// <param name="standard">The segment's standard parameters.</param>
    public static UspEstimate Method1(IReadOnlyList<ReserveYear> history, SegmentParameters standard)
    {
        var isPositive = history.All(year => year.Opening > 0 && year.Outcome > 0);
        var own = isPositive && history.Count > 1 ? Finite(new LogNormalRunOff(history).Sigma()) : null;
        return Blend(own, history.Count, standard, [
            .. Need(history.Count >= FewestYears, $"It needs five consecutive financial years, and there are {history.Count}."),
            .. Need(isPositive, "It needs every opening best estimate and every outcome to be above zero.")]);
    }

    /// <summary>Method 2: the linearised one-year error of Merz and Wüthrich over the chain-ladder reserve.</summary>
    /// <param name="triangle">Cumulative paid claims.</param>
    /// <param name="standard">The segment's standard parameters.</param>
    /// <param name="newestOriginShare">See <see cref="Assumptions.NewestOriginShare"/>.</param>
    /// <param name="tailFactor">What is believed to follow the last age. It only tells whether the oldest year is paid.</param>
    public static UspEstimate Method2(
        Triangle triangle, SegmentParameters standard, double newestOriginShare = 1, double tailFactor = 1)
    {
        var outcome = RunOffHistory.Plain(triangle, newestOriginShare).Then(WithMackRuleLast);
        if (outcome.Value is not { } projection)
        {
            return Blend(
                null, WholeAccidentYears(triangle), standard, [$"It needs a chain ladder. {outcome.Notices[^1].Message}"]);
        }

        var fitted = projection.Fit.Triangle;
        var origins = WholeAccidentYears(fitted);
        var ages = Enumerable.Range(0, fitted.Ages.Count).Count(column => fitted.AgeAt(column).WholeYears > 0);
        var late = projection.Fit.Columns[^1].Factor * tailFactor;
        var own = projection.BestEstimate > 0 ? Finite(Error(projection) / projection.BestEstimate) : null;
        return Blend(own, origins, standard, [
            .. Need(origins >= FewestYears, $"It needs five consecutive accident years, and there are {origins}."),
            .. Need(outcome.Notices.All(notice => notice.Code != "origin-missing"),
                "It needs consecutive accident years, and one is missing."),
            .. Need(ages >= FewestYears, $"It needs five development years, and there are {ages}."),
            .. Need(
                ages <= origins, $"It needs no more development years than accident years, and there are {ages} and {origins}."),
            .. Need(late <= FullyPaid, Invariant(
                $"It needs an oldest year all but fully paid, and the last factor and any tail add {(late - 1) * 100:0.0}%.")),
            .. Need(projection.BestEstimate > 0, "It needs a chain-ladder reserve above zero.")]);
    }

    /// <summary>
    /// A history for method 1, oldest first: the chain ladder on each earlier diagonal, as far back as it can be fitted.
    /// </summary>
    /// <param name="triangle">Cumulative paid claims.</param>
    /// <param name="newestOriginShare">See <see cref="Assumptions.NewestOriginShare"/>.</param>
    public static IReadOnlyList<ReserveYear> History(Triangle triangle, double newestOriginShare = 1) =>
        RunOffHistory.Of(triangle, newestOriginShare);

    /// <summary>The three estimators of QIS5, with no credibility.</summary>
    /// <param name="history">Consecutive financial years, for the first.</param>
    /// <param name="triangle">Cumulative paid claims, for the other two.</param>
    /// <param name="bookedReserve">Today's.</param>
    /// <param name="newestOriginShare">See <see cref="Assumptions.NewestOriginShare"/>.</param>
    public static Qis5Sigmas Qis5(
        IReadOnlyList<ReserveYear> history, Triangle? triangle, double bookedReserve, double newestOriginShare = 1)
    {
        var projection = triangle is null ? null : RunOffHistory.Plain(triangle, newestOriginShare).Value;
        double? error = projection is null ? null : Error(projection);
        double? squares = history.Count > 1 && history.All(year => year.Opening > 0)
            ? history.Sum(year => (year.Outcome - year.Opening) * (year.Outcome - year.Opening) / year.Opening)
            : null;
        return new Qis5Sigmas(
            bookedReserve > 0 && squares is { } sum ? Finite(Math.Sqrt(sum / (history.Count - 1) / bookedReserve)) : null,
            bookedReserve > 0 ? Finite(error / bookedReserve) : null,
            projection?.BestEstimate > 0 ? Finite(error / projection.BestEstimate) : null);
    }

    private static UspEstimate Blend(double? own, int years, SegmentParameters standard, IReadOnlyList<string> unmet)
    {
        var scale = standard.Segment is Segment.MotorVehicleLiability or Segment.GeneralLiability or Segment.CreditAndSuretyship
            ? LongCredibility
            : ShortCredibility;
        double? credibility = years < FewestYears ? null : scale[Math.Min(years - FewestYears, scale.Length - 1)];
        unmet = own is null && unmet.Count == 0 ? [Overflow.Notice.Message] : unmet;
        var sigma = unmet.Count > 0 ? null : (credibility * own) + ((1 - credibility) * standard.ReserveSigma);
        return new UspEstimate(sigma, own, years, credibility, unmet);
    }

    // An origin that is a few months old is no accident year yet, and earns no credibility.
    private static int WholeAccidentYears(Triangle triangle) =>
        Enumerable.Range(0, triangle.Origins.Count).Count(origin => triangle.AgeAt(triangle.YearsBack(origin)).WholeYears > 0);

    // The annex takes the last σ² from the two before it even in a trapezoid, where it could be estimated.
    private static Outcome<Projection> WithMackRuleLast(Projection projection)
    {
        if (projection.Fit.Columns is not [.., var twoBefore, var oneBefore, { Ratios.Count: > 1 } last])
        {
            return Outcome.Of(projection);
        }

        var ruled = last.WithVariance(BorrowedVariances.MackMinimum(twoBefore.SigmaSquared, oneBefore.SigmaSquared));
        var fit = projection.Fit with { Columns = [.. projection.Fit.Columns.SkipLast(1), ruled] };
        return Projection.Of(fit, projection.Tail, projection.Assumptions);
    }

    private static double Error(Projection projection) => new ClosedFormErrors(projection).Compute().Total.Linearised;

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static IEnumerable<string> Need(bool holds, string otherwise) => holds ? [] : [otherwise];
}
