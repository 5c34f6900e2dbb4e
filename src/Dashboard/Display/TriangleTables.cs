using Microsoft.AspNetCore.Html;
using ReserveRisk.Dashboard.Charts;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>A line's triangle, and its link ratios as a heat map.</summary>
internal static class TriangleTables
{
    /// <summary>Under each age stands the factor to the next, and under the last the tail's.</summary>
    public static IHtmlContent Cumulative(LineResult? line, TriangleResult triangle)
    {
        var scale = triangle.Cumulative.SelectMany(row => row).Max();
        var origins = triangle.Origins.Zip(triangle.Cumulative, (origin, row) => new Row(origin, age =>
            age < row.Count ? Tag(age == row.Count - 1 ? "b" : "span", null, Show.Amount(row[age], scale)) : null));
        Row factors =
            new("Factor", age => Figures.Factor(age < line!.Factors.Count ? line.Factors[age] : line.Tail?.Factor), IsFit: true);
        return Tag("div", "triangle",
            HtmlTable.Of("Cumulative paid claims by origin and age", origins.Concat(line?.Tail is null ? [] : [factors]))
            .Label("Origin", row => row.Name)
            .Figures(triangle.Ages.Index(), age => age.Item, (row, age) => row.Cell(age.Index))
            .Totals(row => row.IsFit));
    }

    /// <param name="line">Its factors, if it has any, end the table.</param>
    /// <param name="triangle">The line's triangle.</param>
    /// <param name="ticked">For a form: the links that are ticked. Each link in the fit then has a box.</param>
    public static IHtmlContent LinkRatios(LineResult line, TriangleResult triangle, IReadOnlyCollection<string>? ticked = null)
    {
        var leftOut = triangle.LinksLeftOut.ToHashSet();
        object? Cell(int origin, int age)
        {
            var row = triangle.Cumulative[origin];
            if (age + 1 >= row.Count || row[age] is not ({ } from and not 0) || row[age + 1] is not { } to)
            {
                return age + 1 < row.Count ? Figures.None : null;
            }

            var (link, ratio) =
                (new Link(triangle.Origins[origin], triangle.Ages[age], triangle.Ages[age + 1]), Show.Fixed(to / from, 4));
            return leftOut.Contains(link) ? Tag("s", "heat left-out", ratio, Tag("span", "unseen", " (left out)"))
                : ticked is null ? Tag("span", Heat(line, origin, age), ratio)
                : Tag("label", Heat(line, origin, age), Box(link, ticked), ratio);
        }

        var origins = triangle.Origins.Index().Where(origin => triangle.Cumulative[origin.Index].Count > 1)
            .Select(origin => new Row(origin.Item, age => Cell(origin.Index, age)));
        Row[] fit =
        [
            new("Factor", age => Figures.Factor(line.Factors[age]), IsFit: true),
            new("σ²", age => Figures.Significant(line.SigmaSquared[age]), IsFit: true),
        ];
        return Tag("div", "triangle heat-map",
            HtmlTable.Of("Link ratios by origin and age", origins.Concat(line.Factors.Count > 0 ? fit : []))
            .Label("Origin", row => row.Name)
            .Figures(Enumerable.Range(0, triangle.Ages.Count - 1), age => DevelopmentCharts.Step(triangle, age),
                (row, age) => row.Cell(age))
            .Totals(row => row.IsFit));
    }

    private static IHtmlContent Box(Link link, IReadOnlyCollection<string> ticked)
    {
        var box = Tag("input", null).With("type", "checkbox").With("name", "exclude").With("value", link.ToString())
            .With("aria-label", $"Exclude {link}");
        return (ticked.Contains(link.ToString()) ? box.With("checked", "checked") : box).RenderSelfClosingTag();
    }

    // The shade is the link's residual, its distance from the factor in standard deviations, so that all ages read alike.
    private static string Heat(LineResult line, int origin, int age) => line.Diagnostics?.Residuals[origin][age] is { } residual
        ? $"heat {(residual > 0 ? "above" : "below")}-{Math.Abs(residual) switch { < 0.5 => 0, < 1 => 1, < 2 => 2, _ => 3 }}"
        : "heat";

    private sealed record Row(string Name, Func<int, object?> Cell, bool IsFit = false);
}
