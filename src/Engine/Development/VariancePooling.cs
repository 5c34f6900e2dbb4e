namespace ReserveRisk.Engine;

/// <summary>
/// Makes each σ²_j the mean of its estimates on the latest triangle and the earlier ones. Each cuts the same payments into
/// other link ratios, so the mean hardly moves when the origins are regrouped. The factors stay those of the latest.
/// </summary>
internal static class VariancePooling
{
    private const string LatestLabel = "latest";

    public static Outcome<ChainLadder> Apply(ChainLadder latest, Assumptions assumptions)
    {
        if (assumptions.PooledWith.Count == 0)
        {
            return Outcome.Of(latest);
        }

        List<VarianceEstimate> estimates = [Estimate(LatestLabel, latest, latest.Triangle)];
        List<Notice> notices = [];
        foreach (var earlier in assumptions.PooledWith)
        {
            var own = assumptions with
            {
                ExcludedLinks = earlier.ExcludedLinks ?? earlier.Overlapping(latest.Triangle, assumptions.ExcludedLinks),
                BornhuetterFerguson = null,
            };
            if (Reserving.Match(earlier.Triangle, own) is { IsRefused: true } unmatched)
            {
                return Outcome.Refused<ChainLadder>(
                    unmatched.Notices.Select(notice => notice with { Message = $"In {earlier.Label}: {notice.Message}" }));
            }

            var fit = TriangleScreening.Screen(earlier.Triangle).Then(screened => Reserving.Fit(screened, own));
            var estimate = fit.IsRefused ? null : Estimate(earlier.Label, fit.Value, latest.Triangle);
            if (estimate?.SigmaSquared.Any(variance => variance is not null) == true)
            {
                estimates.Add(estimate);
            }
            else
            {
                var cause = fit.IsRefused ? fit.Notices[^1].Message : "None of its ages has the label of one of the latest's.";
                notices.Add(Notice.Warning(
                    "pooling-partial", $"The triangle {earlier.Label} is left out of the pooled variances. {cause}"));
            }
        }

        // A column with no link ratio today has a factor of 1 by rule, and stays without variance.
        Column[] columns = [.. latest.Columns.Select((column, age) => column.Ratios.Count == 0
            ? column
            : column.WithPooledVariance(estimates.Average(estimate => estimate.SigmaSquared[age])!.Value))];
        return Outcome.Of(latest with { Columns = columns, VarianceEstimates = estimates }, notices);
    }

    private static VarianceEstimate Estimate(string label, ChainLadder fit, Triangle latest)
    {
        var byName = fit.Columns.Index().Where(column => column.Item.Ratios.Count > 0)
            .ToDictionary(column => Step(fit.Triangle, column.Index), column => (double?)column.Item.SigmaSquared);
        return new(
            label,
            [.. Enumerable.Range(0, latest.Ages.Count - 1).Select(age => byName.GetValueOrDefault(Step(latest, age)))],
            [.. fit.Mask.Links(fit.Triangle).Where(masked => !masked.IsFuture).Select(masked => masked.Link)]);
    }

    private static (string From, string To) Step(Triangle triangle, int age) => (triangle.Ages[age], triangle.Ages[age + 1]);
}
