using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Html;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Renders a chart on a page, with its legend and its figures. charts.js draws it from its JSON.</summary>
internal static class PlotlyChart
{
    private static readonly JsonSerializerOptions Json =
        new(ResultJson.Compact) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static IHtmlContent ToHtml(this Chart chart)
    {
        // An axis with nothing on it would be given an arbitrary range.
        if (chart.Series.Count == 0)
        {
            return Tag("p", "aside", "There is no figure to draw.");
        }

        var keys = chart.Series
            .Select(series => Tag("li", $"{ResultJson.Name(series.Shape)} {ResultJson.Name(series.Colour)}", series.Name));
        return Tag(
            "figure",
            null,
            chart.IsNamed ? Tag("ul", "legend", keys) : null,
            Tag("div", "chart").With("role", "img").With("aria-label", chart.Description)
                .With("data-chart", JsonSerializer.Serialize(chart.WithTips(), Json)),
            chart.HasTableBeside ? null : Tag("details", null, Tag("summary", null, "Figures"), chart.AsTable().ToHtml()));
    }
}
