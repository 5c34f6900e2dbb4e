namespace ReserveRisk.Engine;

/// <summary>
/// The same claims as they stood less than a year before the valuation date, in origin years that end on that earlier date's
/// anniversaries. Its ages must be the latest triangle's, under the same labels.
/// </summary>
/// <param name="Label">What results and notices call it, such as its date.</param>
/// <param name="Triangle">Cut from the data as it is known at the valuation date.</param>
public sealed record EarlierTriangle(string Label, Triangle Triangle)
{
    /// <summary>
    /// Its own links to leave out. By default they are those that share claims and payments with one of
    /// <see cref="Assumptions.ExcludedLinks"/>.
    /// </summary>
    public IReadOnlyList<Link>? ExcludedLinks { get; init; }

    /// <summary>Its payments, where it holds incurred claims. With them, the payments' variances are pooled too.</summary>
    public Triangle? Paid { get; init; }

    /// <summary>
    /// Its origin years and its diagonals both lie some months before the latest triangle's. So counting back from each
    /// triangle's own date, a link overlaps those of the same origin or the next younger, on the same diagonal or the next later.
    /// </summary>
    internal IReadOnlyList<Link> Overlapping(Triangle latest, IReadOnlyCollection<Link> links)
    {
        if (links.Count == 0)
        {
            return [];
        }

        var wanted = links.ToHashSet();
        var places = (
            from origin in Enumerable.Range(0, latest.Origins.Count)
            from age in Enumerable.Range(0, latest.Ages.Count - 1)
            where wanted.Contains(Link.At(latest, origin, age))
            select Place(latest, origin, age)).ToHashSet();
        return Link.Where(Triangle, (origin, age) =>
        {
            var (years, diagonal) = Place(Triangle, origin, age);
            return places.Contains((years, diagonal)) || places.Contains((years, diagonal + 1))
                || places.Contains((years + 1, diagonal)) || places.Contains((years + 1, diagonal + 1));
        });
    }

    private static (int YearsBack, int DiagonalsBack) Place(Triangle triangle, int origin, int age) =>
        (triangle.YearsBack(origin), triangle.YearsBack(origin) - age - 1);
}

/// <summary>One triangle's estimate of the variances that are pooled.</summary>
/// <param name="Label">That of its <see cref="EarlierTriangle"/>, or <c>latest</c>.</param>
/// <param name="SigmaSquared">For each column of the latest triangle; null where this triangle has no link ratio.</param>
/// <param name="LinksLeftOut">Its observed links that took no part, for whatever reason.</param>
public sealed record VarianceEstimate(string Label, IReadOnlyList<double?> SigmaSquared, IReadOnlyList<Link> LinksLeftOut);
