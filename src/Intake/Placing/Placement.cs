using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Makes dated claims of what a table holds, with an account of how it was understood.</summary>
internal sealed class Placement
{
    private readonly Tally tally;
    private readonly ReadOptions options;
    private readonly Faults faults;
    private readonly Timeline timeline;
    private readonly CellNames names;
    private readonly List<PlacedLine> lines;
    private readonly Accumulation accumulation;
    private readonly Account account;
    private readonly Meaning meaning;
    private readonly IReadOnlyList<Notice> cautions;

    private Placement(Tally tally, Meaning meaning, IReadOnlyList<Notice> cautions, ReadOptions options, Faults faults)
    {
        (this.tally, this.meaning, this.cautions, this.options, this.faults) = (tally, meaning, cautions, options, faults);
        timeline = Timeline.Of(tally, options);
        if (options.NeedsOwnDates && !timeline.Origins.IsDated)
        {
            throw new BadInputException(
                "The origins must be years or dates. For financial years, give the month of their end with --year-end.");
        }

        names = new(tally, timeline);
        var through = IsPayments && options.Date is { } date ? Month.Of(date) : (Month?)null;
        lines = tally.Lines.ConvertAll(line => PlacedLine.Of(line, tally, timeline, through, faults));
        RefuseNegatives();
        accumulation = meaning.Role == Role.CaseReserves && options.Cumulative != false && !IsPayments
            ? new(true, "as balances are")
            : Accumulation.Of(tally, lines, tally.Reading.Cumulative);
        account = new(tally, timeline, accumulation, options);
    }

    private bool IsPayments => tally.Layout == Layout.Payments;

    /// <summary>The table's lines. They are sound only if no fault has been added.</summary>
    public static List<LineReading> Lines(Tally tally, string form, ReadOptions options, Faults faults)
    {
        var (meaning, doubts) = Admission.Of(tally, options);
        var (date, moves) = ValuationDate.Of(options.Date, tally.Layout);
        if (!tally.Lines.Exists(line => line.Cells.Count > 0))
        {
            ReportText(tally, faults);
            return faults.Count > 0 ? [] : throw new BadInputException("There are no data rows with an amount.");
        }

        try
        {
            var order = tally.Lines.Index().ToDictionary(line => line.Item.Name, line => line.Index);
            return
            [
                .. Labels.Apart(tally)
                    .SelectMany(part =>
                        new Placement(part, meaning, [.. doubts, .. moves], options with { Date = date }, faults).Read(form))
                    .OrderBy(line => order[line.Name]),
            ];
        }
        catch (BadInputException)
        {
            ReportText(tally, faults);
            throw;
        }
    }

    /// <summary>Where no diagonal could be found, text cannot be excused as lying beyond it.</summary>
    private static void ReportText(Tally tally, Faults faults)
    {
        foreach (
            var cell in tally
                .Lines.SelectMany(line => line.Fillers)
                .Where(cell => cell is { Filler: Filler.Text, Text.Length: > 1 }))
        {
            faults.Add(cell.Place, AmountReader.NotANumber(cell.Text));
        }
    }

    /// <summary>A ledger shows payments as negatives. A few months of net recoveries, on the other hand, can happen.</summary>
    private void RefuseNegatives()
    {
        var (negative, positive, first, last) = (0, 0, int.MaxValue, 0);
        foreach (var cell in lines.SelectMany(line => line.Origins).SelectMany(origin => origin.Cells))
        {
            negative += cell.Sum < 0 ? 1 : 0;
            positive += cell.Sum > 0 ? 1 : 0;
            (first, last) = (Math.Min(first, cell.Valuation.Index), Math.Max(last, cell.Valuation.Index));
        }

        var sums = lines.SelectMany(line => line.Origins).Select(origin => origin.Cells.Sum(cell => cell.Sum));
        if (negative >= 6 && negative > 3 * positive && last - first >= 24 && sums.All(sum => sum <= 0))
        {
            throw new BadInputException(options.ReverseSign
                ? "With their sign reversed, the amounts of every origin are negative. Leave out --reverse-sign."
                : "The amounts of every origin are negative, so payments seem to be shown with a minus sign or in brackets. "
                    + "Give --reverse-sign, or change their sign at the source.");
        }
    }

