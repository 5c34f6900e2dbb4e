using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>
/// Counts the rows of a long table that repeat an earlier one in every column. Once it remembers too many rows it follows
/// only half as many, chosen by their hash so that a row and its repeat are followed together, and counts each double.
/// </summary>
internal sealed class RepeatWatch
{
    private const int MostRowsRemembered = 500_000;

    private readonly HashSet<ulong> seen = [];
    private readonly Dictionary<LineTally, Dictionary<CellKey, (int Rows, decimal Amount)>> repeats = [];
    private int halvings;

    public void Add(LineTally line, CellKey key, Row row, decimal amount)
    {
        var hash = Hash(row);
        if (amount == 0 || key.Origin < 0 || key.Development < 0 || !IsFollowed(hash))
        {
            return;
        }

        if (!seen.Add(hash))
        {
            repeats.TryAdd(line, []);
            var (sum, rows) = (repeats[line].GetValueOrDefault(key), 1 << halvings);
            repeats[line][key] = (sum.Rows + rows, sum.Amount + (rows * amount));
        }
        else if (seen.Count > MostRowsRemembered)
        {
            halvings++;
            seen.RemoveWhere(each => !IsFollowed(each));
        }
    }

    /// <param name="line">A line of increments or payments.</param>
    /// <param name="rows">All its rows, by month.</param>
    /// <param name="valuation">Gives the month of a cell's payments.</param>
    /// <param name="last">Later rows were left out.</param>
    public IEnumerable<Notice> Notices(LineTally line, IEnumerable<RowCount> rows, Func<CellKey, Month> valuation, Month last)
    {
        if (!repeats.TryGetValue(line, out var repeated))
        {
            return [];
        }

        var counts = rows
            .Concat(repeated.Select(cell => new RowCount(valuation(cell.Key), 0, 0, cell.Value.Rows, cell.Value.Amount)));
        var estimated = halvings == 0 ? "" : $" The repeats are estimated from one row in {1 << halvings}.";
        return RepeatedRows.Check(counts.Where(count => count.Month <= last))
            .Select(notice => notice with { Message = notice.Message + estimated });
    }

    // FNV-1a, since the runtime's own hash has 32 bits and changes with each process.
    private static ulong Hash(Row row)
    {
        const ulong Prime = 0x100000001B3;
        var hash = 0xCBF29CE484222325;
        foreach (var cell in row.Cells)
        {
            foreach (var character in cell.Text)
            {
                hash = (hash ^ character) * Prime;
            }

            hash *= Prime;
        }

        return hash;
    }

    private bool IsFollowed(ulong hash) => ((hash >> 24) & ((1UL << halvings) - 1)) == 0;
}
