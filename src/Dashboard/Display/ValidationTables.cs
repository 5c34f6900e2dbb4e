using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Tables that the company's pages and the line's share.</summary>
internal static class ValidationTables
{
    /// <param name="heading">Of the first column.</param>
    /// <param name="rows">What heads each row, and the year.</param>
    /// <param name="money">The currency and unit that the section's heading states.</param>
    /// <param name="scale">The size of the figures.</param>
    public static IHtmlContent Years(
        string heading, IReadOnlyList<(object Head, TestedYear Year)> rows, string money, double? scale)
    {
        double? Size(TestedYear year) => Money(year) == money && scale > 0 ? scale : Show.Scale(year.Scr, year.BestEstimate);
        var mixed = rows.Any(row => row.Year.RealisedCdr is not null && Money(row.Year) != money);
        var table = HtmlTable.Of("Realised results against their predictions", rows)
            .Text(heading, row => row.Head)
            .Figure("From payments", row => Show.Change(row.Year.FromPayments, Size(row.Year)))
            .Figure("From re-reserving", row => Show.Change(row.Year.FromReReserving, Size(row.Year)))
            .Figure("Realised result", row => Show.Change(row.Year.RealisedCdr, Size(row.Year)))
            .Amount("SCR a year before", row => row.Year.Scr, row => Size(row.Year))
            .Figure("Percentile", row => Figures.Percentile(row.Year.Percentile))
            .Label("Amounts in", row => Money(row.Year), when: mixed)
            .Label("Outcome", row => Outcome(row.Year));
        var notes =
            rows.SelectMany(row => row.Year.Notices.Select(notice => Tag("li", null, row.Head, ": ", notice.Message))).ToList();
        var details = Tag("details", null, Tag("summary", null, Show.Count(notes.Count, "note")), Tag("ul", "points", notes));
        var isGrave = rows.Any(row => row.Year.Notices.Any(notice => notice.Severity != Severity.Info));
        return Tag("div", null, table, notes.Count == 0 ? null : isGrave ? details.With("open", "") : details);
    }

    public static IHtmlContent Cases(Sensitivity sensitivity, double? scale) =>
        HtmlTable.Of("The SCR with one thing changed", sensitivity.Cases)
        .Text("If instead",
            each => Noted(each.Label, each.Scr is null ? string.Join(' ', each.Notices.Select(notice => notice.Message)) : null))
        .Amount("SCR", each => each.Scr, scale)
        .Figure("Change", each => Show.Change(each.Change, scale))
        .Figure("Change, %", each => Show.PercentChange(Figures.Share(each.Change, sensitivity.Scr)))
        .Figure("Noise", each => Show.Noise(each.StandardError, scale));

    /// <summary>Such as "1 breach in 8 tests".</summary>
    public static string InWords(this BreachCount count) =>
        $"{(count.Breaches == 1 ? "1 breach" : $"{Figures.Fixed(count.Breaches, 0)} breaches")} "
        + $"in {Show.Count(count.Tested, "test")}";

    public static string Expectation(this BreachCount count) => $"A sound model gives {count.Expected:#,0.###}";

    private static string Money(TestedYear year) => Show.Money(year.Currency, year.Unit);

    private static IHtmlContent Outcome(TestedYear year) => year.Breach switch
    {
        true => Badge.Bad("Breach"),
        false => Badge.Good("Held"),
        null when year is { RealisedCdr: not null, StandardError: 0 } => Badge.Plain("No risk predicted"),
        null => Badge.Plain("Not tested"),
    };
}
