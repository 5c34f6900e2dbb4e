using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Shades a link ratio by its residual, so that all ages read alike, and in a form lets it be ticked.</summary>
internal static class HeatMap
{
    public static IHtmlContent Ratio(Heat heat, string ratio, IReadOnlyCollection<string>? ticked)
    {
        if (heat.IsLeftOut)
        {
            return Tag("s", "heat left-out", ratio, Tag("span", "unseen", " (left out)"));
        }

        return ticked is null ? Tag("span", Shade(heat), ratio) : Tag("label", Shade(heat), Box(heat.Link, ticked), ratio);
    }

    private static IHtmlContent Box(Link link, IReadOnlyCollection<string> ticked)
    {
        var box = Tag("input", null).With("type", "checkbox").With("name", "exclude").With("value", link.ToString())
            .With("aria-label", $"Exclude {link}");
        return (ticked.Contains(link.ToString()) ? box.With("checked", "checked") : box).RenderSelfClosingTag();
    }

    private static string Shade(Heat heat) => heat.Residual is { } residual
        ? $"heat {(residual > 0 ? "above" : "below")}-{Math.Abs(residual) switch { < 0.5 => 0, < 1 => 1, < 2 => 2, _ => 3 }}"
        : "heat";
}
