namespace ReserveRisk.Engine;

/// <summary>
/// Step 1 of 3.2.3.1: the over-dispersed Poisson model of the increments. Its fit equals the chain ladder's, so the means come
/// from dividing each latest amount back through the factors. The variance is φ·|μ|; the paper's φμ² is a misprint.
/// </summary>
/// <param name="Means">The fitted increments μ, by origin and age.</param>
/// <param name="Residuals">Pearson's, each adjusted by √(n/(n − p)).</param>
/// <param name="Scale">φ.</param>
internal sealed record PoissonFit(double[][] Means, double[] Residuals, double Scale)
{
    public static Outcome<PoissonFit> Of(ChainLadder fit)
    {
        var triangle = fit.Triangle;
        double[][] means = [.. triangle.Origins.Select((_, origin) => MeansOf(fit, origin))];
        List<(int Origin, int Age, double Value)> residuals = [];
        List<string> without = [];
        for (var origin = 0; origin < means.Length; origin++)
        {
            foreach (var (age, mean) in means[origin].Index())
            {
                if (mean != 0 && triangle[origin, age] - (age == 0 ? 0 : triangle[origin, age - 1]) is { } increment)
                {
                    residuals.Add((origin, age, (increment - mean) / Math.Sqrt(Math.Abs(mean))));
                }
                else
                {
                    without.Add($"{triangle.Origins[origin]}:{triangle.Ages[age]}");
                }
            }
        }

        var parameters = residuals.DistinctBy(cell => cell.Origin).Count() + residuals.DistinctBy(cell => cell.Age).Count() - 1;
        var freedom = residuals.Count - parameters;
        if (residuals.Count == 0 || freedom <= 0)
        {
            return Outcome.Refused<PoissonFit>(Notice.Error(
                "glm-too-few-cells",
                "The GLM has no more increments than parameters, so its scale cannot be estimated. Use another method."));
        }

        var adjustment = Math.Sqrt((double)residuals.Count / freedom);
        return Outcome.Of(
            new PoissonFit(
                means, [.. residuals.Select(cell => cell.Value * adjustment)],
                residuals.Sum(cell => cell.Value * cell.Value) / freedom),
            [
                .. Notice.Info(
                    "glm-no-residual", "An increment that is missing, or whose fitted mean is zero, gives the GLM no residual.")
                    .IfAny(without),
                .. Notice.Info("glm-negative-mean", "A negative fitted increment keeps its sign, and its size sets its variance.")
                    .IfAny([.. residuals.Where(cell => means[cell.Origin][cell.Age] < 0)
                        .Select(cell => $"{triangle.Origins[cell.Origin]}:{triangle.Ages[cell.Age]}")]),
            ]);
    }

    private static double[] MeansOf(ChainLadder fit, int origin)
    {
        var means = new double[fit.Triangle.LatestAge(origin) + 1];
        var amount = fit.Triangle.LastKnown(origin) ?? 0;
        for (var age = means.Length - 1; age > 0; age--)
        {
            // Movements that cancel leave a factor a rounding away from 1, and a residual over that mean would swamp the pool.
            var factor = fit.Columns[age - 1].Factor;
            means[age] = Math.Abs(factor - 1) < Column.RoundingNoise ? 0 : amount - (amount / factor);
            amount -= means[age];
        }

        means[0] = amount;
        return means;
    }
}
