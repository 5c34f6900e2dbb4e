using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Finds the wide tables on a sheet, one above another or side by side.</summary>
internal static class Blocks
{
    public static List<Block> Find(List<Row> rows, ReadOptions options)
    {
        List<(int Index, IReadOnlyList<WideHeader> Headers)> starts = [];
        for (var index = 0; index < rows.Count; index++)
        {
            var row = rows[index];
            var isNamed =
                starts.Count > 0
                && row.Cells.Take(starts[^1].Headers[0].Columns[0])
                    .Any(cell =>
                        LabelParser.Parse(cell.Text) is not null
                        || new Words(cell.Text).Has($"{Vocabulary.Total} {Vocabulary.Prior}"));

            // Small amounts can pass for ages, so a header must not begin with what could be its origin.
            isNamed |= starts.Count == 0 && index > 0 && FollowsOrigin(rows[index - 1], row);
            if (!isNamed && WideHeader.Find(row) is [var first, ..] headers && !ContinuesOrigins(rows, index, first))
            {
                starts.Add((index, headers));
            }
        }

        List<Block> blocks = [];
        for (var next = 1; next <= starts.Count; next++)
        {
            var (index, headers) = starts[next - 1];
            var below = rows[(index + 1)..(next < starts.Count ? starts[next].Index : rows.Count)];
            blocks.AddRange(headers.SelectMany(header => Split(Of(header, below, TitlesAbove(rows, index, header), options))));
        }

        blocks.RemoveAll(block => !block.DataRows.Any());
        return blocks.Count > 0 || Headerless(rows) is not { } bare
            ? blocks
            : [.. Split(bare).Where(block => block.DataRows.Any())];
    }

    private static bool FollowsOrigin(Row above, Row row) =>
        above.Cells.Length > 1 && LabelParser.Parse(above[0].Text) is { } previous && LabelParser.Parse(row[0].Text) is { } label
        && Math.Abs(label.Value - previous.Value) == 1;

    private static bool ContinuesOrigins(List<Row> rows, int index, WideHeader header)
    {
        var column = header.Columns[0] - 1;
        var labels = rows.Skip(index).Take(4).Select(row => LabelParser.Parse(row[column].Text)).OfType<Label>().ToList();
        return LabelParser.Parse(rows[index][column].Text) is not null
            && WideHeader.IsRun(labels, isExpected: false)
            && labels.DistinctBy(label => label.Kind).Count() == 1
            && Math.Abs(labels[0].Value - labels[1].Value) == Math.Abs(labels[1].Value - labels[2].Value);
    }

    private static List<string> TitlesAbove(List<Row> rows, int index, WideHeader header)
    {
        List<string> titles = [];
        for (index--; index >= 0 && titles.Count < 10; index--)
        {
            var cells = rows[index].Cells.Take(header.To).Skip(header.From).Where(cell => !cell.IsBlank).ToList();
            if (WideHeader.Find(rows[index]).Count > 0 && titles.Count == 0)
            {
                continue;
            }

            if (cells.Count(cell => AmountText.Of(cell).IsNumber) > (cells.Exists(cell => cell.Text.Any(char.IsLetter)) ? 1 : 0))
            {
                break;
            }

            // Headings of summary columns, such as "Sum (cumulative)", may stand a row higher than the ages.
            var title = string.Join(
                    ' ',
                    rows[index].Cells.Take(header.Columns[^1] + 1).Skip(header.From).Select(cell => cell.Text))
                .Trim();
            if (title.Length > 0)
            {
                titles.Add(title);
            }
        }

        return titles;
    }

    private static Block Of(WideHeader header, List<Row> below, List<string> titles, ReadOptions options)
    {
        var first = header.Columns[0];
        var sample = below.Take(LongHeader.RowsLookedAt).ToList();
        var width = sample.Count == 0 ? 0 : sample.Max(row => row.Cells.Length);
        if (NamesOrigins(sample, first, mustBeDated: first > 0))
        {
            // Either the header lacks its corner, as R writes it, or it only numbers the columns, the origins' included.
            var shifted = header.Row with { Cells = [Cell.Blank, .. header.Row.Cells] };
            return first == 0 && (width > header.Row.Cells.Length || LabelParser.Parse(header.Row[0].Text)?.IsDated == true)
                ? new(header with { Row = shifted, Columns = [.. header.Columns.Select(column => column + 1)] }, 0, below, titles)
                : new(Numbered(header.Row.Number, first + 1, header.Columns[^1] + 1), first, below, titles)
                {
                    HasOwnHeader = false,
                };
        }

        var after = header.Columns[^1] + 1;
        var left = Enumerable
            .Range(header.From, first - header.From)
            .Concat(after < header.To && new Words(header.Row[after].Text).Has(Vocabulary.Origin) ? [after] : [])
            .Select(column => new Column(
                column,
                header.Row[column].Text,
                [.. sample.Select(row => row[column]).Where(cell => !cell.IsBlank)]))
            .ToList();
        var labels = options.OriginColumn is { } name
            ? Column.Named(left, name, "--origin-column")
            : left.Where(column => column.Labels.Length > 0 && !options.By.Any(by => new Words(by).Joined == column.Words.Joined))
                .MaxBy(column =>
                    (
                        LongColumns.OriginRank(column.Words),
                        NamesOrigins(sample, column.Index, mustBeDated: true),
                        column.Labels.Length));

        // Rows that have names, none of which can be read, are reported rather than numbered.
        return new(header, (labels ?? left.Find(column => column.Sample.Length > 0))?.Index ?? -1, below, titles);
    }

