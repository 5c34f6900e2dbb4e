namespace ReserveRisk.Engine;

/// <summary>The rules for an origin that has no amount at the valuation date.</summary>
internal static class LatestDiagonal
{
    /// <summary>Refuses the triangle if a reserve would depend on a missing amount.</summary>
    public static Outcome<Triangle> Check(Triangle triangle, TailFactor tail, BornhuetterFerguson? bornhuetterFerguson)
    {
        var hasNoTail = tail is { Factor: 1, Variance: 0 };
        List<string> needed = [], empty = [], developed = [];
        foreach (var (row, label) in triangle.Origins.Index())
        {
            var age = triangle.LatestAge(row);
            if (triangle[row, age] is not null)
            {
                continue;
            }

            var cell = $"{label}:{triangle.Ages[age]}";
            var yearsBack = triangle.YearsBack(row);
            var hasNoTailLeft = hasNoTail || tail.ShareLeftAfter(yearsBack - age) == 0;
            var isEmpty = triangle.LastKnown(row) is null;
            if (isEmpty && bornhuetterFerguson?.PriorUltimateAt(label, triangle.AgeAt(yearsBack)) is null)
            {
                empty.Add(label);
            }
            else if (isEmpty)
            {
                needed.Add(label);
            }
            else if (age == triangle.Ages.Count - 1 && hasNoTailLeft)
            {
                developed.Add(cell);
            }
            else
            {
                needed.Add(cell);
            }
        }

        if (needed.Count > 0)
        {
            return Outcome.Refused<Triangle>(Notice.Error(
                "latest-missing",
                "An origin has no amount at the valuation date, and an older one cannot stand in for it. Supply the cell.")
                .At(needed));
        }

        return Outcome.Of(triangle, [
            .. Notice.Warning("origin-missing",
                "An origin year has no data at all. It carries no reserve or risk; if it had claims, supply them.")
                .IfAny(empty),
            .. Notice.Info("developed-latest-missing",
                "A fully developed origin lacks its last cell. It has no reserve, and shows its last known amount.")
                .IfAny(developed)]);
    }
}
