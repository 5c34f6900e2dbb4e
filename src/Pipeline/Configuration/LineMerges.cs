using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Which lines a configuration merges into which, and what stands in the way.</summary>
internal static class LineMerges
{
    /// <summary>The line that this one is merged into, then the line that that one is merged into, and so on.</summary>
    public static IEnumerable<string> HostsOf(this Settings settings, string line)
    {
        HashSet<string> seen = [];
        for (var host = settings.For(line).Basis.MergeInto; host is not null && seen.Add(host);)
        {
            yield return host;
            host = settings.For(host).Basis.MergeInto;
        }
    }

    /// <summary>The lines that some other is merged into.</summary>
    public static IEnumerable<string> Hosts(this Settings settings) =>
        settings.Lines.Values.Select(line => line.Basis.MergeInto).OfType<string>().Distinct();

    public static IEnumerable<string> MergingFaults(this Settings settings)
    {
        if (settings.OtherLines.Basis.MergeInto is not null)
        {
            yield return "otherLines cannot be merged into a line. Name each line under lines.";
            yield break;
        }

        foreach (var name in settings.Lines.Keys)
        {
            if (settings.HostsOf(name).Contains(name))
            {
                yield return $"lines.{name}: It is merged into itself, directly or through other lines. Leave one unmerged.";
                continue;
            }

            var faults = settings.HostsOf(name).SelectMany(host => Obstacles(settings, name, host)
                .Select(obstacle => $"lines.{name}: It cannot be merged into {host}. {obstacle}"));
            foreach (var fault in faults)
            {
                yield return fault;
            }
        }
    }

    /// <param name="settings">A configuration.</param>
    /// <param name="imported">The lines that have imported data.</param>
    public static IEnumerable<string> UnknownHosts(this Settings settings, IReadOnlySet<string> imported) =>
        from host in settings.Hosts()
        where !settings.Lines.ContainsKey(host) && !imported.Contains(host)
        let nearest = ConfigurationKeys.Nearest(host, [.. imported.Union(settings.Lines.Keys)])
        select $"There is no line named {host} to merge into.{(nearest is null ? "" : $" Did you mean {nearest}?")}";

    /// <summary>Why the two lines' amounts cannot be added, whatever their assumptions.</summary>
    public static IEnumerable<string> Mismatches(this Settings settings, string line, string host)
    {
        var (own, other) = (settings.For(line).Basis, settings.For(host).Basis);
        var (currency, hostCurrency) = (own.Currency ?? settings.Company.Currency, other.Currency ?? settings.Company.Currency);
        if (currency is not null && hostCurrency is not null && currency != hostCurrency)
        {
            yield return $"{line} is in {currency} and {host} in {hostCurrency}. Choose a line in the same currency.";
        }

        if (own.Reinsurance is { } basis && other.Reinsurance is { } hostBasis && basis != hostBasis)
        {
            yield return $"{line} is {ResultJson.Name(basis)} of reinsurance and {host} is {ResultJson.Name(hostBasis)}. "
                + "Put both on one basis.";
        }

        if (own.OriginYear != other.OriginYear)
        {
            yield return "One is by accident year and the other by underwriting year. Choose a line with the same origins.";
        }
    }

    /// <summary>What does not stop the merge, but may make the host's settings wrong for the sum.</summary>
    public static IEnumerable<string> Cautions(this Settings settings, string line, string host)
    {
        var (own, other) = (settings.For(line).Basis, settings.For(host).Basis);
        if (own.Segment is { } segment && segment != other.Segment)
        {
            yield return $"{line} is in the segment {ResultJson.Name(segment)} and {host} is not. Its claims take the standard "
                + $"formula and the correlations of {host}.";
        }

        if ((own.Currency is null) != (other.Currency is null) || (own.Reinsurance is null) != (other.Reinsurance is null))
        {
            yield return $"Only one of {line} and {host} states its currency or its reinsurance basis, and they are taken to "
                + "be alike. State both, and the unit.";
        }

        if (settings.For(host).Assumptions.BornhuetterFerguson is not null)
        {
            yield return $"The priors of {host} stand for the claims of {line} too. Make sure that they include them.";
        }

        if (settings.Company.Lines.GetValueOrDefault(host) is { History.Count: > 0 })
        {
            yield return $"The booked history of {host} stands for the claims of {line} too. Make sure that it includes them.";
        }
    }

    private static IEnumerable<string> Obstacles(Settings settings, string line, string host)
    {
        foreach (var mismatch in settings.Mismatches(line, host))
        {
            yield return mismatch;
        }

        var (own, other) = (settings.For(line).Assumptions, settings.For(host).Assumptions);
        if (own.BornhuetterFerguson is not null)
        {
            yield return $"Its priors would not be used. Add them to those of {host}, and remove them here.";
        }

        var isCovered = own.AdverseCovers.Count + other.AdverseCovers.Count > 0
            || settings.Company.AdverseCovers.Any(cover => cover.Lines.Contains(line) || cover.Lines.Contains(host));
        if (isCovered || !own.QuotaShares.ToHashSet().SetEquals(other.QuotaShares))
        {
            yield return "A treaty on one of them would be applied to the claims of both. Only lines with the same quota "
                + "shares, and no adverse cover, can be merged.";
        }
    }
}
