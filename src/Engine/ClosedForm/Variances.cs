namespace ReserveRisk.Engine;

/// <summary>
/// An origin's variance divided by U², and its covariance with any younger origin divided by U·U′.
/// Every closed form has this shape, because the covariance depends only on the older origin's age.
/// </summary>
internal readonly record struct RelativeRisk(double Variance, double Covariance);

/// <summary>One measure's variances, by origin and in total.</summary>
internal sealed record Variances(IReadOnlyList<double> ByOrigin, double Total)
{
    /// <summary>For a measure that has one formula for the origins that still develop, and another for the rest.</summary>
    public static Variances Of(Projection projection, Func<ProjectedOrigin, RelativeRisk> developing, RelativeRisk atLastAge) =>
        Of(projection, origin => origin.Age < projection.Fit.Columns.Count ? developing(origin) : atLastAge);

    /// <summary>
    /// The sum of (7) and (10): every origin's variance, plus twice its covariance with each younger origin. Unlike the paper's,
    /// the ultimates are scaled for a part year, and an origin at or below zero has none.
    /// </summary>
    public static Variances Of(Projection projection, Func<ProjectedOrigin, RelativeRisk> measure)
    {
        var byOrigin = new double[projection.Origins.Count];
        double total = 0, youngerUltimates = 0;
        for (var index = byOrigin.Length - 1; index >= 0; index--)
        {
            var origin = projection.Origins[index];
            var ultimate = origin.UltimateAtRisk;
            if (ultimate > 0)
            {
                var risk = measure(origin);
                var variance = ultimate * ultimate * risk.Variance;
                var twiceCovariances = 2 * ultimate * youngerUltimates * risk.Covariance;
                byOrigin[index] = variance;
                total += variance + twiceCovariances;
                youngerUltimates += ultimate;
            }
        }

        return new Variances(byOrigin, total);
    }
}
