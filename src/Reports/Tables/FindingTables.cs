using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>A run's findings, and the words in which every medium gives them.</summary>
internal static class FindingTables
{
    public static ReportTable Findings(IEnumerable<Finding> findings) => TableBuilder.Of("Findings, gravest first", findings)
        .Text("Concerns", finding => Subject(finding))
        .Figure("Share of the SCR", finding => Entry.Percent(finding.Share))
        .Label("Status", Status)
        .Label("Code", finding => Entry.Code(finding.Code))
        .Text("Finding", finding => finding.Message)
        .Text("Answer", finding => finding.Reason)
        .WithoutEmptyColumns();

    public static string Subject(Finding finding) =>
        finding.Line ?? (finding.Lines.Count == 0 ? Headings.Company : Show.Count(finding.Lines.Count, "line"));

    /// <summary>Such as "73% of the SCR". Null for the run as a whole, and for a line that is not in the total.</summary>
    public static string? Weight(Finding finding) => finding switch
    {
        { Lines.Count: 0 } or { Share: null } => null,
        { Share: < 0.005 } => "under 1% of the SCR",
        _ => $"{Figures.Percent(finding.Share, 0)} of the SCR",
    };

    /// <summary>Such as "Motor, 73% of the SCR".</summary>
    public static string SubjectAndWeight(Finding finding) =>
        Weight(finding) is { } weight ? $"{Subject(finding)}, {weight}" : Subject(finding);

    public static Entry Status(Finding finding) => finding switch
    {
        { Reason: not null } => Entry.Status("answered", Tone.Plain),
        { Severity: Severity.Error } => Entry.Status("problem", Tone.Bad),
        { NeedsReason: true } => Entry.Status("needs a reason", finding.IsMinor ? Tone.Warning : Tone.Bad),
        { IsMinor: true } => Entry.Status("minor", Tone.Plain),
        _ => Entry.Status("to check", Tone.Warning),
    };

    /// <summary>The short answer to "Can I trust it?".</summary>
    public static Entry Verdict(IReadOnlyList<Finding> findings, bool hasFigure = true)
    {
        if (!hasFigure && findings.Count == 0)
        {
            return Entry.Status("Not yet", Tone.Plain);
        }

        var material = findings.Where(finding => finding is { Reason: null, IsMinor: false }).ToList();
        if (material.Any(finding => finding.NeedsReason))
        {
            return Entry.Status($"{Show.Count(findings.Count(finding => finding.IsOpen), "finding")} to answer", Tone.Bad);
        }

        if (material.Count > 0)
        {
            return Entry.Status($"{Show.Count(material.Count, "finding")} to check", Tone.Warning);
        }

        if (findings.Any(finding => finding.Reason is null))
        {
            return Entry.Status("Minor findings only", Tone.Plain);
        }

        return Entry.Status(findings.Count == 0 ? "No findings" : "All findings answered", Tone.Good);
    }
}
