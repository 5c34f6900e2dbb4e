using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Summing;

/// <summary>
/// Adds one measure cell by cell, at the coarsest grain that any line has. A line is zero before its first origin and after its
/// last, and a cell that is missing in one line is missing in the sum.
/// </summary>
internal static class CellSum
{
    /// <param name="lines">With one last diagonal, and no period absent between two others. The first gives the labels.</param>
    public static Outcome<ClaimsData> Of(IReadOnlyList<Addend> lines)
    {
        var coarsest = lines.MaxBy(line => line.Data.OriginMonths)!;
        var (anchor, months) = (coarsest.Data.Origins[0].Start, coarsest.Data.OriginMonths);
        Month PeriodOf(Month month) => Addend.PeriodOf(month, anchor, months);
        bool Straddles(Addend line) =>
            line.Data.Origins.Any(origin => PeriodOf(origin.Start) != PeriodOf(origin.Start + (line.Data.OriginMonths - 1)));
        if (lines.FirstOrDefault(Straddles) is { } shifted)
        {
            return ClaimsSum.Refused(
                $"The origin periods of {shifted.Name} straddle those of {coarsest.Name}. Give both by the same periods.");
        }

        var host = lines[0].Data;
        var grid = new ClaimsData
        {
            Measure = host.Measure,
            OriginMonths = months,
            StepMonths = lines.Max(line => line.Data.StepMonths),
            LastDiagonal = host.LastDiagonal,
            AgeLabels = (host.OriginMonths == months ? host : coarsest.Data).AgeLabels,
            Origins = [],
        };
        var periods = lines.SelectMany(line => line.Data.Origins.Select(origin => new Part(line, origin)))
            .ToLookup(part => PeriodOf(part.Origin.Start));
        List<OriginClaims> origins = [];
        for (var start = periods.Min(period => period.Key); start <= periods.Max(period => period.Key); start += months)
        {
            origins.Add(Origin(grid, start, [.. periods[start]], lines[0]));
        }

        return Outcome.Of(grid with { Origins = origins });
    }

    private static OriginClaims Origin(ClaimsData grid, Month start, Part[] parts, Addend host)
    {
        // The host's last age stays the last, since its tail starts there.
        var own = parts.Where(part => ReferenceEquals(part.Line, host)).Select(part => part.Origin.Through).ToList();
        var through = own.Count > 0
            ? own.Min()
            : parts.Select(part => part.Origin.Through).DefaultIfEmpty(grid.LastDiagonal).Max();
        var valuations = parts.SelectMany(part => part.Origin.Changes)
            .Select(change => change.From + ((grid.LastDiagonal - change.From) % grid.StepMonths))
            .Distinct().Order();
        var balances = valuations.Select(month =>
            new Balance(month, parts.Aggregate((decimal?)0, (sum, part) => sum + part.At(month))));
        var label = parts.FirstOrDefault(part => part.Line.Data.OriginMonths == grid.OriginMonths)?.Origin.Label;
        return OriginClaims.Of(label ?? start.PeriodName(grid.OriginMonths), start, grid.ValuationBy(through), balances);
    }

    private sealed record Part(Addend Line, OriginClaims Origin)
    {
        /// <summary>Past its last age an origin is taken to be settled.</summary>
        public decimal? At(Month month) => Line.Factor * Origin.At(Month.Min(month, Origin.Through));
    }
}
