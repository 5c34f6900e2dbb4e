using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>
/// Finds the table in a range that the user gave. With the layout and the headings given too, nothing is guessed.
/// </summary>
internal static class RangeSearch
{
    private const int RowsOfTitles = 12;

    public static List<Table> In(Sheet whole, CellRange range, ReadOptions options)
    {
        var sheet = whole with { Rows = range.Crop(whole.Rows) };
        var head = sheet.Rows.Take(LongHeader.RowsLookedAt).ToList();
        if (head.Count < 2 || !head.Exists(row => row.Text.Any(char.IsAsciiDigit)))
        {
            return [];
        }

        var titles = TitlesAbove(whole, range, head);
        sheet = sheet with { Overrun = Overrun(whole, range) };
        if (LongIn(head, options) is { } header)
        {
            return [new(sheet, header with { Titles = [.. header.Titles, .. titles] }, options)];
        }

        var blocks = WideIn(TableSearch.Whole(sheet.Rows), range, options);
        return blocks.ConvertAll(block => new Table(sheet, block with { Titles = [.. block.Titles, .. titles] }, options));
    }

    private static LongHeader? LongIn(List<Row> head, ReadOptions options)
    {
        var isLong = options.Layout is Layout.Long or Layout.Payments
            || (options.Layout is null && options.DevelopmentColumn is not null);
        if (!isLong)
        {
            return LongTables.Find(head, options);
        }

        return options.Headings switch
        {
            null => LongTables.Find(head, options) ?? LongHeader.Of(head, 0),
            Headings.None or Headings.Side => LongHeader.Numbered(head),
            _ => LongHeader.Of(head, 0),
        };
    }

    private static List<Block> WideIn(List<Row> rows, CellRange range, ReadOptions options)
    {
        if (options.Headings is not null || range.Areas.Count > 1)
        {
            return [WidePlace.At(rows, [], options with { Headings = options.Headings ?? Headings.Both })];
        }

        var found = Blocks.Find(rows, options);
        found = range.IsCorner ? [.. found.Take(1)] : found;
        var corner = rows[0][rows.Min(row => row.FirstFilled)];
        var beginsWithHeadings = !AmountText.Of(corner).IsNumber && LabelParser.Parse(corner.Text) is null
            && rows[0].Cells.Count(cell => !cell.IsBlank) > 1;
        var hasReadableNames = found.TrueForAll(block => block.HasOwnHeader);
        if (found.Count > 0 && (hasReadableNames || !beginsWithHeadings))
        {
            return found;
        }

        var unbroken = range.IsCorner ? [.. rows.TakeWhile((row, index) => row.Number == rows[0].Number + index)] : rows;
        var hasSide = Blocks.NamesOrigins(rows, rows.Min(row => row.FirstFilled), mustBeDated: false);
        var bare = hasSide ? Headings.Side : Headings.None;
        return [WidePlace.At(unbroken, [], options with { Headings = beginsWithHeadings ? Headings.Both : bare })];
    }

    /// <summary>A title over the range still says what the amounts are, unless it is that of a table to the left.</summary>
    private static List<string> TitlesAbove(Sheet sheet, CellRange range, List<Row> head)
    {
        var top = range.Areas.Max(area => area.Top);
        var rows = sheet.Rows.TakeWhile(row => row.Number <= top).TakeLast(RowsOfTitles).ToList();
        var hasNeighbour = rows.Count > 0 && rows[^1].Number == top && rows[^1].FirstFilled < range.Bounds.Left;
        var end = head.Max(row => row.Cells.Length);
        var span = new WideHeader(head[0], [end - 1], hasNeighbour ? range.Bounds.Left : 0, end);
        return Blocks.TitlesAbove(rows, rows.Count(row => row.Number < top), span);
    }

    /// <summary>The first origin's row that follows the range with no gap, as when last year's range is used again.</summary>
    private static int? Overrun(Sheet sheet, CellRange range)
    {
        var (bottom, left) = (range.Bounds.Bottom, range.Bounds.Left);
        var next = bottom == Area.Open ? null : sheet.Rows.FirstOrDefault(row => row.Number > bottom);
        var goesOn = next?.Number == bottom + 1 && LabelParser.Parse(next[left].Text) is not null
            && next.Cells.Skip(left + 1).Any(cell => AmountText.Of(cell) is { IsNumber: true, WithPoint: not 0 });
        return goesOn ? next!.Number : null;
    }
}
