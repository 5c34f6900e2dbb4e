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
        var shape = new Outline(line, timeline.Step, isCumulative);
        if (shape.Ends.Count == 0)
        {
            return new(shape.NewestFirst, shape.Last > shape.NewestFirst);
        }

        var asked = date is { } day && timeline.Origins.IsDated ? Month.Of(day) : (Month?)null;
        if (shape.IsFullOfAmounts)
        {
            return date is not null
                ? new(Month.Min(asked ?? shape.NewestFirst, shape.Last), WasSquare: true)
                : throw new BadInputException(
                    $"{Name(line)} has amounts up to the last age for even its newest origin, so it has no last diagonal: the "
                    + "later cells may be projections. Clear them, or give the valuation date with --date.");
        }

        var vouchesForNewest = !isCumulative && asked >= shape.NewestFirst;
        var month = shape.IsTemplate && !vouchesForNewest ? shape.Reach : Month.Max(shape.Reach, shape.NewestFirst);
        var isDoubtful = false;
        if (!isCumulative)
        {
            (month, isDoubtful) = AmongZeros(shape, month, asked, timeline);
        }

        // Origins that have reached the last age say nothing about the diagonal unless they lie on it.
        var open = shape.Ends.FindAll(end => end.Age < shape.LastAge || end.Month == month);
        foreach (var (place, message) in open.Count > 2 ? Misfits(open, month, asked, isCumulative, timeline.Step) : [])
        {
            faults.Add(place, message);
        }

        return new(month, shape.Last > month)
        {
            HasOriginsBeyond = month < shape.NewestFirst,
            IsDoubtful = isDoubtful && asked is null,
        };
    }

    /// <summary>
    /// A zero increment may be a period with no payment. Zeros are plainly the future only after the newest origin's first
    /// valuation, or where they fill a square beyond a diagonal on which several origins paid.
    /// </summary>
    private static (Month Month, bool IsDoubtful) AmongZeros(Outline shape, Month month, Month? asked, Timeline timeline)
    {
        var fillSquare = month > shape.NewestFirst && shape.IsSquare && shape.OnReach >= 3;
        var isDoubtful = shape.Last > month && month != shape.NewestFirst && !fillSquare;
        if ((isDoubtful || !shape.IsSquare) && asked > month && asked <= shape.Last)
        {
            return (asked.Value, false);
        }

        // Where the ages beyond the zeros are left empty, the zeros are amounts.
        var isRunOff = shape.NewestStart + timeline.Origins.Months <= month;
        var areAmounts = isDoubtful && !shape.IsSquare && timeline.HasAges && (isRunOff || !timeline.Origins.IsDated);
        return areAmounts ? (shape.Last, false) : (month, isDoubtful);
    }

    /// <summary>One stray cell, or one mistyped year, would otherwise move the valuation date for all the origins.</summary>
    private static List<(Place Place, string Message)> Misfits(
        List<OriginEnd> ends, Month diagonal, Month? asked, bool isCumulative, int step)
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
}
