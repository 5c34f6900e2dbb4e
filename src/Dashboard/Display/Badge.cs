using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Dashboard.Display;

/// <summary>A status in a word. The colour only repeats what the word says.</summary>
internal static class Badge
{
    public static IHtmlContent Of(Tone tone, string text)
    {
        var style = tone switch
        {
            Tone.Good => "badge good",
            Tone.Warning => "badge warning",
            Tone.Bad => "badge error",
            _ => "badge",
        };
        return Markup.Tag("span", style, char.ToUpperInvariant(text[0]) + text[1..]);
    }

    public static IHtmlContent Of(RunSummary run) => Statuses.Of(run).ToHtml();

    public static IHtmlContent Of(LineSummary line) => Statuses.Of(line).ToHtml();

    public static IHtmlContent Of(Severity severity) => severity switch
    {
        Severity.Error => Of(Tone.Bad, "problem"),
        Severity.Warning => Of(Tone.Warning, "warning"),
        _ => Of(Tone.Plain, "note"),
    };
}
