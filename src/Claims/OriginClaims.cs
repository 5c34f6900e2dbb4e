namespace ReserveRisk.Claims;

/// <summary>The cumulative amount from a valuation on, until the next change. Null is a missing amount.</summary>
internal readonly record struct Balance(Month From, decimal? Amount);

/// <summary>
/// One origin period's cumulative amounts. Only changes are kept, starting from zero, so that sparse monthly payments take
/// little room and equal claims have one form. Amounts are decimal so that sums do not depend on the order of the rows.
/// </summary>
/// <param name="Label">The origin's name, as in the file.</param>
/// <param name="Start">The first month of the origin period.</param>
/// <param name="Through">The last valuation of this origin: the data's last diagonal, or its last age.</param>
/// <param name="Changes">In order of date.</param>
internal sealed record OriginClaims(string Label, Month Start, Month Through, IReadOnlyList<Balance> Changes)
{
    /// <summary>An origin from its balances in order of date; those that change nothing are left out.</summary>
    public static OriginClaims Of(string label, Month start, Month through, IEnumerable<Balance> balances)
    {
        List<Balance> changes = [];
        decimal? last = 0;
        foreach (var balance in balances)
        {
            if (balance.From <= through && balance.Amount != last)
            {
                changes.Add(balance);
                last = balance.Amount;
            }
        }

        return new(label, start, through, [.. changes]);
    }

    /// <summary>The cumulative amount at one of the data's valuations, or null if it is missing or past the last.</summary>
    public decimal? At(Month valuation)
    {
        var (low, high) = (0, Changes.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Changes[middle].From <= valuation ? (middle + 1, high) : (low, middle);
        }

        return valuation > Through ? null : low == 0 ? 0 : Changes[low - 1].Amount;
    }
}
