using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>The start of a table that has one row a cell or a payment.</summary>
/// <param name="Row">The row of headings, made up if the file has none.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Titles">The rows of text above it, the nearest first.</param>
internal sealed record LongHeader(Row Row, IReadOnlyList<Column> Columns, IReadOnlyList<string> Titles)
{
    public const int RowsLookedAt = 150;

    /// <summary>Whether the file has no headings of its own.</summary>
    public bool IsMadeUp { get; init; }

    /// <summary>The first rows of data.</summary>
    public required IReadOnlyList<Row> Sample { get; init; }

    /// <summary>Where the table begins. It runs to the end of its sheet.</summary>
    public Area Corner => new(IsMadeUp ? Row.Number + 1 : Row.Number, 0);

    /// <summary>For rows with no headings, whose columns are known by their numbers.</summary>
    public static LongHeader Numbered(List<Row> rows)
    {
        var numbers = Enumerable.Range(1, rows.Max(row => row.Cells.Length)).Select(number => new Cell($"{number}"));
        var header = new Row(rows[0].Number - 1, [.. numbers]);
        return new(header, ColumnsOf(header, rows), []) { IsMadeUp = true, Sample = rows };
    }

    public static LongHeader Of(IReadOnlyList<Row> head, int index)
    {
        var (row, below) = (head[index], head.Skip(index + 1).ToList());

        // R's write.table leaves out the heading over its row names.
        if (below.Count > 2 && below.TrueForAll(data => data.Cells.Length == row.Cells.Length + 1)
            && below.Select(data => data[0].Text).SequenceEqual(Enumerable.Range(1, below.Count).Select(number => $"{number}")))
        {
            row = row.Shifted();
        }

        return new(row, ColumnsOf(row, below), [.. head.Take(index).Reverse().Select(title => title.Text)]) { Sample = below };
    }

    public static Column[] ColumnsOf(Row header, List<Row> below) =>
        [
            .. header.Cells.Select(
                (heading, column) =>
                    new Column(
                        column,
                        heading.Text,
                        [.. below.Select(row => row[column]).Where(cell => cell.Text.Any(char.IsLetterOrDigit) && !IsVoid(cell))])
            ),
    ];

    private static bool IsVoid(Cell cell) => cell.Text is "NA" or "NaN" or "nan" or "NULL" or "null";
}
