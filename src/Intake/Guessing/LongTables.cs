using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Finds a table that has one row a cell or a payment.</summary>
internal static class LongTables
{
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
                return LongHeader.Of(head, index);
            }

            if (options.Layout is null && IsWideHeader(row) && row.Cells.Length > 3)
            {
                return null;
            }
        }

        return ByContent(head, options);
    }

    private static bool NamesColumns(Row row, ReadOptions options)
    {
        var headings = row.Cells.Where(cell => !cell.IsBlank && LabelParser.Parse(cell.Text) is null)
            .Select(cell => new Words(cell.Text)).ToList();
        bool IsGiven(Words heading, string? name) => name is not null && heading.Joined == new Words(name).Joined;
        var origin = headings.MaxBy(heading => IsGiven(heading, options.OriginColumn) ? 9 : ColumnChoice.OriginRank(heading));
        return headings.Count >= 3
            && (
                options.Layout is not null || options.OriginColumn is not null || options.DevelopmentColumn is not null
                    ? headings.Count == row.Cells.Count(cell => !cell.IsBlank)
                        && (
                            ColumnChoice.OriginRank(origin!) > 0
                            || headings.Exists(heading =>
                                IsGiven(heading, options.OriginColumn) || IsGiven(heading, options.DevelopmentColumn)))
                    : ColumnChoice.OriginRank(origin!) > 0
                        && headings.Exists(heading =>
                            heading != origin && ColumnChoice.DevelopmentRank(heading, holdsDates: true) > 0));
    }

    /// <summary>
    /// "Accident year" and "Development year" also stand above a wide table, with its ages in the same row or the next.
    /// </summary>
    private static bool HeadsWideTable(IReadOnlyList<Row> head, int index) =>
        IsWideHeader(head[index])
        || (index + 1 < head.Count && WideHeaders.Find(head[index + 1]) is [{ Columns.Count: > 3 }, ..]);

    private static bool IsWideHeader(Row row) => WideHeaders.Find(Respelling.Apply([row])[0]).Count > 0;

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
            return LongHeader.Of(head, first - 1);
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
        var titles = head.Take(first).Reverse().Select(title => title.Text);
        return new(header, LongHeader.ColumnsOf(header, rows), [.. titles]) { IsMadeUp = true, Sample = rows };
    }
}
