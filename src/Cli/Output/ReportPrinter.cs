using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints the details of <c>calc</c>, <c>run</c> and <c>show</c>: one line in full, or several in summary.</summary>
internal static class ReportPrinter
{
    // With more lines than this, only the causes of refusals are printed; the warnings are counted.
    private const int MostLinesWithWarnings = 20;

    public static void Print(RunReport report)
    {
        if (report.Lines is [var only])
        {
            LinePrinter.Print(only);
        }
        else
        {
            PrintSummary(report.Lines, report.Total, hasFindings: report is StoredReport);
        }

        BookedTables.Reconciliation(report.Lines, report.Total)?.Print();
        TotalPrinter.Print(report);
    }

    private static void PrintSummary(IReadOnlyList<LineResult> lines, TotalResult? total, bool hasFindings)
    {
        CompanyTables.Lines(lines, total).Print();
        foreach (var basis in lines.GroupBy(line => line.Basis.Describe()))
        {
            var names = basis.Count() == lines.Count ? "all lines" : string.Join(", ", basis.Select(line => line.Name));
            Terminal.Line($"Basis of {names}: {basis.Key}.");
        }

        // How the first line was read stands for the file. A stored run's warnings are among its findings.
        var least = lines.Count <= MostLinesWithWarnings && !hasFindings ? Severity.Warning : Severity.Error;
        Terminal.Notices(lines.SelectMany((line, index) => line.Notices
            .Where(notice => notice.Severity >= least || (index == 0 && notice.Code == LineReading.ReadAsCode))
            .Select(notice => notice with { Message = $"{line.Name}: {notice.Message}" })));
        Terminal.Line($"{lines.Count(line => line.Status == LineStatus.Valued)} of {lines.Count} lines valued. "
            + "For a line's figures and all its notices, add --line NAME or --json.");
    }
}
