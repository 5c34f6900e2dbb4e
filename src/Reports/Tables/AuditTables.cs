using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>The log, and the checks of a store against it.</summary>
internal static class AuditTables
{
    private const int HashShown = 10;

    public static ReportTable Log(IEnumerable<LogEntry> entries) => TableBuilder.Of("The audit log", entries)
        .Label("Entry", entry => $"{entry.Sequence}")
        .Label("When", entry => Show.Second(entry.At))
        .Text("By", entry => entry.Actor.ToString())
        .Text("What", entry => Entry.Text(entry.Summary) with { Details = entry.Details })
        .Label("Run", entry => entry.RunId is { } run ? $"Run {run}" : null)
            .Link(entry => entry.RunId is { } run ? new Place.Run(run) : null).Detail()
        .Label("Hash", entry => Entry.Code(entry.Hash[..Math.Min(HashShown, entry.Hash.Length)]) with { InFull = entry.Hash })
            .Detail();

    public static ReportTable Findings(IEnumerable<Discrepancy> findings) => TableBuilder.Of("Findings", findings)
        .Text("Record", finding => finding.Subject)
        .Text("What differs", finding => finding.Problem);

    public static ReportTable Replay(ReplayReport report) =>
        TableBuilder.Of($"Run {report.Id}, computed again", report.Lines.Append(report.Total).OfType<Replayed>())
            .Text("Line", part => part.Name ?? "Total")
            .Label("Outcome", part => Show.Words(part.Outcome).ToLowerInvariant())
            .Label("Largest gap in", part => part.Where)
            .Figure("Relative gap", part => part.Gap is { } gap ? $"{gap:G2}" : Figures.None)
            .Figure("Stored SCR", part => Entry.Amount(part.StoredScr, part.StoredScr))
            .Figure("Replayed SCR", part => Entry.Amount(part.ReplayedScr, part.ReplayedScr));
}