    private List<LineReading> Read(string form)
    {
        foreach (var (first, second, key) in accumulation.IsCumulative ? tally.Conflicts : [])
        {
            faults.Add(second, names.Conflict(timeline.Start(key), timeline.Valuation(key), first));
        }

        // Cells that could not be read leave holes, which would be reported a second time as a ragged diagonal.
        var shapeFaults = faults.Count > 0 ? new Faults() : faults;
        var endsAtDate = IsPayments || (options.IsCompleteThroughDate && !accumulation.IsCumulative);
        var diagonals = lines.ConvertAll(line => line.Origins.Count == 0 || endsAtDate
            ? null
            : Diagonal.Of(line, timeline, accumulation.IsCumulative, options.Date, shapeFaults));
        var latest = endsAtDate
            ? CompleteThrough()
            : diagonals.Max(diagonal => diagonal?.Month) ?? timeline.Origins.Starts.Max() + (timeline.Step - 1);
        if (diagonals.FindAll(diagonal => diagonal?.Month == latest) is [_, ..] ends && ends.TrueForAll(end => end!.IsDoubtful))
        {
            shapeFaults.Add(
                "The increments end in zeros, which may be the future or periods in which nothing was paid. "
                + (timeline.Origins.IsDated ? "Give the valuation date with --date, or leave" : "Leave")
                + " the future cells empty.");
        }

        return [.. lines.Select((line, index) =>
        {
            // Sparse increments may have nothing on the file's last diagonal, but a full triangle that stops earlier is
            // out of date.
            var own = diagonals[index];
            var keepsOwn =
                own is not null && (accumulation.IsCumulative || own.Month == latest || IsFullTriangle(line, own.Month));
            return Read(line, keepsOwn ? own! : new(latest), form);
        })];
    }

    private bool IsFullTriangle(PlacedLine line, Month last) => line.Origins.Count > 2 && line.Origins.TrueForAll(origin =>
        origin.Cells[^1].Valuation == last && origin.Cells.Count > (last - origin.Start) / timeline.Step);

    private Month CompleteThrough()
    {
        var last = new Month(timeline.Developments.Max() + (timeline.HasAges ? timeline.Origins.Starts[0].Index - 1 : 0));
        if (options.Date is not { } date)
        {
            return timeline.Step > 1 ? last : last.QuarterEnd;
        }

        var months = Month.Of(date) - last;
        return last + (months - (((months % timeline.Step) + timeline.Step) % timeline.Step));
    }

    private LineReading Read(PlacedLine line, Diagonal diagonal, string form)
    {
        var builder = new LineBuilder(tally, timeline, names, line, diagonal.Month, faults);
        var origins = builder.Origins(accumulation.IsCumulative, options.Since is not null);
        if (origins.Count > 0 && origins[0].Through - origins[0].Start >= 12 * Limits.Years)
        {
            faults.Add(
                $"The amounts run for more than {Limits.Years} years from the oldest origin, the limit. Check the dates and "
                + "--date.");
        }

        var first = line.Origins.Min(origin => (Month?)origin.Cells[0].Valuation) ?? diagonal.Month;
        var whole = new ClaimsData
        {
            Measure = meaning.Measure,
            IsDated = timeline.Origins.IsDated,
            OriginMonths = timeline.Origins.Months,
            StepMonths = timeline.Step,
            LastDiagonal = diagonal.Month,
            Origins = origins,
            AgeLabels = names.Ages,
            Increments = accumulation.IsCumulative
                ? null
                : new(first, timeline.StepIsKnown, options.Since is { } since ? Month.Of(since) : null, IsPayments),
        };
        if (whole.IsDated && whole.Increments?.Since > first)
        {
            faults.Add(
                line.Origins.SelectMany(origin => origin.Cells).First(cell => cell.Valuation == first).Place,
                "the amount is dated before --since.");
        }

        var checks = diagonal.WasSquare ? [] : CheckFigures.Compare(line, timeline, origins, faults);
        var data = options.Date is not { } date ? whole : whole.IsDated ? whole.AsOf(date) : Undated.Place(whole, tally, date);
        var last = data.LastDiagonal;
        return new(
            line.Tally.Name,
            data,
            [
                account.ReadAs(data, meaning, form),
                .. cautions,
                .. tally.Notices,
                .. builder.Notices(),
                .. accumulation.IsCumulative ? [] : tally.Repeats.Notices(line.Tally, line.Rows, timeline.Valuation, last),
                .. checks,
                .. account.Cautions(whole, data, diagonal),
            ])
        {
            CompletenessIsAssumed = IsPayments && options.Date is null,
            Reading = account.Reading(data.Measure),
            Meaning = meaning,
        };
    }
}
