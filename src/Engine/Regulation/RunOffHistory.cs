namespace ReserveRisk.Engine;

/// <summary>
/// What the plain chain ladder would have reserved at each earlier year-end, and how that turned out a year later.
/// </summary>
internal static class RunOffHistory
{
    public static Outcome<Projection> Plain(Triangle triangle, double newestOriginShare) => TriangleScreening.Screen(triangle)
        .Then(screened => Reserving.Project(screened, new Assumptions { NewestOriginShare = newestOriginShare }));

    /// <summary>
    /// Both ends of a year cover the same origins and the same ages, so that they are estimates of the same claims.
    /// </summary>
    public static IReadOnlyList<ReserveYear> Of(Triangle triangle, double newestOriginShare)
    {
        List<ReserveYear> history = [];
        var span = triangle.YearsBack(0);
        for (var back = 1; back < span; back++)
        {
            var (origins, ages) =
                (Math.Min(triangle.Origins.Count, span - back + 1), Math.Min(triangle.Ages.Count, span - back + 1));
            if (Plain(Cut(triangle, back, origins, ages), newestOriginShare).Value is not { } opening
                || Plain(Cut(triangle, back - 1, origins, ages), 1).Value is not { } closing)
            {
                break;
            }

            // Of a part year, only the share that had occurred counts at either end.
            var ultimates = closing.Origins.ToDictionary(origin => origin.Label, origin => origin.Ultimate);
            double Occurred(ProjectedOrigin origin) =>
                newestOriginShare < 1 && origin == opening.Origins[^1] ? origin.RiskScale : 1;
            var loss = opening.Origins.Sum(
                origin => Occurred(origin) * (ultimates.GetValueOrDefault(origin.Label) - origin.Ultimate));
            if (!double.IsFinite(opening.BestEstimate + loss))
            {
                break;
            }

            history.Insert(0, new ReserveYear(opening.BestEstimate, opening.BestEstimate + loss));
        }

        return history;
    }

    private static Triangle Cut(Triangle triangle, int back, int origins, int ages) => Triangle.FromCells(
        Enumerable.Range(0, origins).Select(origin =>
            triangle.Row(origin).Take(Math.Min(ages, triangle.YearsBack(origin) - back + 1))),
        origins: null,
        ages: null, prior: null).AgedAs(triangle);
}
