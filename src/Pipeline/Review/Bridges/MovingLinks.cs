using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>A link ratio that moved an SCR for a given best estimate.</summary>
/// <param name="Line">Its line.</param>
/// <param name="Cause">The part of new experience in which it did so.</param>
/// <param name="Link">Which, by the labels of its triangle.</param>
/// <param name="Date">The date of that triangle.</param>
/// <param name="Ratio">The link ratio.</param>
/// <param name="Factor">Its column's factor.</param>
/// <param name="Effect">
/// What it added to the line's own SCR, by the closed form. Links act on one another, so these do not add up to the part.
/// </param>
internal sealed record MovingLink(
    string Line, ExperienceCause Cause, Link Link, DateOnly Date, double Ratio, double Factor, double Effect);

/// <summary>Finds the link ratios behind a change in a line's volatility.</summary>
/// <param name="line">The line's name.</param>
/// <param name="scr">The SCR in which the effects are measured.</param>
internal sealed class MovingLinks(string line, double scr)
{
    private const int MostNamed = 5, MostRegrouped = 2;

    // Smaller effects, as a share of the SCR, are not worth a reader's time.
    private const double LeastEffect = 0.001;

    public static IReadOnlyList<MovingLink> Greatest(IEnumerable<MovingLink> links) =>
        [.. links.OrderByDescending(link => Math.Abs(link.Effect)).Take(MostNamed)];

    /// <summary>
    /// The links that hold payments made after a date. One that is wholly new is set against the line without it. One that had
    /// begun by then is set against the amount that it was expected to reach.
    /// </summary>
    public IEnumerable<MovingLink> Since(DateOnly date, LineFit actual, LineFit? expected)
    {
        var triangle = actual.Triangle;
        LineFit? WithoutNews(int origin, int age)
        {
            if (actual.Dated.DateOf(origin, age) >= date || age + 1 < triangle.LatestAge(origin))
            {
                return actual.Without(origin, age);
            }

            var isAlike = expected?.Triangle.Origins.SequenceEqual(triangle.Origins) == true;
            return isAlike && expected!.Triangle[origin, age + 1] is { } amount ? actual.WithLatest(origin, amount) : null;
        }

        return Cells(actual, (origin, age) => actual.Dated.DateOf(origin, age + 1) > date)
            .Select(cell => Measure(ExperienceCause.Volatility, actual, cell, WithoutNews(cell.Origin, cell.Age)))
            .OfType<MovingLink>();
    }

    /// <summary>The links, known by a date, that the new grouping brings out and that raise its volatility most.</summary>
    /// <param name="expected">The line without the news since that date, on which the effects are measured.</param>
    /// <param name="actual">The line as it is, whose ratios the reader will find in the triangle.</param>
    /// <param name="date">The last date before the news.</param>
    public IEnumerable<MovingLink> BroughtIn(LineFit expected, LineFit actual, DateOnly date) => Raising(expected, date).Join(
        Cells(actual, (_, _) => true),
        link => link.Link,
        cell => Link.At(actual.Triangle, cell.Origin, cell.Age),
        (link, cell) => link with { Ratio = Ratio(actual, cell), Factor = actual.Valuation.Factors[cell.Age] });

    /// <summary>The links that raised the old grouping's volatility most, and went with it.</summary>
    public IEnumerable<MovingLink> TakenOut(LineFit before) =>
        Raising(before, DateOnly.MaxValue).Select(link => link with { Effect = -link.Effect });

    private static double Ratio(LineFit fit, (int Origin, int Age) cell) =>
        fit.Triangle[cell.Origin, cell.Age + 1]!.Value / fit.Triangle[cell.Origin, cell.Age]!.Value;

    private IEnumerable<MovingLink> Raising(LineFit regrouped, DateOnly date)
    {
        var influential = regrouped.Valuation.Diagnostics.InfluentialLinks.Select(each => each.Link).ToHashSet();
        bool IsCandidate(int origin, int age) =>
            influential.Contains(Link.At(regrouped.Triangle, origin, age)) && regrouped.Dated.DateOf(origin, age) < date;

        return Cells(regrouped, IsCandidate)
            .Select(cell => Measure(ExperienceCause.Regrouping, regrouped, cell, regrouped.Without(cell.Origin, cell.Age)))
            .OfType<MovingLink>()
            .Where(link => link.Effect > 0)
            .OrderByDescending(link => link.Effect)
            .Take(MostRegrouped);
    }

    // The observed links that have a ratio and count in the fit.
    private static IEnumerable<(int Origin, int Age)> Cells(LineFit fit, Func<int, int, bool> condition)
    {
        var (triangle, leftOut) = (fit.Triangle, fit.Valuation.LinksLeftOut.ToHashSet());
        return from origin in Enumerable.Range(0, triangle.Origins.Count)
               from age in Enumerable.Range(0, triangle.LatestAge(origin))
               where condition(origin, age)
               where triangle[origin, age] > 0 && !leftOut.Contains(Link.At(triangle, origin, age))
               select (origin, age);
    }

    private MovingLink? Measure(ExperienceCause cause, LineFit fit, (int Origin, int Age) cell, LineFit? without)
    {
        if (1 - (without?.Volatility / fit.Volatility) is not { } share || Math.Abs(share) < LeastEffect)
        {
            return null;
        }

        var link = Link.At(fit.Triangle, cell.Origin, cell.Age);
        var factor = fit.Valuation.Factors[cell.Age];
        return new(line, cause, link, fit.Dated.ValuationDate!.Value, Ratio(fit, cell), factor, share * scr);
    }
}
