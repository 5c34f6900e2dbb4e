using ReserveRisk.Claims;
using ReserveRisk.Claims.Summing;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Adds to a line's claims those of the lines that are merged into it.</summary>
internal static class MergedData
{
    /// <summary>What a run's snapshot holds, with the notices of every part and of the merge.</summary>
    /// <param name="settings">The run's configuration.</param>
    /// <param name="parts">Each line's own claims at the valuation date, the host's first.</param>
    public static Outcome<ClaimsData> Of(Settings settings, IReadOnlyList<(string Name, Outcome<ClaimsData> Data)> parts)
    {
        var (host, own) = parts[0];
        if (parts.Count == 1)
        {
            return own;
        }

        List<Notice> notices = [.. own.Notices, Merged(host, [.. parts.Skip(1).Select(part => part.Name)])];
        List<(string, ClaimsData)> claims = own.IsRefused ? [] : [(host, own.Value)];
        var isWhole = !own.IsRefused;
        foreach (var (name, data) in parts.Skip(1).Where(part => !HasNotBegun(part.Data)))
        {
            notices.AddRange(
                data.Notices.Where(notice => notice.Severity != Severity.Info).Select(notice => OfPart(name, notice)));
            notices.AddRange(settings.Cautions(name, host).Select(ClaimsSum.Differs));
            isWhole &= !data.IsRefused;
            claims.AddRange(data.IsRefused ? [] : [(name, data.Value)]);
        }

        var sum = isWhole ? Sum(settings, claims) : Outcome.Refused<ClaimsData>();
        notices.AddRange(sum.Notices);
        return sum.IsRefused ? Outcome.Refused<ClaimsData>(notices) : Outcome.Of(sum.Value, notices);
    }

    /// <summary>In the unit of the first.</summary>
    public static Outcome<ClaimsData> Sum(Settings settings, IReadOnlyList<(string Name, ClaimsData Data)> parts)
    {
        var host = parts[0].Name;
        return parts.SelectMany(part => settings.Mismatches(part.Name, host)).FirstOrDefault() is { } mismatch
            ? ClaimsSum.Refused(mismatch)
            : ClaimsSum.Of([.. parts.Select(part => new Addend(part.Name, part.Data, Factor(settings, part.Name, host)))]);
    }

    /// <summary>What converts a line's amounts to its host's unit.</summary>
    public static decimal Factor(Settings settings, string line, string host) =>
        (decimal)settings.For(line).Basis.Unit / (decimal)settings.For(host).Basis.Unit;

    public static string OfPart(string name, string message) => $"In {name}, which is merged into this line: {message}";

    public static Notice OfPart(string name, Notice notice) => notice with { Message = OfPart(name, notice.Message) };

    /// <summary>A line whose first origin is later than the date adds nothing yet.</summary>
    public static bool HasNotBegun(Outcome<ClaimsData> data) =>
        data.Notices.Any(notice => notice.Code == QuarterEnd.NoOriginCode);

    private static Notice Merged(string host, string[] names) => Notice.Warning(
        "lines-merged",
        $"The claims of {string.Join(", ", names)} are added to those of {host}, and valued on its assumptions.") with
    { Cells = names };
}
