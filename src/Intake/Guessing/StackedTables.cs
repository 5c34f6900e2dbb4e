using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>A title in mid-table, after which the origins begin again, starts another table under the same header.</summary>
internal static class StackedTables
{
    public static List<Block> Split(Block block)
    {
        List<Block> parts = [];
        var (part, start) = (block, 0);
        HashSet<string> origins = [];
        List<Row> notes = [];
        for (var index = 0; index < block.Rows.Count && block.LabelColumn >= 0; index++)
        {
            var row = block.Rows[index];
            if (!block.IsData(row))
            {
                notes = block.HasAmounts(row) ? [] : [row, .. notes];
                continue;
            }

            var origin = row.TextOf(block.Header.From, block.LabelColumn + 1);
            var titles = notes.Select(note => note.Text);
            if (!origins.Add(origin) && notes.Count > 0)
            {
                parts.Add(part with { Rows = [.. block.Rows.Take(index).Skip(start)] });
                var hasOwnHeadings = block.Header.Columns.Count(column => !notes[0][column].IsBlank) > 1;
                part = block with { Titles = [.. titles], SharesHeader = true, IsSummary = hasOwnHeadings };
                (start, origins) = (index, [origin]);
            }
            else if (origins.Count == 1 && start == 0)
            {
                part = part with { Titles = [.. titles.Where(title => !title.Any(char.IsAsciiDigit)), .. part.Titles] };
            }

            notes = [];
        }

        parts.Add(part with { Rows = [.. block.Rows.Skip(start)] });
        return parts.ConvertAll(each => each with { IsSummary = each.SharesHeader && Summarises(each, parts[0]) });
    }

    /// <summary>Results by origin, such as ultimates and reserves, fill the same few columns in every row.</summary>
    private static bool Summarises(Block part, Block triangle)
    {
        var (lengths, origins) = (Lengths(part), part.DataRows.Count());
        return part.IsSummary
            ? 2 * lengths.Count <= origins + 1
            : origins > 2 && lengths is [> 0] && Lengths(triangle).Count > 2;
    }

    private static List<int> Lengths(Block block) =>
    [
        .. block.DataRows
            .Select(row =>
                block.Header.Columns.Count(column => AmountText.Of(row[column]) is { IsNumber: true, WithPoint: not 0 }))
            .Distinct(),
    ];
}
