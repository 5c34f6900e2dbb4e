using System.Globalization;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A run of ages, dates or origins along a row, with the columns on either side that belong to its table.</summary>
/// <param name="Row">The row.</param>
/// <param name="Columns">The columns that have a label.</param>
/// <param name="From">The table's first column.</param>
/// <param name="To">The column after its last.</param>
internal sealed record WideHeader(Row Row, IReadOnlyList<int> Columns, int From, int To)
{
    /// <summary>A header for a table that has none, with ages from 1.</summary>
    public static WideHeader Numbered(int row, int from, int to) => new(
        new(row, [.. Enumerable.Range(0, to).Select(column => column < from ? Cell.Blank : new Cell($"{column - from + 1}"))]),
        [.. Enumerable.Range(from, to - from)],
        0,
        int.MaxValue);

    /// <summary>Reserving programs head the column of ultimates with an age of nines, far past the one before it.</summary>
    public static bool IsUltimate(Row row, int column) =>
        row[column].Text is "99" or "999" or "9999" or "99999"
        && int.Parse(row[column].Text, CultureInfo.InvariantCulture) is var nines
        && !row.Cells.Any(cell => LabelOf(cell.Text) is { } other && other.Value != nines && Math.Abs(other.Value - nines) <= 12);

    public static List<int> WithoutUltimate(Row row, List<int> columns) =>
        columns.Count > 2 && IsUltimate(row, columns[^1]) ? columns[..^1] : columns;

    /// <summary>Dates that read both ways are taken, for now, in the order that puts them on a month's edge.</summary>
    public static Label? LabelOf(string text) =>
        LabelParser.Parse(text) is var label
        && label is { IsAmbiguous: true, Edge: MonthEdge.None } or { IsAmbiguous: true, Month.Number: 1 }
            ? LabelParser.Parse(text, DateOrder.Mdy) is { Edge: MonthEdge.First } other
                ? other
                : label
            : label;
}
