namespace ReserveRisk.Engine;

/// <summary>
/// The residuals of one origin, column or calendar year. Under the model their mean is near 0 and their size 1.
/// </summary>
/// <param name="Label">The origin, the column (<c>1-2</c>), or the calendar year in which the links end.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="RootMeanSquare">Their size.</param>
public sealed record ResidualGroup(string Label, int Count, double Mean, double RootMeanSquare);

/// <summary>One of Mack's (1994) tests of the chain ladder's assumptions.</summary>
/// <param name="Statistic">Z for calendar years, T for correlation.</param>
/// <param name="Expected">Its mean if the assumption holds.</param>
/// <param name="Variance">Its variance if the assumption holds.</param>
/// <param name="Confidence">The probability of the range, as Mack chose it: 95% and 50%.</param>
/// <param name="Lower">The range's lower end.</param>
/// <param name="Upper">The range's upper end.</param>
/// <param name="Rejected">Whether the statistic lies outside the range.</param>
public sealed record AssumptionTest(
    double Statistic, double Expected, double Variance, double Confidence, double Lower, double Upper, bool Rejected);

/// <summary>A factor beside the tail's curve.</summary>
/// <param name="Age">The age at which it starts, counted from 1.</param>
/// <param name="Observed">The chain ladder's factor; null past the triangle.</param>
/// <param name="Fitted">The curve's factor.</param>
/// <param name="IsUsed">Whether the curve was fitted to it.</param>
public sealed record TailPoint(int Age, double? Observed, double Fitted, bool IsUsed);

/// <summary>What excluding one link would do.</summary>
/// <param name="Link">Which.</param>
/// <param name="Ratio">Its link ratio.</param>
/// <param name="Prediction">The one-year prediction error without it.</param>
/// <param name="PredictionChange">That less the present error.</param>
/// <param name="BestEstimateChange">The model's best estimate without it, less the present one.</param>
public sealed record InfluentialLink(
    Link Link, double Ratio, double Prediction, double PredictionChange, double BestEstimateChange);

/// <summary>How well the chain ladder suits the triangle. It informs, and never stops a valuation.</summary>
public sealed record Diagnostics
{
    /// <summary>The adjusted residuals of step 1.d, by row of the triangle and by link; null where a link gives none.</summary>
    public IReadOnlyList<IReadOnlyList<double?>> Residuals { get; init; } = [];

    /// <summary>The origins that have residuals, oldest first.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByOrigin { get; init; } = [];

    /// <summary>The columns that have residuals.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByAge { get; init; } = [];

    /// <summary>The diagonals that have residuals, named as <see cref="Link.CalendarYear"/> names them.</summary>
    public IReadOnlyList<ResidualGroup> ResidualsByCalendarYear { get; init; } = [];

    /// <summary>Whether large or small ratios gather on diagonals. Null if there are too few to tell.</summary>
    public AssumptionTest? CalendarYearTest { get; init; }

    /// <summary>Whether an origin's successive ratios are correlated. Null if there are too few to tell.</summary>
    public AssumptionTest? CorrelationTest { get; init; }

    /// <summary>A fitted tail's curve from the first age to the ultimate; empty for any other tail.</summary>
    public IReadOnlyList<TailPoint> TailCurve { get; init; } = [];

    /// <summary>The links whose exclusion moves the one-year prediction error most, the greatest first.</summary>
    public IReadOnlyList<InfluentialLink> InfluentialLinks { get; init; } = [];

    internal static Diagnostics Of(Projection projection, double prediction)
    {
        var (fit, triangle) = (projection.Fit, projection.Fit.Triangle);
        List<Residual> residuals = [.. ResidualPool.Adjusted(fit)];
        double?[][] cells = [.. triangle.Origins.Select((_, origin) => new double?[triangle.LatestAge(origin)])];
        residuals.ForEach(residual => cells[residual.Origin][residual.Age] = residual.Value);

        ResidualGroup[] By(Func<Residual, int> key, Func<Residual, string> label) => [.. residuals
            .GroupBy(key).OrderBy(group => group.Key)
            .Select(group => new ResidualGroup(
                label(group.First()), group.Count(), group.Average(r => r.Value),
                Math.Sqrt(group.Average(r => r.Value * r.Value))))];

        return new Diagnostics
        {
            Residuals = cells,
            ResidualsByOrigin = By(r => r.Origin, r => triangle.Origins[r.Origin]),
            ResidualsByAge = By(r => r.Age, r => Column.Name(triangle, r.Age)),
            ResidualsByCalendarYear = By(r => r.Origin + r.Age, r => Link.CalendarYear(triangle, r.Origin, r.Age)),
            CalendarYearTest = MackTests.CalendarYears(fit.Columns),
            CorrelationTest = MackTests.Correlation(fit.Columns),
            TailCurve = projection.Tail.Fit is not { } curve ? [] : [.. Enumerable
                .Range(0, fit.Columns.Count + projection.Tail.YearlyFactors.Count)
                .Select(column => PointOf(curve, triangle.AgeAt(column), fit.Columns.ElementAtOrDefault(column)))
                .Where(point => double.IsFinite(point.Fitted))],
            InfluentialLinks = Influence.Greatest(projection, prediction),
        };
    }

    private static TailPoint PointOf(TailFit curve, DevelopmentAge start, Column? observed) =>
        new(start.WholeYears, observed?.Factor, curve.FactorAt(start), curve.Ages.Contains(start.WholeYears));
}
