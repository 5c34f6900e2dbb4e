using ReserveRisk.Engine;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Copies from the results the figures that history lists without opening them.</summary>
internal static class SummaryRows
{
    public static LineOutcome OfLine(long runId, LineResult line, string resultHash) => new()
    {
        RunId = runId,
        Line = line.Name,
        Status = ResultJson.Name(line.Status),
        Scr = line.Scr,
        BestEstimate = line.BestEstimate,
        Currency = line.Basis.Currency,
        Unit = line.Basis.Unit,
        Warnings = Warnings(line.Notices),
        ResultHash = resultHash,
    };

    /// <summary>Of a total that lacks a line only the partial SCR is listed, since the rest would look like a fall.</summary>
    public static RunOutcome OfRun(
        Run run, IReadOnlyList<LineResult> lines, TotalResult total, string resultHash, DateTimeOffset now) => new()
        {
            RunId = run.Id,
            Status = total.IsComplete ? RunStatus.Completed : RunStatus.Incomplete,
            At = now,
            Scr = total.Scr,
            ScrStandardError = total.ScrStandardError,
            PartialScr = total.PartialScr,
            UndiversifiedScr = total.IsComplete ? total.UndiversifiedScr : null,
            StandardFormula = total.IsComplete ? total.StandardFormula?.Charge : null,
            BestEstimate = total.IsComplete ? total.BestEstimate : null,
            Currency = total.Currency,
            Unit = total.Unit,
            Warnings = Warnings(total.Notices) + lines.Sum(line => Warnings(line.Notices)),
            ResultHash = resultHash,
        };

    /// <summary>In the company's currency and unit, for the lines that are in the total.</summary>
    public static IEnumerable<LineCapital> OfCapital(long runId, TotalResult total) => total.Lines.Select(line => new LineCapital
    {
        RunId = runId,
        Line = line.Name,
        StandardFormula = line.StandardFormulaCharge,
        AllocatedScr = line.AllocatedScr,
    });

    private static int Warnings(IEnumerable<Notice> notices) => notices.Count(notice => notice.Severity == Severity.Warning);
}
