using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints findings as a list, since their words are too long for a table's column.</summary>
internal static class FindingPrinter
{
    private const int MostShown = 20;

    public static void Print(string title, IReadOnlyList<Finding> findings)
    {
        Terminal.Lines(["", Title(title, findings), .. findings.Take(MostShown).SelectMany(Lines)]);
        if (findings.Count > MostShown)
        {
            Terminal.Line($"And {findings.Count - MostShown:N0} more, which --json lists.");
        }
    }

    public static string Title(string title, IReadOnlyList<Finding> findings) =>
        findings.Count == 0 ? $"{title}: none." : $"{title}, gravest first";

    public static IEnumerable<string> Lines(Finding finding)
    {
        var status = FindingTables.Status(finding).Written;
        var text = Prose.Wrapped($"{status} [{finding.Code}] {FindingTables.SubjectAndWeight(finding)}: {finding.Message}");
        return finding.Reason is { } reason ? text.Concat(Prose.Wrapped($"  Answer: {reason.ReplaceLineEndings(" ")}")) : text;
    }
}
