using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>Chain-ladder factors and Mack's (1993) variances, as in 3.1.1, over the links that the mask lets count.</summary>
internal sealed record ChainLadder(Triangle Triangle, LinkMask Mask, IReadOnlyList<Column> Columns)
{
    // Mack's rule for a column with one ratio looks at the two columns before it, so these two must stand on their own.
    private const int ColumnsNeedingHistory = 2;

    /// <summary>What each triangle gave, the latest first; none unless the variances are pooled.</summary>
    public IReadOnlyList<VarianceEstimate> VarianceEstimates { get; init; } = [];

    public static Outcome<ChainLadder> Fit(Triangle triangle, LinkMask mask, LastSigma lastSigma)
    {
        if (triangle.Ages.Count == 1)
        {
            return Outcome.Refused<ChainLadder>(TooLittleHistory("The claims have been seen at one age only"));
        }

        List<Column> columns = [];
        List<string> fromZero = [], noRatio = [], noVariance = [];
        for (var age = 0; age < triangle.Ages.Count - 1; age++)
        {
            var links = Links(triangle, mask, age);
            var column = Column.Of(links);
            var (factor, ratios) = (column.Factor, column.Ratios);
            if (factor <= 0)
            {
                return Outcome.Refused<ChainLadder>(Notice.Error("factor-not-positive", Invariant(
                    $"A development factor is {factor:G6}, at or below zero, so no reserve can be projected through it. ")
                    + "Check the data, or exclude the links that cause it.").At([Column.Name(triangle, age)]));
            }

            if (age < ColumnsNeedingHistory && ratios.Count < 2)
            {
                return Outcome.Refused<ChainLadder>(
                    TooLittleHistory(
                        $"One of the first two columns has {(ratios.Count == 0 ? "no" : "only one")} usable link ratio")
                        .At([Column.Name(triangle, age)]));
            }

            columns.Add(column);
            fromZero.AddRange(
                links.Where(link => link.Start == 0).Select(link => Link.At(triangle, link.Origin, age).ToString()));
            if (ratios.Count == 0)
            {
                noRatio.Add(Column.Name(triangle, age));
            }
            else if (ratios.Count > 1 && column.SigmaSquared == 0)
            {
                noVariance.Add(Column.Name(triangle, age));
            }
        }

        Notice[] notices = [
            .. Notice.Info(
                "link-from-zero", "Links that start at zero count in the factor's sums, but give no ratio or residual.")
                .IfAny(fromZero),
            .. Notice.Warning("column-no-ratio", "A column with no link ratio is given a factor of 1 and no variance.")
                .IfAny(noRatio),
            .. Notice.Info(
                "column-no-variance", "A column whose link ratios are all equal has no variance and gives no residual.")
                .IfAny(noVariance)];
        return BorrowedVariances.Fill(triangle, columns, lastSigma)
            .Then(filled => Outcome.Of(new ChainLadder(triangle, mask, filled), notices));
    }

    /// <summary>A column's observed links that count, oldest first.</summary>
    public static List<LinkRatio> Links(Triangle triangle, LinkMask mask, int age)
    {
        List<LinkRatio> links = [];
        for (var origin = 0; origin < triangle.Origins.Count; origin++)
        {
            if (mask.Counts(origin, age) && triangle[origin, age] is { } start && triangle[origin, age + 1] is { } end)
            {
                links.Add(new LinkRatio(origin, start, end));
            }
        }

        return links;
    }

    private static Notice TooLittleHistory(string cause) => Notice.Error(
        "too-little-history",
        $"{cause}: too little history to estimate a variance. Supply more origin years, or merge the line with a similar one.");
}
