namespace ReserveRisk.Claims.Checks;

/// <summary>What one origin paid in one period.</summary>
/// <param name="Origin">Counted back from the origin period in which the last diagonal falls, which is 0.</param>
/// <param name="Period">Counted back from the newest period, which is 0.</param>
/// <param name="Age">The whole periods between the origin's start and this period.</param>
/// <param name="Opening">The origin's cumulative amount before the period.</param>
/// <param name="Paid">The period's payments.</param>
internal readonly record struct PaidCell(int Origin, int Period, int Age, double Opening, double Paid);

/// <summary>A line's payments by origin and period, with the periods counted back from its last diagonal.</summary>
internal sealed class PaymentGrid
{
    private readonly ClaimsData data;
    private readonly Month newestOriginStart;

    /// <param name="data">The line's claims, with at least one origin.</param>
    /// <param name="periodMonths">A multiple of the months between its valuations. Shorter origins are grouped to match.</param>
    /// <param name="periods">How many periods to take.</param>
    public PaymentGrid(ClaimsData data, int periodMonths, int periods)
    {
        this.data = data;
        PeriodMonths = periodMonths;
        OriginMonths = Math.Max(data.OriginMonths, periodMonths);
        var (first, last) = (data.Origins[0].Start, data.LastDiagonal);
        newestOriginStart = data.OriginMonths < periodMonths ? last + 1 - periodMonths : last - ((last - first) % OriginMonths);

        // An oldest group that began before the data is not like the others.
        Cells =
        [
            .. data.Origins
                .GroupBy(origin => (newestOriginStart + (OriginMonths - 1) - origin.Start) / OriginMonths)
                .Where(group => StartOf(group.Key) >= first)
                .SelectMany(group => CellsOf(group.Key, [.. group], periods)),
        ];
    }

    public int PeriodMonths { get; }

    public int OriginMonths { get; }

    /// <summary>The cells whose amounts are known at both ends of their period.</summary>
    public IReadOnlyList<PaidCell> Cells { get; }

    public int NewestOriginAge => (data.LastDiagonal - newestOriginStart) / PeriodMonths;

    public string NewestOriginName => data.OriginMonths == OriginMonths && data.Origins[^1].Start == newestOriginStart
        ? data.Origins[^1].Label
        : newestOriginStart.PeriodName(OriginMonths);

    /// <summary>Such as "the quarter to 2025-12-31".</summary>
    public string NewestPeriodName => $"the {NameOfLength(PeriodMonths)} to {data.LastDiagonal}";

    public static string NameOfLength(int months) => months switch
    {
        1 => "month",
        3 => "quarter",
        6 => "half-year",
        _ => "year",
    };

    /// <summary>The line's payments in the months up to its last diagonal, on the origins for which they are known.</summary>
    public static decimal PaidInLast(ClaimsData data, int months) => data.Origins
        .Sum(origin => origin.At(data.LastDiagonal) - origin.At(data.LastDiagonal - months)) ?? 0;

    public Month EndOf(int period) => data.LastDiagonal - (period * PeriodMonths);

    private Month StartOf(int origin) => newestOriginStart - (origin * OriginMonths);

    private IEnumerable<PaidCell> CellsOf(int origin, OriginClaims[] members, int periods)
    {
        decimal? Cumulative(Month month) => members.Aggregate((decimal?)0, (sum, member) => sum + member.At(month));

        var start = StartOf(origin);
        var closing = Cumulative(EndOf(0));
        for (var period = 0; period < periods && EndOf(period) >= start; period++)
        {
            var opening = Cumulative(EndOf(period + 1));
            if (closing - opening is { } paid)
            {
                yield return new(origin, period, (EndOf(period) - start) / PeriodMonths, (double)opening!.Value, (double)paid);
            }

            closing = opening;
        }
    }
}
