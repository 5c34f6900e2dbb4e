using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Finds triangles that have no header. Only the shape shows one: rows of numbers of unlike lengths.</summary>
internal static class Headerless
{
    private const int FewestLengths = 3;

    public static List<Block> Find(List<Row> rows)
    {
        List<Block> blocks = [];
        while (First(rows) is { } block)
        {
            blocks.Add(block);
            rows = rows.FindAll(row => row.Number > block.Rows[^1].Number);
        }

        if (blocks.Count > 0)
        {
            blocks[^1] = blocks[^1] with { RowsBeyond = rows.FindAll(row => Numbers(row) > 0) };
        }

        return blocks;
    }

    private static Block? First(List<Row> rows)
    {
        var start = rows.FindIndex(BeginsTable);
        if (start < 0)
        {
            return null;
        }

        // A row of amounts just above is the first origin's, with a name that is mistyped.
        if (start > 0 && Numbers(rows[start - 1]) > 0 && Numbers(rows[start - 1]) == rows[start - 1].Cells.Length - 1)
        {
            start--;
        }

        // Headings that are no ages may be anything, such as "Ultimate", so the columns cannot simply be numbered.
        var hasOtherHeadings = start > 0 && rows[start - 1].Cells.Count(cell => !cell.IsBlank) > 2;
        var body = rows[start..End(rows, start)];
        if (hasOtherHeadings || !IsRagged(body))
        {
            return null;
        }

        var filled = body.FindAll(row => Numbers(row) > 0);
        var left = filled.Min(row => row.FirstFilled);
        var isNamed = Blocks.NamesOrigins(body, left, mustBeDated: false);
        var header = WideHeader.Numbered(body[0].Number - 1, isNamed ? left + 1 : left, filled.Max(row => row.Cells.Length));
        return new(header, isNamed ? left : -1, body, [.. rows[..start].Select(row => row.Text).Reverse()])
        {
            Headings = isNamed ? Headings.Side : Headings.None,
        };
    }

    /// <summary>A triangle ends at a title or at blank rows, unless the next row of numbers carries its shape on.</summary>
    private static int End(List<Row> rows, int start)
    {
        List<Row> body = [];
        for (var index = start; index < rows.Count; index++)
        {
            var row = rows[index];
            if (Numbers(row) == 0)
            {
                continue;
            }

            var isApart = body.Count > 1 && row.Number - body[^1].Number > body[1].Number - body[0].Number;
            if (isApart && IsRagged(body) && !CarriesOn(body, row))
            {
                return rows.IndexOf(body[^1]) + 1;
            }

            body.Add(row);
        }

        return rows.Count;
    }

    private static bool CarriesOn(List<Row> body, Row row)
    {
        var direction = Math.Sign(Nonzero(body[^1]) - Nonzero(body[0]));
        var change = Nonzero(row) - Nonzero(body[^1]);
        var usualChange = Math.Max(1, Math.Abs(Nonzero(body[^1]) - Nonzero(body[^2])));
        return Math.Sign(change) == direction && Math.Abs(change) <= usualChange;
    }

    private static bool BeginsTable(Row row)
    {
        var first = row[row.FirstFilled];
        return Numbers(row) > 0
            && (AmountText.Of(first).IsNumber || (LabelParser.Parse(first.Text) is not null && row.Cells.Length > 1));
    }

    private static bool IsRagged(List<Row> rows) =>
        rows.Where(row => Numbers(row) > 0).DistinctBy(row => (Numbers(row), Nonzero(row))).Count() >= FewestLengths;

    private static int Numbers(Row row) => row.Cells.Count(cell => AmountText.Of(cell).IsNumber);

    private static int Nonzero(Row row) => row.Cells.Count(cell => AmountText.Of(cell) is { IsNumber: true, WithPoint: not 0 });
}
