using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;

namespace ReserveRisk.Pipeline.Review.Judgements;

/// <summary>Values a run's merged line as two, from the parts that the run froze.</summary>
internal static class Unmerging
{
    /// <summary>The run's lines, with one taken out of the line that it was merged into.</summary>
    /// <param name="line">The line to take out.</param>
    /// <param name="run">The run.</param>
    /// <param name="other">The same run, on a configuration that leaves the line on its own.</param>
    /// <param name="lines">The run's lines, by name.</param>
    /// <param name="revaluer">Simulates the two.</param>
    public static IEnumerable<LineFigure> Of(
        string line, FrozenRun run, FrozenRun other, IReadOnlyDictionary<string, LineFigure> lines, Revaluer revaluer)
    {
        var (settings, date) = (other.Configuration, run.Run.ValuationDate);
        var host = run.Configuration.HostsOf(line).First(lines.ContainsKey);
        LineFigure Valued(string name, IEnumerable<FrozenPart> group)
        {
            FrozenPart[] parts = [.. group.OrderBy(part => part.Name != name)];
            var claims = parts.Select(part => (part.Name, Data: run.ClaimsOf(host, part.Name)!)).ToList();
            var sum = claims.Count == 1 ? Outcome.Of(claims[0].Data) : MergedData.Sum(settings, claims);
            if (sum.IsRefused)
            {
                var unvalued = LineValuation.Unvalued(name, settings.For(name).Basis, date, sum.Notices);
                return LineFigure.Of(unvalued, () => throw new InvalidOperationException($"{name} has no paths."));
            }

            return revaluer.Value(other.Request(name, sum.Value) with
            {
                Booked = LineBooking.Sum(settings, [.. parts.Select(part => (part.Name, part.Booked))], date),
            });
        }

        // Lines that are merged into the one taken out go with it.
        var groups = run.PartsOf(host)
            .GroupBy(part => settings.HostsOf(part.Name).Prepend(part.Name).Contains(line) ? line : host);
        return [.. lines.Values.Where(each => each.Result.Name != host), .. groups.Select(group => Valued(group.Key, group))];
    }
}
