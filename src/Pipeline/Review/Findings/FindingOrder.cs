using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>Makes a list that a signer can read from the top, however many lines there are.</summary>
internal static class FindingOrder
{
    /// <summary>More minor findings of one kind than this are one thing to look into.</summary>
    private const int MostAlike = 3;

    /// <summary>One finding for each code and line, with many minor ones of a kind gathered into one.</summary>
    public static IEnumerable<Finding> Gather(IEnumerable<Finding> findings, LineShares shares)
    {
        var distinct = findings.GroupBy(finding => finding.Key).Select(alike => Join([.. alike], shares));
        return distinct.GroupBy(finding => finding.Code).SelectMany(kind => GatherMinor([.. kind], shares));
    }

    /// <summary>Missing figures, then what needs a reason and is not minor, then the rest; each by share of the SCR.</summary>
    public static IReadOnlyList<Finding> GravestFirst(IEnumerable<Finding> findings) =>
    [
        .. findings.OrderByDescending(finding => finding.Severity == Severity.Error)
            .ThenByDescending(finding => finding.NeedsReason && !finding.IsMinor)
            .ThenByDescending(finding => finding.Share ?? 1)
            .ThenByDescending(finding => finding.NeedsReason)
            .ThenBy(finding => finding.Key, StringComparer.Ordinal),
    ];

    private static Finding[] GatherMinor(Finding[] kind, LineShares shares)
    {
        Finding[] minor = [.. kind.Where(finding => finding.Line is not null && (finding.IsMinor || finding.Share is null))];
        if (minor.Length <= MostAlike)
        {
            return kind;
        }

        var example = minor.MaxBy(finding => finding.Share)!;
        var gathered = Join(minor, shares) with
        {
            Line = null,
            Message = $"{minor.Length:N0} lines have this. For example, {example.Line}: {example.Message}",
        };

        // The run as a whole may have a finding of the kind too, and the two would share a key.
        var others = kind.Where(finding => finding.Line is not null).Except(minor);
        return [.. others, Join([.. kind.Where(finding => finding.Line is null), gathered], shares)];
    }

    private static Finding Join(Finding[] alike, LineShares shares)
    {
        if (alike is [var only])
        {
            return only;
        }

        var isOfWholeRun = alike.Any(finding => finding.Lines.Count == 0);
        string[] lines = isOfWholeRun ? [] : [.. alike.SelectMany(finding => finding.Lines).Distinct()];
        var (together, largest) = (shares.ShareOf(lines), alike.Max(finding => finding.Share));
        return alike[0] with
        {
            Message = string.Join(' ', alike.Select(finding => finding.Message).Distinct()),
            NeedsReason = alike.Any(finding => finding.NeedsReason),
            Severity = alike.Max(finding => finding.Severity),
            Lines = lines,
            Share = largest > together ? largest : together,
        };
    }
}
