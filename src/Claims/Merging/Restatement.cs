using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Merging;

/// <summary>A cumulative amount that a later version of the data changed. A null amount is one that it no longer has.</summary>
internal sealed record RestatedCell(string Origin, string Age, decimal Before, decimal? After)
{
    /// <summary>The origin with its age as the file named it (<c>2003:2</c>), or with the valuation date.</summary>
    public string Name => $"{Origin}:{Age}";

    public override string ToString() =>
        $"{Name} from {ClaimsJson.Plain(Before)} to {(After is { } after ? ClaimsJson.Plain(after) : "missing")}";
}

/// <summary>Finds the past figures that differ between two versions of a line's data.</summary>
internal static class Restatement
{
    public const string Code = "data-restated";

    /// <summary>The warning that names restated cells; none if there are none.</summary>
    public static IEnumerable<Notice> Notices(IReadOnlyList<RestatedCell> cells) => cells.Count == 0 ? [] :
    [
        Notice.Warning(Code, $"{cells.Count} past cumulative {(cells.Count == 1 ? "amount was" : "amounts were")} restated.")
            .At(cells.Select(cell => cell.ToString())) with { Cells = [.. cells.Select(cell => cell.Name)] },
    ];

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
