using ReserveRisk.Claims;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Views;

/// <summary>
/// The reserve of each quarter, month or half-year of origin, by a plain chain ladder on those periods and the line's tail. It
/// says only how an origin year's reserve is spread: the year's later periods are younger, and so usually hold more of it.
/// </summary>
internal static class PeriodReserves
{
    /// <summary>
    /// By each period's first month. A period whose latest amount is missing is left out, and there are none unless the
    /// projected amounts are valued at the end of every period.
    /// </summary>
    /// <param name="line">A valued line.</param>
    /// <param name="data">Its claims, with nothing past its valuation date.</param>
    public static Dictionary<Month, double> Of(LineResult line, ClaimsData data)
    {
        bool IsByPeriod(ClaimsData amounts) =>
            amounts.OriginMonths == data.OriginMonths && amounts.StepMonths <= data.OriginMonths;
        var open = line.Measure == Measure.Incurred ? data.Open?.Amounts : null;
        if (data.OriginMonths == 12 || !IsByPeriod(data) || (open is not null && !IsByPeriod(open)))
        {
            return [];
        }

        var parts = data.PartsOf(line.Measure).ToLookup(part => part.Start);
        var rows = data.Origins.Select(period => Row(parts[period.Start], period, data.OriginMonths)).ToList();
        var toUltimate = FactorsToUltimate(rows, line.Tail?.Factor ?? 1);
        Dictionary<Month, double> reserves = [];
        foreach (var (period, row) in data.Origins.Zip(rows))
        {
            if (row is [.., { } latest] && period.At(period.Through) is { } paid)
            {
                reserves[period.Start] = (latest * toUltimate[row.Length - 1]) - (double)paid;
            }
        }

        return reserves;
    }

    // Ages are a period apart, so that every period passes through the same ones.
    private static double?[] Row(IEnumerable<OriginClaims> parts, OriginClaims period, int months)
    {
        double? At(Month month) => (double?)parts.Aggregate((decimal?)0, (sum, part) => sum + part.At(month));
        var ages = (period.Through - period.Start + 1) / months;
        return [.. Enumerable.Range(1, ages).Select(age => At(period.Start + ((age * months) - 1)))];
    }

    private static double[] FactorsToUltimate(List<double?[]> rows, double tail)
    {
        var toUltimate = new double[Math.Max(1, rows.Max(row => row.Length))];
        toUltimate[^1] = tail;
        for (var age = toUltimate.Length - 2; age >= 0; age--)
        {
            var links = rows.FindAll(row => row.Length > age + 1 && row[age] is not null && row[age + 1] is not null);
            var before = links.Sum(row => row[age]!.Value);
            var after = links.Sum(row => row[age + 1]!.Value);
            toUltimate[age] = toUltimate[age + 1] * (before > 0 ? after / before : 1);
        }

        return toUltimate;
    }
}
