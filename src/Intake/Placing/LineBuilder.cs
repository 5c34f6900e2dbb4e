using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>
/// Turns a line's placed cells into cumulative origins, giving each empty cell its meaning: zero, missing or future.
/// </summary>
internal sealed class LineBuilder(Tally tally, Timeline timeline, CellNames names, PlacedLine line, Month last, Faults faults)
{
    private readonly Dictionary<(int Start, int Valuation), FilledCell> fillers = [];
    private readonly List<string> zeros = [];
    private readonly List<string> missing = [];
    private readonly List<string> repeats = [];
    private readonly List<string> notes = [];
    private readonly List<string> unrecorded = [];

    /// <summary>The first valuation of increments whose record begins after the oldest origins did.</summary>
    private Month? recordsBegin;

    public List<OriginClaims> Origins(bool isCumulative, bool isExtract)
    {
        recordsBegin = isCumulative || isExtract ? null : LateStart();
        SortFillers(isCumulative);
        var placed = line
            .Origins.Where(origin => origin.Start <= last)
            .ToDictionary(origin => origin.Start.Index, origin => origin.Cells);
        var starts = placed
            .Keys.Concat(line.Tally.Rows.Select(origin => timeline.Origins.Starts[origin].Index))
            .Concat(fillers.Keys.Select(key => key.Start))
            .Where(start => start + timeline.Step - 1 <= last.Index || placed.ContainsKey(start))
            .Distinct()
            .Order()
            .ToList();

        // A list of increments has no row for a period in which nothing was paid, but a wide table would have one.
        if (!isCumulative && line.Tally.Rows.Count == 0 && starts.Count > 0)
        {
            starts =
            [
                .. Enumerable
                    .Range(0, ((starts[^1] - starts[0]) / timeline.Origins.Months) + 1)
                    .Select(n => starts[0] + (n * timeline.Origins.Months)),
            ];
        }

        var lastAge = LastAge(isCumulative);
        return starts.ConvertAll(index =>
        {
            var (start, cells) = (new Month(index), placed.GetValueOrDefault(index) ?? []);
            var through = lastAge is { } age ? Month.Min(last, start + age) : last;
            return OriginClaims.Of(
                names.Origin(start),
                start,
                through,
                isCumulative ? Stated(start, through, cells) : Added(start, through, cells));
        });
    }

    public IEnumerable<Notice> Notices()
    {
        if (zeros.Count > 0)
        {
            var severity = tally.Layout == Layout.Long ? Severity.Info : Severity.Warning;
            yield return new Notice("no-payment", severity, "Cells with no increment were read as no payment.").At(zeros);
        }

        if (unrecorded.Count > 0)
        {
            var diagonal = timeline.Origins.IsDated ? $"{recordsBegin}" : "one later diagonal";
            yield return Notice
                .Warning(
                    "early-cells-missing",
                    $"The oldest origins have no increments before {diagonal}, so "
                    + "those cells were read as missing, and each first amount as all that was paid until then. Unless this "
                    + "adds to stored data, check that it is, or enter 0 where nothing was paid.")
                .At(unrecorded);
        }

        if (tally.HidesErrors && (zeros.Count > 0 || missing.Count > 0))
        {
            yield return Notice
                .Warning(
                    "blank-or-error",
                    "In an xls file an error such as #REF! reads as a blank. Check these cells, or save as xlsx.")
                .At(zeros.Concat(missing));
        }

        if (repeats.Count > 0)
        {
            yield return Notice
                .Warning("row-repeated", "The same cumulative amount is given more than once, and counts once.")
                .At(repeats);
        }

        if (notes.Count > 0)
        {
            yield return LeftOut.Notice(Severity.Warning, "Text among the future cells was left out.", notes);
        }
    }

    /// <summary>
    /// Blanks that end on one diagonal across the oldest origins are a record that starts late, not years of no payment.
    /// </summary>
    private Month? LateStart()
    {
        if (tally.Layout == Layout.Payments || line.Origins.Count == 0)
        {
            return null;
        }

        var first = line.Origins.Min(origin => origin.Cells[0].Valuation);
        var older = line.Origins.FindAll(origin => first - origin.Start >= timeline.Step);
        var beginTogether = 4 * older.Count(origin => origin.Cells[0].Valuation == first) >= 3 * older.Count;
        var hasDashes = line.Tally.Fillers.Exists(cell => cell.Filler == Filler.Dash && timeline.Valuation(cell.Key) < first
            && timeline.Valuation(cell.Key) >= timeline.Start(cell.Key));
        var isLongGap = older.Count > 1 && first - older[0].Start >= 12;
        return isLongGap && beginTogether && !hasDashes && first < last ? first : null;
    }

