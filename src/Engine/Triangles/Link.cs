using System.Globalization;
using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>One origin's step from one age to the next, by the triangle's labels.</summary>
/// <param name="Origin">The origin's label.</param>
/// <param name="From">The label of the age at which the step starts.</param>
/// <param name="To">The label of the next age.</param>
public sealed record Link(string Origin, string From, string To)
{
    /// <summary>The link that starts in a cell.</summary>
    public static Link At(Triangle triangle, int origin, int age) =>
        new(triangle.Origins[origin], triangle.Ages[age], triangle.Ages[age + 1]);

    /// <summary>Every link of a triangle, observed or to come, whose origin and starting age meet a condition.</summary>
    /// <example><c>Link.Where(triangle, (origin, age) => Link.CalendarYear(triangle, origin, age) == "2020")</c></example>
    public static IReadOnlyList<Link> Where(Triangle triangle, Func<int, int, bool> condition) => [..
        from origin in Enumerable.Range(0, triangle.Origins.Count)
        from age in Enumerable.Range(0, triangle.Ages.Count - 1)
        where condition(origin, age)
        select At(triangle, origin, age)];

    /// <summary>
    /// The year in which the link that starts in a cell is paid. It is named after the origin that begins in that year, and
    /// counted on from the newest origin where there is none.
    /// </summary>
    public static string CalendarYear(Triangle triangle, int origin, int age)
    {
        var paidIn = origin + age + 1;
        if (paidIn < triangle.Origins.Count)
        {
            return triangle.Origins[paidIn];
        }

        var newest = triangle.Origins[^1];
        var beyond = paidIn - (triangle.Origins.Count - 1);
        return int.TryParse(newest, CultureInfo.InvariantCulture, out var year)
            ? Invariant($"{(long)year + beyond}")
            : Invariant($"{newest}+{beyond}");
    }

    /// <summary>The link as notices name it: <c>2002:1-2</c>.</summary>
    public override string ToString() => $"{Origin}:{From}-{To}";
}
