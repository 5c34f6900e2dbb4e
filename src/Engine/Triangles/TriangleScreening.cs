namespace ReserveRisk.Engine;

/// <summary>The rules that apply to a triangle as a whole, before any factor is fitted.</summary>
internal static class TriangleScreening
{
    public static Outcome<Triangle> Screen(Triangle triangle)
    {
        var origins = Enumerable.Range(0, triangle.Origins.Count).ToArray();
        var empty = origins.TakeWhile(origin => triangle.Row(origin).All(cell => cell is null or 0)).Count();
        if (empty == origins.Length)
        {
            return Outcome.Refused<Triangle>(Notice.Error(
                "no-claims",
                "The triangle holds no claims: every cell is zero or missing. Check the data, or leave the line out."));
        }

        if (empty == 0)
        {
            return Outcome.Of(triangle);
        }

        var kept = origins[empty..];
        var ages = triangle.Ages.Take(triangle.LatestAge(empty) + 1);
        var prior = triangle.Prior is { } older ? older with { YearsOlder = older.YearsOlder + empty } : null;
        return Outcome.Of(
            Triangle.FromCells(kept.Select(triangle.Row), triangle.Origins.Skip(empty), ages, prior).AgedAs(triangle),
            Notice.Info("leading-origins-dropped",
                "The oldest origins have no claims. They are dropped, with the ages that only they reached.")
                .At(triangle.Origins.Take(empty)));
    }
}
