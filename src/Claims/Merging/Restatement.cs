using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Merging;

/// <summary>A cumulative amount that a later version of the data changed. A null amount is one that it no longer has.</summary>
internal sealed record RestatedCell(string Origin, string Age, decimal Before, decimal? After)
{
    /// <summary>The origin with its age as the file named it (<c>2003:2</c>), or with the valuation date.</summary>
    public string Name => $"{Origin}:{Age}";

    public decimal Size => Math.Abs((After ?? 0) - Before);

    public override string ToString() =>
        $"{Name} from {ClaimsJson.Plain(Before)} to {(After is { } after ? ClaimsJson.Plain(after) : "missing")}";
}

/// <summary>Finds the past figures that differ between two versions of a line's data.</summary>
internal static class Restatement
{
    public const string Code = "data-restated";

    // Shares of the last year's payments, which unlike the amounts paid to date do not grow with the length of the history.
    private const decimal LargeInAll = 0.02m;
    private const decimal LargeOnOneOrigin = 0.005m;

    // A young origin's few payments stand for a large reserve, so a change is also set against the amount that it changes.
    private const decimal LargeShareOfAmount = 0.05m;

    /// <summary>The notice that names restated cells, a warning if they are large, and any sign of another unit.</summary>
    /// <param name="cells">Those that differ, in order of date within each origin.</param>
    /// <param name="earlier">The version that they were in.</param>
    public static IEnumerable<Notice> Notices(IReadOnlyList<RestatedCell> cells, ClaimsData earlier)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        // One corrected payment moves every later cumulative amount of its origin, and counts once.
        var largest = cells.GroupBy(cell => cell.Origin).Select(origin => origin.MaxBy(cell => cell.Size)!).ToList();
        var size = largest.Sum(cell => cell.Size);
        var year = Math.Abs(PaymentGrid.PaidInLast(earlier, months: 12));
        var isLarge = size > LargeInAll * year || largest.Exists(cell =>
            cell.Size > LargeOnOneOrigin * year && cell.Size > LargeShareOfAmount * Math.Abs(cell.Before));
        var message = $"{cells.Count} past cumulative {(cells.Count == 1 ? "amount was" : "amounts were")} restated, by "
            + $"{size:#,0.##} in all{(year > 0 ? $", or {100 * size / year:#,0.##}% of a year's payments" : "")}.";
        var notice = new Notice(Code, isLarge ? Severity.Warning : Severity.Info, message)
            .At(cells.Select(cell => cell.ToString()));
        return [notice with { Cells = [.. cells.Select(cell => cell.Name)] }, .. isLarge ? UnitChange.Among(cells) : []];
    }

    public static IReadOnlyList<RestatedCell> Between(ClaimsData earlier, ClaimsData later)
    {
        // Versions at different grains are compared on the coarser one's origins.
        var coarse = later.OriginMonths > earlier.OriginMonths ? later : earlier;
        if (coarse.Origins.Count == 0)
        {
            return [];
        }

        var anchor = coarse.Origins[0].Start;
        Month PeriodOf(OriginClaims origin) =>
            anchor + ((int)Math.Floor((origin.Start - anchor) / (double)coarse.OriginMonths) * coarse.OriginMonths);
        var (before, after) = (earlier.Origins.ToLookup(PeriodOf), later.Origins.ToLookup(PeriodOf));
        var labels = coarse.Origins.ToDictionary(origin => origin.Start, origin => origin.Label);
        var sparser = later.StepMonths > earlier.StepMonths ? later : earlier;

        List<RestatedCell> cells = [];
        foreach (var start in before.Select(period => period.Key).Union(after.Select(period => period.Key)).Order())
        {
            // An origin that is new among the old ones had been nothing, unless it lengthens the history.
            if (!before.Contains(start) && (earlier.Origins.Count == 0 || start < earlier.Origins[0].Start))
            {
                continue;
            }

            var valuations = before[start].Concat(after[start]).SelectMany(origin => origin.Changes)
                .Select(change => sparser.ValuationBy(change.From + (sparser.StepMonths - 1)))
                .Where(month => month >= start && earlier.IsValuation(month) && later.IsValuation(month));
            foreach (var month in valuations.Distinct().Order())
            {
                var now = after.Contains(start) ? Sum(after[start], month) : null;
                if (Sum(before[start], month) is { } was && was != now && (now is not null || was != 0))
                {
                    var age = coarse.AgeLabels.GetValueOrDefault(month - start + 1) ?? month.ToString();
                    cells.Add(new(labels.GetValueOrDefault(start) ?? start.PeriodName(coarse.OriginMonths), age, was, now));
                }
            }
        }

        return cells;
    }

    private static decimal? Sum(IEnumerable<OriginClaims> origins, Month month) =>
        origins.Aggregate((decimal?)0, (sum, origin) => sum + origin.At(month));
}