    private static bool NamesOrigins(List<Row> rows, int column, bool mustBeDated)
    {
        var cells = rows.Where(row => row[column].Text.Any(char.IsAsciiDigit) || row[column].Text == "N").ToList();
        var labels = cells.Select(row => WideHeader.LabelOf(row[column].Text)).OfType<Label>().Distinct().ToList();
        var values = labels.Select(label => label.Value).Order().ToList();
        return 4 * cells.Count(row => LabelParser.Parse(row[column].Text) is not null) >= 3 * cells.Count
            && WideHeader.IsRun(labels, isExpected: false) && (!mustBeDated || labels.TrueForAll(label => label.IsDated))
            && (!labels[0].IsYear || values[^1] - values[0] < 2 * values.Count);
    }

    /// <summary>A title in mid-table, after which the origins begin again, starts another table under the same header.</summary>
    private static IEnumerable<Block> Split(Block block)
    {
        var (start, titles, seen) = (0, block.Titles, new HashSet<string>());
        List<string> notes = [];
        for (var index = 0; index < block.Rows.Count && block.LabelColumn >= 0; index++)
        {
            var row = block.Rows[index];
            if (!block.IsData(row))
            {
                notes = block.HasAmounts(row) ? [] : [row.Text, .. notes];
                continue;
            }

            var name = string.Join('/', row.Cells.Take(block.LabelColumn + 1).Skip(block.Header.From).Select(cell => cell.Text));
            if (!seen.Add(name) && notes.Count > 0)
            {
                yield return block with { Rows = [.. block.Rows.Take(index).Skip(start)], Titles = titles };
                (start, titles, seen) = (index, notes, [name]);
            }
            else if (seen.Count == 1 && start == 0)
            {
                titles = [.. notes.Where(note => !note.Any(char.IsAsciiDigit)), .. titles];
            }

            notes = [];
        }

        yield return block with { Rows = [.. block.Rows.Skip(start)], Titles = titles };
    }

    /// <summary>Without a header only the shape shows a triangle: rows of numbers of unlike lengths.</summary>
    private static Block? Headerless(List<Row> rows)
    {
        static int Numbers(Row row) => row.Cells.Count(cell => AmountText.Of(cell).IsNumber);
        static int Nonzero(Row row) => row.Cells.Count(cell => AmountText.Of(cell) is { IsNumber: true, WithPoint: not 0 });
        var start = rows.FindIndex(row => Numbers(row) > 0 && row.Cells.First(cell => !cell.IsBlank) is var cell
            && (AmountText.Of(cell).IsNumber || (LabelParser.Parse(cell.Text) is not null && row.Cells.Length > 1)));

        // A row of amounts just above is the first origin's, with a name that is mistyped.
        start -=
            start > 0 && Numbers(rows[start - 1]) > 0 && Numbers(rows[start - 1]) == rows[start - 1].Cells.Length - 1 ? 1 : 0;
        var body = start < 0 ? [] : rows[start..];
        if (body.Where(row => Numbers(row) > 0).DistinctBy(row => (Numbers(row), Nonzero(row))).Count() < 3)
        {
            return null;
        }

        var column = body.Where(row => Numbers(row) > 0).Min(row => Array.FindIndex(row.Cells, cell => !cell.IsBlank));
        var isNamed = NamesOrigins(body, column, mustBeDated: false);
        var end = body.Where(row => Numbers(row) > 0).Max(row => row.Cells.Length);

        // Headings that are no ages may be anything, such as "Ultimate", so the columns cannot simply be numbered.
        return start > 0 && rows[start - 1].Cells.Count(cell => !cell.IsBlank) > 2
            ? null
            : new(
                Numbered(body[0].Number - 1, isNamed ? column + 1 : column, end),
                isNamed ? column : -1,
                body,
                [.. rows[..start].Select(row => row.Text).Reverse()])
            {
                HasOwnHeader = false,
            };
    }

    private static WideHeader Numbered(int row, int from, int to) => new(
        new(row, [.. Enumerable.Range(0, to).Select(column => column < from ? Cell.Blank : new Cell($"{column - from + 1}"))]),
        [.. Enumerable.Range(from, to - from)],
        0,
        int.MaxValue);
}
