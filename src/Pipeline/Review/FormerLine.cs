using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review;

/// <summary>
/// A later run's data for a line as an earlier run made it up. With it, merging or parting lines is not taken for claims.
/// </summary>
/// <param name="Claims">In the later run's unit. Refused if the later run lacks some part.</param>
/// <param name="Booked">The sum of the parts' booked reserves in the later run.</param>
internal sealed record FormerLine(Outcome<ClaimsData> Claims, BookedFigure? Booked)
{
    public const string GoneCode = "line-gone";

    /// <summary>Null where the later run has the line made up as it was. Both runs must be seen under the same names.</summary>
    public static FormerLine? Of(string line, FrozenRun earlier, FrozenRun later)
    {
        var names = earlier.PartsOf(line).Select(part => part.Name).ToList();
        if (later.PartsOf(line).Select(part => part.Name).ToHashSet().SetEquals(names))
        {
            return null;
        }

        List<(string Name, ClaimsData Data)> claims = [];
        List<(string, BookedFigure?)> booked = [];
        foreach (var name in names)
        {
            var host = later.Configuration.HostsOf(name).Prepend(name)
                .FirstOrDefault(each => later.PartsOf(each).Any(part => part.Name == name));
            if (host is null || later.ClaimsOf(host, name) is not { } data)
            {
                var gone = Notice.Error(GoneCode, $"Run {later.Run.Id} has no claims of {name}.");
                return new(Outcome.Refused<ClaimsData>(gone), null);
            }

            claims.Add((name, data));
            booked.Add((name, later.PartsOf(host) is { Count: > 1 } parts
                ? parts.Single(part => part.Name == name).Booked
                : later.Booked(name)));
        }

        return new(
            MergedData.Sum(later.Configuration, claims), LineBooking.Sum(later.Configuration, booked, later.Run.ValuationDate));
    }
}
