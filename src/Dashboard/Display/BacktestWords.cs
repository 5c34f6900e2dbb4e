using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>What the pages say around a back-test's tables.</summary>
internal static class BacktestWords
{
    /// <summary>Such as "1 breach in 8 tests".</summary>
    public static string InWords(this BreachCount count) =>
        $"{(count.Breaches == 1 ? "1 breach" : $"{Figures.Fixed(count.Breaches, 0)} breaches")} "
        + $"in {Show.Count(count.Tested, "test")}";

    public static string Expectation(this BreachCount count) => $"A sound model gives {count.Expected:#,0.###}";

    /// <summary>The years' notices, folded away unless one is a warning.</summary>
    public static IHtmlContent Notes(IEnumerable<(string Subject, TestedYear Year)> years)
    {
        var notes = years.SelectMany(each => each.Year.Notices.Select(notice => (each.Subject, Notice: notice))).ToList();
        if (notes.Count == 0)
        {
            return HtmlString.Empty;
        }

        var points = notes.Select(note => Tag("li", null, $"{note.Subject}: {note.Notice.Message}"));
        var details = Tag("details", null, Tag("summary", null, Show.Count(notes.Count, "note")), Tag("ul", "points", points));
        return notes.Any(note => note.Notice.Severity != Severity.Info) ? details.With("open", "") : details;
    }
}