    private void SortFillers(bool isCumulative)
    {
        // R writes NA for every cell that has no row, the future ones too. Where it stands only in the past, it means "unknown".
        var marksFuture = line.Tally.Fillers.Exists(cell =>
            cell.Filler == Filler.NotAvailable && timeline.Valuation(cell.Key) > last);
        foreach (var cell in line.Tally.Fillers)
        {
            var (start, valuation) = (timeline.Start(cell.Key), timeline.Valuation(cell.Key));
            if (valuation > last || valuation < start)
            {
                notes.AddRange(cell is { Filler: Filler.Text, Text: [not '#', _, ..] } ? [cell.Place.ToString()] : []);
            }
            else if (cell.Filler == Filler.Text)
            {
                faults.Add(cell.Place, AmountReader.NotANumber(cell.Text));
            }
            else if (
                !isCumulative
                && !(valuation < recordsBegin)
                && (
                    tally.Layout == Layout.Payments
                        ? cell.Filler is Filler.Blank or Filler.NotAvailable
                        : cell.Filler == Filler.NotAvailable && !marksFuture))
            {
                faults.Add(
                    cell.Place,
                    "the amount is missing, which leaves every later cumulative amount unknown. Enter it, or 0 if nothing was "
                    + "paid.");
            }
            else
            {
                fillers[(start.Index, valuation.Index)] = cell;
            }
        }
    }

    /// <summary>
    /// The age at which a trapezoid stops, in months from an origin's first; null if increments simply peter out.
    /// </summary>
    private int? LastAge(bool isCumulative)
    {
        var cells = line.Origins.SelectMany(origin =>
            origin.Cells.Where(cell => cell.Valuation <= last).Select(cell => cell.Valuation - origin.Start));
        var (oldest, seen) = (line.Origins.Count == 0 ? 0 : last - line.Origins[0].Start, cells.DefaultIfEmpty().Max());
        if (isCumulative || (timeline.HasAges && line.Tally.Rows.Count > 0))
        {
            return isCumulative ? seen : timeline.Developments.Max() - 1;
        }

        var isDense = line.Origins.TrueForAll(origin => origin.Cells.Count > Math.Min(seen, last - origin.Start) / timeline.Step);
        return tally.Layout != Layout.Payments && isDense && oldest - seen >= 24 ? seen : null;
    }

    private List<Balance> Stated(Month start, Month through, List<PlacedCell> cells)
    {
        List<Balance> balances = [];
        var (next, hasClaims) = (0, false);
        for (var month = start + ((last - start) % timeline.Step); month <= through; month += timeline.Step)
        {
            decimal? amount = null;
            for (; next < cells.Count && cells[next].Valuation <= month; next++)
            {
                var each = cells[next].Sum / cells[next].Count;
                if (amount is not null && amount != each)
                {
                    faults.Add(cells[next].Place, names.Conflict(start, month, cells[next - 1].Place));
                }

                repeats.AddRange(amount is not null || cells[next].Count > 1 ? [names.Cell(start, month)] : []);
                amount = each;
            }

            // A dash is an accountant's zero until something has been paid. After that it cannot be one.
            amount ??= !hasClaims && fillers.GetValueOrDefault((start.Index, month.Index))?.Filler == Filler.Dash ? 0 : null;
            if (amount is null && tally.HidesErrors)
            {
                missing.Add(names.Cell(start, month));
            }

            hasClaims |= amount is not (null or 0);
            balances.Add(new(month, amount));
        }

        return balances;
    }

    private List<Balance> Added(Month start, Month through, List<PlacedCell> cells)
    {
        List<Balance> balances = [];
        var sum = 0m;
        foreach (var cell in cells)
        {
            sum += cell.Sum;
            if (balances.Count > 0 && balances[^1].From == cell.Valuation)
            {
                balances.RemoveAt(balances.Count - 1);
            }

            balances.Add(new(cell.Valuation, sum));
        }

        if (tally.Layout != Layout.Payments && balances.Count <= (through - start) / timeline.Step)
        {
            var first = line.Origins.Min(origin => origin.Cells[0].Valuation);
            var stated = balances.Select(balance => balance.From.Index).ToHashSet();
            for (var month = start + ((last - start) % timeline.Step); month <= through; month += timeline.Step)
            {
                if (
                    month >= first
                    && !stated.Contains(month.Index)
                    && fillers.GetValueOrDefault((start.Index, month.Index))?.Filler != Filler.Dash)
                {
                    zeros.Add(names.Cell(start, month));
                }
            }
        }

        if (recordsBegin is { } begin && begin - start >= timeline.Step)
        {
            for (var month = start + ((last - start) % timeline.Step); month < begin; month += timeline.Step)
            {
                unrecorded.Add(names.Cell(start, month));
            }

            Balance[] nothingYet = balances.Exists(balance => balance.From == begin) ? [] : [new(begin, 0)];
            balances.InsertRange(0, [new(start + ((last - start) % timeline.Step), null), .. nothingYet]);
        }

        return balances;
    }
}
