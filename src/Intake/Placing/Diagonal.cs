using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Placing;

/// <summary>Where a line's triangle ends. Zeros and projections may fill the cells beyond.</summary>
/// <param name="Month">The last diagonal.</param>
/// <param name="HasZerosBeyond">Whether zeros were taken for future cells.</param>
/// <param name="WasSquare">Whether amounts beyond it were left out.</param>
internal sealed record Diagonal(Month Month, bool HasZerosBeyond = false, bool WasSquare = false)
{
    /// <summary>Whether whole rows of zeros were taken for origins still to come.</summary>
    public bool HasOriginsBeyond { get; init; }

    /// <summary>Whether the zeros beyond it could as well be periods in which nothing was paid.</summary>
    public bool IsDoubtful { get; init; }

    public static Diagonal Of(PlacedLine line, Timeline timeline, bool isCumulative, DateOnly? date, Faults faults)
    {
        var (origins, newest) = (line.Origins, line.Origins[^1]);
        var last = origins.Max(origin => origin.Cells[^1].Valuation);
        var lastAge = origins.Max(origin => origin.Cells[^1].Valuation - origin.Start);
        var earliest = newest.Cells[0].Valuation;
        var isSquare = origins.Count > 2 && newest.Cells[^1].Valuation - newest.Start == lastAge && lastAge >= timeline.Step
            && (isCumulative || newest.Cells.Count > lastAge / timeline.Step);

        // Zeros count as amounts only in a table that plainly leaves its future cells empty.
        List<End> ends = [.. origins
            .Select(origin => new End(origin.Start, origin.Cells.FindLast(cell => cell.Sum != 0 || last == earliest)))
            .Where(end => end.Cell.Count > 0)];
        if (ends.Count == 0)
        {
            return new(earliest, last > earliest);
        }

        var asked = date is { } day && timeline.Origins.IsDated ? Month.Of(day) : (Month?)null;
        if (isSquare && ends[^1].Age == lastAge && ends.Count(end => end.Age == lastAge) > 2)
        {
            return date is not null ? new(Month.Min(asked ?? earliest, last), WasSquare: true) : throw new BadInputException(
                $"{Name(line)} has amounts up to the last age for even its newest origin, so it has no last diagonal: the later "
                + "cells may be projections. Clear them, or give the valuation date with --date.");
        }

        // A template may have rows of zeros for origins still to come. Then nearly all the others end on one earlier diagonal.
        var reach = ends.Max(end => end.Month);
        var onReach = ends.Count(end => end.Month == reach);
        var isTemplate =
            isSquare
            && !(asked >= earliest && !isCumulative)
            && onReach >= 3
            && ends[^1].Start + timeline.Step > reach
            && 4 * onReach >= 3 * origins.Count(origin => origin.Start <= reach && origin.Start + lastAge >= reach);
        var month = isTemplate ? reach : Month.Max(reach, earliest);

        // A zero increment may be a period with no payment. Zeros are plainly the future only after the newest origin's first
        // valuation, or where they fill a square beyond a diagonal on which several origins paid.
        var isDoubtful = !isCumulative && last > month && (month < earliest || (month > earliest && (!isSquare || onReach < 3)));
        var isRunOff = newest.Start + timeline.Origins.Months <= month;
        if (!isCumulative && (isDoubtful || !isSquare) && asked > month && asked <= last)
        {
            (month, isDoubtful) = (asked.Value, false);
        }
        else if (isDoubtful && !isSquare && timeline.HasAges && (isRunOff || !timeline.Origins.IsDated))
        {
            // Ages beyond the zeros are left empty, so the zeros are amounts.
            (month, isDoubtful) = (last, false);
        }

        // Origins that have reached the last age say nothing about the diagonal unless they lie on it.
        var open = ends.FindAll(end => end.Age < lastAge || end.Month == month);
        foreach (var (place, message) in open.Count > 2 ? Misfits(open, month, asked, isCumulative, timeline.Step) : [])
        {
            faults.Add(place, message);
        }

        return new(month, last > month) { HasOriginsBeyond = month < earliest, IsDoubtful = isDoubtful && asked is null };
    }

    /// <summary>One stray cell, or one mistyped year, would otherwise move the valuation date for all the origins.</summary>
    private static List<(Place Place, string Message)> Misfits(
        List<End> ends, Month diagonal, Month? asked, bool isCumulative, int step)
    {
        var usual = ends.CountBy(end => end.Month.Index).MaxBy(same => (same.Value, same.Key));
        var (common, beyond) = (new Month(usual.Key), ends.FindAll(end => end.Month.Index > usual.Key));
        var onDiagonal = ends.Count(end => end.Month == diagonal);

        // Increments may end anywhere, so they must fill the diagonal of a new origin before anything beyond it is suspect.
        var isFirm = isCumulative
            ? 2 * usual.Value > ends.Count
            : usual.Value > 3 && 4 * usual.Value >= 3 * ends.Count && asked != diagonal
                && ((ends[^1].Month == common && ends[^1].Age < step) || ends[^1].Start > common + step);
        if (asked <= common)
        {
            return [];
        }

        if (isFirm && beyond.Count > 0)
        {
            return beyond.ConvertAll(end => (
                end.Cell.Place,
                $"the amount lies beyond the diagonal on which {usual.Value} other origins end. Remove it, complete its "
                + "diagonal, or give the valuation date with --date."));
        }

        return !isCumulative || 2 * onDiagonal >= ends.Count ? [] :
        [(
            ends.First(end => end.Month != diagonal).Cell.Place,
            $"this origin ends here, and only {onDiagonal} of {ends.Count} origins reach the last diagonal. Fill in the "
            + "cumulative amounts up to one date, or check --layout and --ages."
        )];
    }

    private static string Name(PlacedLine line) =>
        line.Tally.Name.Length == 0 ? "The table" : $"The line {Faults.Quote(line.Tally.Name)}";

    /// <summary>An origin's last amount.</summary>
    private sealed record End(Month Start, PlacedCell Cell)
    {
        public Month Month => Cell.Valuation;

        public int Age => Month - Start;
    }
}
