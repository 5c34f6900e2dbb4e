using ReserveRisk.Claims;
using ReserveRisk.Intake.Roles;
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
    private readonly List<Column> by;

    /// <summary>The index on its axis of each labelled column.</summary>
    private readonly Dictionary<int, int> across = [];

    private readonly List<(Row Row, LineTally Line, int Index)> down = [];

    private WideTable(Sheet sheet, Block block, Figures figures, ReadOptions options, Faults faults)
    {
        (this.block, header, this.faults) = (block, block.Header.Row, faults);
        isTransposed = options.Layout == Layout.Transposed;
        var others = block.OtherColumns();
        left = others.FindAll(column => column.Index < block.Header.Columns[0]);
        by = [.. options.By.Select(name => Column.Named(left, name, "--by"))];
        var filter = new RowFilter(others, left, by, options);
        rows = [.. FilledDown(block.DataRows, [.. by, .. filter.Columns]).Where(filter.Keeps)];
        filter.CheckAllWereMet();
        rows.ForEach(filter.CheckKind);
        if (rows.Count == 0)
        {
            throw new BadInputException("No row meets all the conditions of --where. Leave one out.");
        }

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
            Figures = figures,
            Reading = options,
            ReversesSign = options.ReverseSign,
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
        tally.Describe(filter);
    }

    private Axis Across => isTransposed ? tally.Origins : tally.Developments;

    private Axis Down => isTransposed ? tally.Developments : tally.Origins;

    /// <summary>Reads the table that the options place. They must give its range, its headings and its layout.</summary>
    /// <param name="sheet">Its sheet.</param>
    /// <param name="around">The table with the totals and summaries around it, which serve to check the reading.</param>
    /// <param name="figures">What its cells show of their role.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="faults">Receives what is wrong.</param>
    public static Tally Read(Sheet sheet, Block around, Figures figures, ReadOptions options, Faults faults)
    {
        var top = around.Header.Row;
        top = around.Headings == Headings.NoCorner ? top with { Cells = top.Cells[1..] } : top;
        var cells = CellRange.Parse(options.Range!)!.Crop(around.Rows.Prepend(top));
        var table = new WideTable(sheet, WidePlace.At([.. cells], around.Titles, options), figures, options, faults);
        table.ReadHeader();
        table.ReadRows();

        // Totals under rows that were not all kept are not those of the reading.
        var kept = table.rows.Select(row => row.Number).ToHashSet();
        var surroundings = around.Rows.Where(row => options.Where.Count == 0 || kept.Contains(row.Number))
            .ToDictionary(row => row.Number);
        var margins = new Margins(around with { Rows = [.. surroundings.Values] }, table.tally, faults);
        var origins = table.down.ConvertAll(origin => origin with { Row = surroundings[origin.Row.Number] });
        margins.ReadColumns(
            [.. options.By, .. options.Conditions().Select(each => each.Column)], table.isTransposed ? [] : origins);
        margins.ReadRows(table.isTransposed && table.tally.Lines.Count == 1 ? table.across : null);
        return table.tally;
    }

    /// <summary>A name that is merged over several rows stands only in the first.</summary>
    private static IEnumerable<Row> FilledDown(IEnumerable<Row> rows, List<Column> names)
    {
        Row? above = null;
        foreach (var row in rows)
        {
            Cell[] cells = [.. row.Cells];
            foreach (var column in names.Where(column => column.Index < cells.Length && row[column.Index].IsBlank))
            {
                cells[column.Index] = above?[column.Index] ?? Cell.Blank;
            }

            above = row with { Cells = cells };
            yield return above;
        }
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

    private void ReadRows()
    {
        Dictionary<(LineTally, int), Place> seen = [];
        var isNewestFirst = rows[0].Cells.Length < rows[^1].Cells.Length;
        foreach (var (position, row) in rows.Index())
        {
            var place = row.At(Math.Max(0, block.LabelColumn));
            if (by.Find(column => row[column.Index].IsBlank) is { } blank)
            {
                faults.Add(row.At(blank.Index), "the line's name is needed, and the cell is blank.");
                continue;
            }

            var line = tally.Line(string.Join('/', by.Select(column => row[column.Index].Text)));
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
                                ? $"If the rows belong to different lines, give --by with one of {Faults.List(texts)}; "
                                    + "or keep some with --where."
                                : "Correct one, or give the place of one table with --range."));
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
