using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints findings as a list, since their words are too long for a table's column.</summary>
internal static class FindingPrinter
{
    private const int MostShown = 20;

    public static void Print(string title, IReadOnlyList<Finding> findings)
    {
        Terminal.Line();
        Terminal.Line(findings.Count == 0 ? $"{title}: none." : $"{title}, gravest first");
        foreach (var finding in findings.Take(MostShown))
        {
            var status = FindingTables.Status(finding).Written;
            Terminal.Line($"{status} [{finding.Code}] {FindingTables.SubjectAndWeight(finding)}: {finding.Message}");
            if (finding.Reason is { } reason)
            {
                Terminal.Line($"  Answer: {reason.ReplaceLineEndings(" ")}");
            }
        }

        if (findings.Count > MostShown)
        {
            Terminal.Line($"And {findings.Count - MostShown:N0} more, which --json lists.");
        }
    }
}
