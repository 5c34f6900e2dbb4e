using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Lines;

/// <summary>Finds the links that a request excludes by the triangle's own labels.</summary>
internal static class LabelledLinks
{
    public const string UnmatchedCode = "exclusion-unmatched";

    public static Outcome<IReadOnlyList<Link>> Find(DatedTriangle dated, LineRequest request)
    {
        if (request.ExcludedLinks.Count + request.ExcludedOrigins.Count + request.ExcludedCalendarYears.Count == 0)
        {
            return Outcome.Of<IReadOnlyList<Link>>([]);
        }

        // Labels may hold colons and hyphens, so a link's text is matched whole.
        var triangle = dated.Triangle;
        var observed = Link.Where(triangle, (origin, age) => age < triangle.LatestAge(origin));
        var byText = observed.ToLookup(link => link.ToString(), StringComparer.OrdinalIgnoreCase);
        (string Text, IEnumerable<Link> Links)[] matches = [
            .. request.ExcludedLinks.Select(text => (text, byText[text.Trim()])),
            .. request.ExcludedOrigins.Select(
                text => (text, Link.Where(triangle, (origin, _) => Same(triangle.Origins[origin], text)))),
            .. request.ExcludedCalendarYears.Select(text => (text, OfCalendarYear(dated, text)))];
        var unmatched = matches.Where(match => !match.Links.Any()).Select(match => match.Text).ToList();
        var example = observed.Count == 0 ? "" : $" Links are written as {observed[0]}, and origins as {observed[0].Origin}.";
        return unmatched.Count == 0
            ? Outcome.Of<IReadOnlyList<Link>>([.. matches.SelectMany(match => match.Links)])
            : Outcome.Refused<IReadOnlyList<Link>>(
                Notice.Error(UnmatchedCode, $"An exclusion matches no observed link of the triangle.{example}").At(unmatched));
    }

    private static bool Same(string label, string text) => label.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase);

    // On dated data a year means its dates, which two diagonals overlap unless the valuation is at a year-end.
    private static IReadOnlyList<Link> OfCalendarYear(DatedTriangle dated, string text)
    {
        var triangle = dated.Triangle;
        if (dated.OriginPeriods is not null && int.TryParse(text, CultureInfo.InvariantCulture, out var year)
            && year is >= Limits.FirstYear and <= Limits.LastYear)
        {
            var exclusion = new Exclusion { Payments = new DateRange(new(year, 1, 1), new(year, 12, 31)), Reason = text };
            return exclusion.Links(dated, yearsAhead: 0).Count > 0 ? exclusion.Links(dated) : [];
        }

        return Link.Where(
            triangle, (origin, age) => age < triangle.LatestAge(origin) && Same(Link.CalendarYear(triangle, origin, age), text));
    }
}
