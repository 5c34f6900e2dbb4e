using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Finds the wide tables on a sheet, one above another or side by side.</summary>
internal static class Blocks
{
    private const int MostTitles = 10;

    public static List<Block> Find(List<Row> rows, ReadOptions options)
    {
        var starts = HeaderRows(rows);
        List<Block> blocks = [];
        foreach (var (position, (index, headers)) in starts.Index())
        {
            var end = position + 1 < starts.Count ? starts[position + 1].Index : rows.Count;
            var below = rows[(index + 1)..end];
            blocks.AddRange(headers.Select(header => Under(header, below, TitlesAbove(rows, index, header), options)));
        }

        blocks.RemoveAll(block => !block.DataRows.Any());
        var found = blocks.Count > 0 ? blocks : Headerless.Find(rows);
        return [.. found.SelectMany(StackedTables.Split).Where(block => block.DataRows.Any())];
    }

    /// <summary>The texts above a header, the nearest first, up to the numbers of another table.</summary>
    public static List<string> TitlesAbove(List<Row> rows, int index, WideHeader header)
    {
        List<string> titles = [];
        for (index--; index >= 0 && titles.Count < MostTitles; index--)
        {
            var row = rows[index];
            var isSecondHeader = titles.Count == 0 && WideHeaders.Find(row).Count > 0;
            if (isSecondHeader)
            {
                continue;
            }

            var cells = row.Cells.Take(header.To).Skip(header.From).ToList();
            var numbersInTitle = cells.Exists(cell => cell.Text.Any(char.IsLetter)) ? 1 : 0;
            if (cells.Count(cell => AmountText.Of(cell).IsNumber) > numbersInTitle)
            {
                break;
            }

            // Headings of summary columns, such as "Sum (cumulative)", may stand a row higher than the ages.
            if (row.TextOf(header.From, header.Columns[^1] + 1) is { Length: > 0 } title)
            {
                titles.Add(title);
            }
        }

        return titles;
    }

    /// <summary>Whether the column's cells are mostly a run of origins.</summary>
    public static bool NamesOrigins(List<Row> rows, int column, bool mustBeDated)
    {
        var texts = rows.Select(row => row[column].Text).Where(text => text.Any(char.IsAsciiDigit) || text == "N").ToList();
        var labels = texts.Select(WideHeader.LabelOf).OfType<Label>().ToList();
        var distinct = labels.Distinct().ToList();
        if (4 * labels.Count < 3 * texts.Count || !Label.IsRun(distinct, isExpected: false))
        {
            return false;
        }

        var span = distinct.Max(label => label.Value) - distinct.Min(label => label.Value);
        var areScattered = distinct[0].IsYear && span >= 2 * distinct.Count;
        return !areScattered && (!mustBeDated || distinct.TrueForAll(label => label.IsDated));
    }

    private static List<(int Index, IReadOnlyList<WideHeader> Headers)> HeaderRows(List<Row> rows)
    {
        List<(int Index, IReadOnlyList<WideHeader> Headers)> starts = [];
        foreach (var (index, row) in rows.Index())
        {
            // Small amounts can pass for ages, so a header must not begin with what could be its origin.
            var beginsWithOrigin = starts.Count > 0
                ? row.Cells.Take(starts[^1].Headers[0].Columns[0]).Any(NamesRow)
                : index > 0 && FollowsOrigin(rows[index - 1], row);
            if (!beginsWithOrigin && WideHeaders.Find(row) is [var first, ..] headers && !ContinuesOrigins(rows, index, first))
            {
                starts.Add((index, headers));
            }
        }

        return starts;
    }

    private static bool NamesRow(Cell cell) =>
        LabelParser.Parse(cell.Text) is not null || new Words(cell.Text).Has($"{Vocabulary.Total} {Vocabulary.Prior}");

    private static bool FollowsOrigin(Row above, Row row) =>
        above.Cells.Length > 1 && LabelParser.Parse(above[0].Text) is { } previous && LabelParser.Parse(row[0].Text) is { } label
        && Math.Abs(label.Value - previous.Value) == 1;

    private static bool ContinuesOrigins(List<Row> rows, int index, WideHeader header)
    {
        var column = header.Columns[0] - 1;
        var labels = rows.Skip(index).Take(4).Select(row => LabelParser.Parse(row[column].Text)).OfType<Label>().ToList();
        return LabelParser.Parse(rows[index][column].Text) is not null
            && Label.IsRun(labels, isExpected: false)
            && labels.DistinctBy(label => label.Kind).Count() == 1
            && Math.Abs(labels[0].Value - labels[1].Value) == Math.Abs(labels[1].Value - labels[2].Value);
    }

    private static Block Under(WideHeader header, List<Row> below, List<string> titles, ReadOptions options)
    {
        var first = header.Columns[0];
        var sample = below.Take(LongHeader.RowsLookedAt).ToList();
        if (!NamesOrigins(sample, first, mustBeDated: first > 0))
        {
            var labels = LabelColumn(header, sample, options);
            return new(header, labels, below, titles) { Headings = labels < 0 ? Headings.Top : Headings.Both };
        }

        // The origins stand under the first heading. Either the header lacks its corner, or it only numbers the columns.
        var isShort = sample.Max(row => row.Cells.Length) > header.Row.Cells.Length;
        if (first == 0 && (isShort || LabelParser.Parse(header.Row[0].Text)?.IsDated == true))
        {
            var shifted = header with { Row = header.Row.Shifted(), Columns = [.. header.Columns.Select(column => column + 1)] };
            return new(shifted, 0, below, titles) { Headings = Headings.NoCorner };
        }

        var numbered = WideHeader.Numbered(header.Row.Number, first + 1, header.Columns[^1] + 1);
        return new(numbered, first, below, titles) { Headings = Headings.Side };
    }

    /// <summary>The column that names the rows, or -1 if none does.</summary>
    private static int LabelColumn(WideHeader header, List<Row> sample, ReadOptions options)
    {
        var places = Enumerable.Range(header.From, header.Columns[0] - header.From).ToList();
        var after = header.Columns[^1] + 1;
        if (after < header.To && new Words(header.Row[after].Text).Has(Vocabulary.Origin))
        {
            places.Add(after);
        }

        var columns = places.ConvertAll(place => Column.Under(header.Row, place, sample));
        if (options.OriginColumn is { } name)
        {
            return Column.Named(columns, name, "--origin-column").Index;
        }

        var best = columns
            .Where(column => column.Labels.Length > 0 && !options.By.Any(by => new Words(by).Joined == column.Words.Joined))
            .MaxBy(column => (
                ColumnChoice.OriginRank(column.Words), NamesOrigins(sample, column.Index, mustBeDated: true),
                column.Labels.Length));

        // Rows that have names, none of which can be read, are reported rather than numbered.
        return (best ?? columns.Find(column => column.Sample.Length > 0))?.Index ?? -1;
    }
}
