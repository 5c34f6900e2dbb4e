using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Reads a table that has origins one way and ages or valuation dates the other.</summary>
internal sealed class WideTable
{
    private readonly Block block;
    private readonly Row header;
    private readonly bool isTransposed;
    private readonly Faults faults;
    private readonly Tally tally;
    private readonly List<Row> rows;
    private readonly List<Column> left;

    /// <summary>The index on its axis of each labelled column.</summary>
    private readonly Dictionary<int, int> across = [];

    private readonly List<(Row Row, LineTally Line, int Index)> down = [];

    private WideTable(Sheet sheet, Block block, ReadOptions options, Faults faults)
    {
        (this.block, header, this.faults, rows) = (block, block.Header.Row, faults, [.. block.DataRows]);
        isTransposed = Orientation.IsTransposed(block, options.Layout);
        left =
        [
            .. Enumerable
                .Range(block.Header.From, block.Header.Columns[0] - block.Header.From)
                .Where(column => column != block.LabelColumn)
                .Select(column => new Column(
                    column,
                    header[column].Text,
                    [.. rows.Select(row => row[column]).Where(cell => !cell.IsBlank)])),
        ];
        var headings = block.Header.Columns.Select(column => header[column].Text).ToList();
        var labels = new LabelReader(options.DateOrder, headings.Concat(rows.Select(row => row[block.LabelColumn].Text)));
        var amounts = rows.SelectMany(row => block.Header.Columns.Select(column => row[column]));
        tally = new(
            new("an origin", labels, faults) { Heading = isTransposed ? "" : block.Corner.Split('\\', '/')[0] },
            new("an age or a date", labels, faults)
            {
                Heading = block.Titles.FirstOrDefault(t => new Words(t).Has(Vocabulary.Development)) ?? "",
            },
            new(options.DecimalMark, sheet.IsCommaSeparated, amounts, faults))
        {
            Layout = isTransposed ? Layout.Transposed : Layout.Wide,
            HidesErrors = sheet.HidesErrors,
            Captions =
            [
                headings[0],
                block.Corner,
                .. left.Where(column => column.Sample.Length > 0 && !column.Varies).Select(column => column.Sample[0].Text),
                .. block.Titles,
                sheet.Name ?? "",
            ],
            Where =
                $"rows {rows[0].Number} to {rows[^1].Number}"
                + (block.HasOwnHeader ? "" : ", with no header")
                + (block.LabelColumn < 0 ? ", with origins numbered in order" : ""),
        };
    }

    private Axis Across => isTransposed ? tally.Origins : tally.Developments;

    private Axis Down => isTransposed ? tally.Developments : tally.Origins;

    public static Tally Read(Sheet sheet, Block block, ReadOptions options, Faults faults)
    {
        var table = new WideTable(sheet, block, options, faults);
        table.ReadHeader();
        table.ReadRows([.. options.By.Select(name => Column.Named(table.left, name, "--by"))]);
        var margins = new Margins(block, table.tally, faults);
        margins.ReadColumns(options.By, table.isTransposed ? [] : table.down);
        margins.ReadRows(table.isTransposed && table.tally.Lines.Count == 1 ? table.across : null);
        return table.tally;
    }

    private void ReadHeader()
    {
        Dictionary<int, Place> seen = [];
        foreach (var column in block.Header.Columns)
        {
            var index = across[column] = Across.Add(header[column].Text, header.At(column));
            if (index >= 0 && !seen.TryAdd(index, header.At(column)))
            {
                faults.Add(
                    header.At(column),
                    $"{Faults.Quote(header[column].Text)} appears twice; it is also at {seen[index]}. Correct one.");
                across[column] = -1;
            }
        }
    }

    private void ReadRows(List<Column> by)
    {
        Dictionary<(LineTally, int), Place> seen = [];
        var names = new string[by.Count];
        var isNewestFirst = rows[0].Cells.Length < rows[^1].Cells.Length;
        foreach (var (position, row) in rows.Index())
        {
            // A name that is merged over several rows stands only in the first.
            for (var part = 0; part < by.Count; part++)
            {
                names[part] = row[by[part].Index].IsBlank ? names[part] : row[by[part].Index].Text;
            }

            var place = row.At(Math.Max(0, block.LabelColumn));
            if (Array.IndexOf(names, null) is >= 0 and var blank)
            {
                faults.Add(row.At(by[blank].Index), "the line's name is needed, and the cell is blank.");
                continue;
            }

            var line = tally.Line(string.Join('/', names));
            var label =
                block.LabelColumn >= 0
                    ? row[block.LabelColumn].Text
                    : $"{(isNewestFirst ? rows.Count - position : position + 1)}";
            var index = Down.Add(label, place);
            if (index >= 0 && !seen.TryAdd((line, index), place))
            {
                var texts = left.Where(column => column.Varies && column.Heading.Length > 0 && !by.Contains(column))
                    .Select(c => c.Heading)
                    .ToList();
                faults.Add(
                    place,
                    $"{(isTransposed ? "age" : "origin")} {Faults.Printable(label)} appears twice; it is also at "
                    + $"{seen[(line, index)]}. "
                        + (
                            texts.Count > 0
                                ? $"If the rows belong to different lines, give --by with one of {Faults.List(texts)}."
                                : "Correct one."));
                index = -1;
            }

            down.Add((row, line, index));
            line.Rows.UnionWith((isTransposed ? across.Values : (IEnumerable<int>)[index]).Where(origin => origin >= 0));
            foreach (var (column, other) in across.Where(pair => !row[pair.Key].IsBlank))
            {
                tally.Add(line, isTransposed ? other : index, isTransposed ? index : other, row[column], row.At(column));
            }
        }
    }
}
