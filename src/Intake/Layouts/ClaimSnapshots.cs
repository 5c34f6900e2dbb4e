using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Adds up a loss run, in which each row is one claim's cumulative amount at one valuation.</summary>
internal sealed class ClaimSnapshots(Tally tally, Faults faults)
{
    private readonly Dictionary<(LineTally Line, int Origin, string Claim), Dictionary<int, CellSum>> claims = [];
    private int count;

    public void Add(LineTally line, CellKey key, string claim, decimal amount, Place place)
    {
        if (!claims.TryGetValue((line, key.Origin, claim), out var snapshots))
        {
            claims[(line, key.Origin, claim)] = snapshots = [];
        }

        if (++count > FileLimits.Cells)
        {
            throw new BadInputException($"The loss run has more than {FileLimits.Cells:N0} rows, the limit. Split it by line.");
        }

        if (!snapshots.TryAdd(key.Development, new(amount, 1, place)))
        {
            faults.Add(
                place,
                $"the claim {Faults.Quote(claim)} has two cumulative amounts at one valuation; the other is at "
                + $"{snapshots[key.Development].Place}. Remove one, or tell the rows apart with --where or --by.");
        }
    }

    /// <summary>Fills the tally's cells. A claim that is no longer listed has closed, and keeps its last amount.</summary>
    public void AddUp()
    {
        var entries = tally.Developments.Entries;
        var inOrder = Enumerable.Range(0, entries.Count).OrderBy(index => entries[index].Label.Value).ToList();
        var areDates = entries.All(entry => entry.Label.IsDated);
        var valued = claims
            .SelectMany(claim =>
                claim.Value.Keys.Select(valuation => (claim.Key.Line, areDates ? 0 : claim.Key.Origin, valuation)))
            .ToHashSet();
        HashSet<string> dropped = [];
        foreach (var ((line, origin, claim), snapshots) in claims)
        {
            CellSum? latest = null;
            foreach (var valuation in inOrder.Where(valuation => valued.Contains((line, areDates ? 0 : origin, valuation))))
            {
                if (snapshots.TryGetValue(valuation, out var listed))
                {
                    latest = listed;
                }
                else if (latest is not null)
                {
                    dropped.Add(Faults.Quote(claim));
                }

                if (latest is { } cell)
                {
                    var key = new CellKey(origin, valuation);
                    line.Cells[key] = cell with { Sum = cell.Sum + line.Cells.GetValueOrDefault(key).Sum };
                }
            }
        }

        if (dropped.Count > 0)
        {
            var notice = Notice.Warning(
                "claims-carried-forward",
                "Claims that a later valuation does not list keep their last amounts. Check that they closed.");
            tally.Notices.Add(notice.At(dropped) with { Cells = [] });
        }
    }
}
