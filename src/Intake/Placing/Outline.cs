using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Placing;

/// <summary>An origin's last amount.</summary>
internal sealed record OriginEnd(Month Start, PlacedCell Cell)
{
    public Month Month => Cell.Valuation;

    public int Age => Month - Start;
}

/// <summary>How far a line's cells reach, with and without their zeros.</summary>
internal sealed class Outline
{
    private readonly List<PlacedOrigin> origins;
    private readonly int step;

    public Outline(PlacedLine line, int step, bool isCumulative)
    {
        (origins, this.step) = (line.Origins, step);
        var newest = origins[^1];
        (NewestStart, NewestFirst) = (newest.Start, newest.Cells[0].Valuation);
        Last = origins.Max(origin => origin.Cells[^1].Valuation);
        LastAge = origins.Max(origin => origin.Cells[^1].Valuation - origin.Start);
        var newestReachesLastAge = newest.Cells[^1].Valuation - newest.Start == LastAge && LastAge >= step;
        IsSquare = origins.Count > 2 && newestReachesLastAge && (isCumulative || newest.Cells.Count > LastAge / step);

        // Zeros count as amounts only in a table that plainly leaves its future cells empty.
        var futureIsEmpty = Last == NewestFirst;
        Ends =
        [
            .. origins
                .Select(origin => new OriginEnd(origin.Start, origin.Cells.FindLast(cell => cell.Sum != 0 || futureIsEmpty)))
                .Where(end => end.Cell.Count > 0),
        ];
    }

    public Month NewestStart { get; }

    /// <summary>The newest origin's first valuation.</summary>
    public Month NewestFirst { get; }

    /// <summary>The latest valuation of any cell, be it zero.</summary>
    public Month Last { get; }

    public int LastAge { get; }

    /// <summary>Whether even the newest origin has cells up to the last age.</summary>
    public bool IsSquare { get; }

    /// <summary>Of the origins that have an amount.</summary>
    public List<OriginEnd> Ends { get; }

    /// <summary>The latest valuation of any amount.</summary>
    public Month Reach => Ends.Max(end => end.Month);

    public int OnReach => Ends.CountBy(end => end.Month).MaxBy(same => same.Key).Value;

    /// <summary>Whether the square is filled with amounts, and not with zeros.</summary>
    public bool IsFullOfAmounts => IsSquare && Ends[^1].Age == LastAge && Ends.Count(end => end.Age == LastAge) > 2;

    /// <summary>
    /// A template has rows of zeros for origins still to come. Nearly all the others end on one earlier diagonal.
    /// </summary>
    public bool IsTemplate
    {
        get
        {
            var reach = Reach;
            var open = origins.Count(origin => origin.Start <= reach && origin.Start + LastAge >= reach);
            return IsSquare && OnReach >= 3 && Ends[^1].Start + step > reach && 4 * OnReach >= 3 * open;
        }
    }
}
