using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>The start of a table that has one row a cell or a payment.</summary>
/// <param name="Row">The row of headings, made up if the file has none.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Titles">The rows of text above it, the nearest first.</param>
internal sealed record LongHeader(Row Row, IReadOnlyList<Column> Columns, IReadOnlyList<string> Titles)
{
    public const int RowsLookedAt = 150;

    /// <summary>The header among a sheet's first rows, or null if the sheet is not a long table.</summary>
    public static LongHeader? Find(IReadOnlyList<Row> head, ReadOptions options)
    {
        if (options.Layout is Layout.Wide or Layout.Transposed)
        {
            return null;
        }

        for (var index = 0; index < Math.Min(head.Count, 50); index++)
        {
            var row = head[index];
            if (row.Cells.Count(cell => !cell.IsBlank) >= 3 && NamesColumns(row, options) && !HeadsWideTable(head, index))
            {
                return Of(head, index);
            }

            if (options.Layout is null && WideHeader.Find(row).Count > 0 && row.Cells.Length > 3)
            {
                return null;
            }
        }

        return ByContent(head, options);
    }

    public static LongHeader Of(IReadOnlyList<Row> head, int index)
    {
        var (row, below) = (head[index], head.Skip(index + 1).ToList());

        // R's write.table leaves out the heading over its row names.
        if (below.Count > 2 && below.TrueForAll(data => data.Cells.Length == row.Cells.Length + 1)
            && below.Select(data => data[0].Text).SequenceEqual(Enumerable.Range(1, below.Count).Select(number => $"{number}")))
        {
            row = row with { Cells = [Cell.Blank, .. row.Cells] };
        }

        return new(row, ColumnsOf(row, below), [.. head.Take(index).Reverse().Select(title => title.Text)]);
    }

    private static Column[] ColumnsOf(Row header, List<Row> below) =>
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

    private static bool NamesColumns(Row row, ReadOptions options)
    {
        var headings = row.Cells.Where(cell => !cell.IsBlank && LabelParser.Parse(cell.Text) is null)
            .Select(cell => new Words(cell.Text)).ToList();
        bool IsGiven(Words heading, string? name) => name is not null && heading.Joined == new Words(name).Joined;
        var origin = headings.MaxBy(heading => IsGiven(heading, options.OriginColumn) ? 9 : LongColumns.OriginRank(heading));
        return headings.Count >= 3
            && (
                options.Layout is not null || options.OriginColumn is not null || options.DevelopmentColumn is not null
                    ? headings.Count == row.Cells.Count(cell => !cell.IsBlank)
                        && (
                            LongColumns.OriginRank(origin!) > 0
                            || headings.Exists(heading =>
                                IsGiven(heading, options.OriginColumn) || IsGiven(heading, options.DevelopmentColumn)))
                    : LongColumns.OriginRank(origin!) > 0
                        && headings.Exists(heading =>
                            heading != origin && LongColumns.DevelopmentRank(heading, holdsDates: true) > 0));
    }

    /// <summary>
    /// "Accident year" and "Development year" also stand above a wide table, with its ages in the same row or the next.
    /// </summary>
    private static bool HeadsWideTable(IReadOnlyList<Row> head, int index) =>
        WideHeader.Find(head[index]).Count > 0
        || (index + 1 < head.Count && WideHeader.Find(head[index + 1]) is [{ Columns.Count: > 3 }, ..]);

    /// <summary>With no known headings, a first column whose labels repeat still shows that the table is long.</summary>
    private static LongHeader? ByContent(IReadOnlyList<Row> head, ReadOptions options)
    {
        static bool IsData(Row row) =>
            row.Cells.Length >= 3 && row.Cells.Count(cell => LabelParser.Parse(cell.Text) is not null) >= 2;
        var first = head.TakeWhile(row => !IsData(row)).Count();
        var rows = head.Skip(first).Where(IsData).ToList();
        var width = rows.Count == 0 ? 0 : rows[0].Cells.Length;
        var hasHeader = first > 0 && head[first - 1].Cells.Length == width;
        var repeats = Enumerable
            .Range(0, width)
            .Any(column =>
                LabelParser.Parse(rows[0][column].Text) is not null
                && 2 * rows.DistinctBy(row => row[column]).Count() <= rows.Count + 1
                && rows.DistinctBy(row => row[column]).Count() > 1);
        if (
            rows.Count < 3
            || rows.Exists(row => row.Cells.Length != width)
            || (options.Layout is null && (!repeats || (width > 3 && !hasHeader))))
        {
            return null;
        }

        if (hasHeader)
        {
            return Of(head, first - 1);
        }

        // Ages come after origins unless only the second column is dated, or its dates are never the later ones.
        var pairs = rows.Select(row =>
                (A: LabelParser.Parse(row[0].Text) ?? default, B: LabelParser.Parse(row[1].Text) ?? default))
            .ToList();
        var isSwapped = pairs.TrueForAll(pair =>
            pair.B.IsDated && (!pair.A.IsDated || (pair.A.Kind == pair.B.Kind && pair.A.Value >= pair.B.Value)));
        string[] headings = width > 3 ? [.. Enumerable.Range(1, width).Select(number => $"{number}")]
            : isSwapped ? ["development", "origin", "amount"]
            : ["origin", "development", "amount"];
        var header = new Row(head[first].Number - 1, [.. headings.Select(heading => new Cell(heading))]);
        return new(header, ColumnsOf(header, rows), [.. head.Take(first).Reverse().Select(title => title.Text)]);
    }
}
