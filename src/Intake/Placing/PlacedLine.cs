using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Intake.Layouts;

namespace ReserveRisk.Intake.Placing;

/// <summary>The rows of a table that fall in one origin period and one valuation month.</summary>
internal readonly record struct PlacedCell(Month Valuation, decimal Sum, int Count, Place Place);

/// <summary>An origin period's cells, in order of valuation.</summary>
internal sealed record PlacedOrigin(Month Start, List<PlacedCell> Cells);

/// <summary>A line's amounts in time, before it is known whether they are cumulative or where the last diagonal lies.</summary>
/// <param name="Tally">The line as it was read.</param>
/// <param name="Origins">Those that have an amount, oldest first.</param>
internal sealed record PlacedLine(LineTally Tally, List<PlacedOrigin> Origins)
{
    public IEnumerable<RowCount> Rows => Origins.SelectMany(origin => origin.Cells)
        .Select(cell => new RowCount(cell.Valuation, cell.Count, cell.Sum, Repeats: 0, RepeatedAmount: 0));

    /// <summary>Places the cells. Those after <paramref name="through"/> are left out.</summary>
    public static PlacedLine Of(LineTally line, Tally tally, Timeline timeline, Month? through, Faults faults)
    {
        Dictionary<int, PlacedOrigin> origins = [];
        foreach (var (key, cell) in line.Cells)
        {
            var (start, valuation) = (timeline.Start(key), timeline.Valuation(key));
            if (valuation < start && cell.Sum != 0)
            {
                faults.Add(
                    cell.Place,
                    $"the amount is dated {(tally.Layout == Layout.Payments ? valuation.PeriodName(1) : valuation)}, before its "
                    + $"origin {start.PeriodName(timeline.Origins.Months)} begins. Correct the dates, or check --year-end and "
                    + "--date-order.");
            }

            if (valuation >= start && !(valuation > through))
            {
                if (!origins.TryGetValue(start.Index, out var origin))
                {
                    origins[start.Index] = origin = new(start, []);
                }

                origin.Cells.Add(new(valuation, cell.Sum, cell.Count, cell.Place));
            }
        }

        // The tally of a large file is as big as its placed form, and is no longer needed.
        line.Cells.Clear();
        line.Cells.TrimExcess();
        List<PlacedOrigin> placed = [.. origins.Values];
        placed.Sort((a, b) => a.Start - b.Start);
        placed.ForEach(origin => origin.Cells.Sort((a, b) => a.Valuation - b.Valuation));
        return new(line, placed);
    }
}
