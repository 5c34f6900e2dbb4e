namespace ReserveRisk.Claims.Summing;

/// <summary>One line's claims in a sum.</summary>
/// <param name="Name">What the notices call it.</param>
/// <param name="Data">Dated, and cut off at the valuation date.</param>
/// <param name="Factor">What its amounts are multiplied by, to be in the sum's unit.</param>
internal sealed record Addend(string Name, ClaimsData Data, decimal Factor = 1)
{
    /// <summary>The same claims with every origin period from one month to another.</summary>
    /// <param name="isMissing">Whether a period that the data lacks is unknown. Otherwise it had no claims.</param>
    /// <param name="first">A month of the first period wanted, unless the data begins earlier.</param>
    /// <param name="last">A month of the last, unless the data ends later.</param>
    public Addend Filled(Func<Month, bool> isMissing, Month first, Month last)
    {
        var known = Data.Origins.ToDictionary(origin => origin.Start);
        var anchor = Data.Origins[0].Start;
        var (from, to) = (Month.Min(first, anchor), Month.Max(last, Data.Origins[^1].Start));
        List<OriginClaims> origins = [];
        for (var start = PeriodOf(from, anchor, Data.OriginMonths); start <= to; start += Data.OriginMonths)
        {
            origins.Add(known.GetValueOrDefault(start) ?? new(
                start.PeriodName(Data.OriginMonths), start, Data.LastDiagonal, isMissing(start) ? [new(start, null)] : []));
        }

        return this with { Data = Data with { Origins = origins } };
    }

    /// <summary>The start of the period that holds a month, where one period starts at the anchor.</summary>
    public static Month PeriodOf(Month month, Month anchor, int months) =>
        month - ((((month - anchor) % months) + months) % months);

    public static bool HasClaims(OriginClaims origin) => origin.Changes.Any(change => change.Amount is not (null or 0));
}
