using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Turns a wide table's place, as the options state it, into the table; and a table into those options.</summary>
internal static class WidePlace
{
    /// <summary>The options with the range, the headings and the column of origins that single the block out.</summary>
    public static ReadOptions Of(Block block, ReadOptions options)
    {
        var (header, rows) = (block.Header, block.DataRows.ToList());
        var others = block.OtherColumns();
        var conditions = RowFilter.ColumnsOf(others, options);
        var beside = others.Where(column => column.Index < header.Columns[0] && column.Sample.Length > 0).Concat(conditions);
        int[] used = [.. header.Columns, .. block.LabelColumn < 0 ? [] : beside.Select(c => c.Index).Append(block.LabelColumn)];
        var body = new Area(rows[0].Number, used.Min(), rows[^1].Number, used.Max());
        CellRange range = (block.HasOwnHeader, block.SharesHeader) switch
        {
            (false, _) => new(body),
            (true, false) => new(body with { Top = header.Row.Number }),
            (true, true) => new(body with { Top = header.Row.Number, Bottom = header.Row.Number }, body),
        };
        var isInParts = CellRange.Parse(options.Range ?? "")?.Areas.Count > 1;
        var hasOriginsFirst = block.LabelColumn < 0 || block.LabelColumn == body.Left;
        return options with
        {
            Range = isInParts ? options.Range : range.ToString(),
            Headings = block.Headings,
            OriginColumn = hasOriginsFirst ? null : $"{block.LabelColumn + 1}",
        };
    }

    /// <summary>
    /// The table in a range. Nothing is looked for: the options say which row and which column hold the labels.
    /// </summary>
    /// <param name="rows">The cells of the range, and no others.</param>
    /// <param name="titles">The texts above it, the nearest first.</param>
    /// <param name="options">They must give the range and the headings.</param>
    public static Block At(List<Row> rows, IReadOnlyList<string> titles, ReadOptions options)
    {
        var headings = options.Headings!.Value;
        var hasHeader = headings is not (Headings.Side or Headings.None);
        var body = rows.Skip(hasHeader ? 1 : 0).ToList();
        if (body.Count == 0)
        {
            throw new BadInputException($"There are no data rows in --range {options.Range}. Check it, and --sheet.");
        }

        var top = hasHeader ? rows[0] : new Row(rows[0].Number - 1, []);
        top = headings == Headings.NoCorner ? top.Shifted() : top;
        var (left, end) = (rows.Min(row => row.FirstFilled), Math.Max(top.Cells.Length, rows.Max(row => row.Cells.Length)));
        var places = Enumerable.Range(left, end - left).ToList();
        var labelColumn = headings is Headings.Top or Headings.None ? -1 : LabelColumn(top, places, body, options);
        var labelled = places.FindAll(place => place != labelColumn && WideHeader.LabelOf(top[place].Text) is not null);
        var ages = WideHeader.WithoutUltimate(top, labelled.Exists(place => place > labelColumn)
            ? labelled.FindAll(place => place > labelColumn)
            : labelled);
        var header = ages.Count > 0 ? new(top, ages, left, int.MaxValue) : InOrder(top, places, labelColumn);
        var hasNames = labelColumn >= 0 && body.Exists(row => LabelParser.Parse(row[labelColumn].Text) is not null);

        // A heading that is no age, such as "OS a", may still say what the amounts are.
        var heading = ages.Count > 0 ? "" : top[header.Columns[0]].Text;
        var block = new Block(header, hasNames ? labelColumn : -1, body, heading.Length > 0 ? [heading, .. titles] : titles)
        {
            Headings = (ages.Count > 0, hasNames) switch
            {
                (true, true) => headings,
                (true, false) => Headings.Top,
                (false, true) => Headings.Side,
                (false, false) => Headings.None,
            },
        };
        return block.DataRows.Any()
            ? block
            : throw new BadInputException($"There are no amounts in --range {options.Range}. Check it, and --headings.");
    }

    private static int LabelColumn(Row top, List<int> places, List<Row> body, ReadOptions options)
    {
        if (options.OriginColumn is not { } name)
        {
            return places[0];
        }

        // An age is no name for its column, or "2" would mean two things.
        var names =
            top with { Cells = Array.ConvertAll(top.Cells, cell => LabelParser.Parse(cell.Text) is null ? cell : Cell.Blank) };
        return Column.Named(places.ConvertAll(place => Column.Under(names, place, body)), name, "--origin-column").Index;
    }

    /// <summary>Where no heading is an age, the columns after the origins are the ages in order, up to any summary.</summary>
    private static WideHeader InOrder(Row top, List<int> places, int labelColumn)
    {
        var ages = places.Where(place => place > labelColumn).TakeWhile(place => !Margins.IsKnown(top[place].Text)).ToList();
        if (ages.Count == 0)
        {
            throw new BadInputException("No column of amounts follows the origins. Check --range and --origin-column.");
        }

        var numbered = WideHeader.Numbered(top.Number, ages[0], ages[^1] + 1);
        Cell[] cells =
            [.. Enumerable.Range(0, places[^1] + 1).Select(place => ages.Contains(place) ? numbered.Row[place] : top[place])];
        return numbered with { Row = top with { Cells = cells }, From = places[0] };
    }
}
