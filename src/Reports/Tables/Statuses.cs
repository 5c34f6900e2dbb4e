using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>How a run, a line or a tested year stands, in a word or two.</summary>
internal static class Statuses
{
    public static Entry Of(RunSummary run) => run switch
    {
        { Standing: Standing.Official } => Entry.Status("official", Tone.Good),
        { Standing: Standing.Superseded } => Entry.Status("superseded", Tone.Plain),
        { Standing: Standing.Withdrawn } => Entry.Status("withdrawn", Tone.Plain),
        { Status: RunStatus.Completed, IsPremature: true } => Entry.Status("premature", Tone.Warning),
        { Status: RunStatus.Completed, AllErrors: false } => Entry.Status("trial: one kind of error", Tone.Warning),
        { Status: RunStatus.Completed, Simulations: 0 } => Entry.Status("closed form only", Tone.Warning),
        { Status: RunStatus.Completed } => Entry.Status("draft", Tone.Plain),
        { Status: RunStatus.Running or RunStatus.Cancelled } => Entry.Status(ResultJson.Name(run.Status), Tone.Warning),
        _ => Entry.Status(ResultJson.Name(run.Status), Tone.Bad),
    };

    /// <summary>In the words of <c>history --json</c>, as a history may be of a line as well as of runs.</summary>
    public static Entry Of(HistoryRow row)
    {
        var status = row is { Official: true, Status: "completed" } ? "official" : row.Status;
        return Entry.Text(row.AllErrors ? status : $"{status}, not all errors", row.Simulations == 0 ? "closed form only" : null);
    }

    public static Entry Of(LineSummary line) => OfLine(line.Status, line.Warnings, awaited: "for data or a booked reserve");

    public static Entry Of(LineResult line) => OfLine(
        ResultJson.Name(line.Status),
        line.Notices.Count(notice => notice.Severity == Severity.Warning),
        line.Notices.Any(notice => notice.Code == Reconciliation.WaitingCode) ? "for its booked reserve" : "for data");

    public static Entry Of(TestedYear year) => year switch
    {
        { Breach: true } => Entry.Status("breach", Tone.Bad),
        _ when year.IsExtreme() => Entry.Status(year.Percentile > 0.5 ? "extreme release" : "extreme loss", Tone.Warning),
        { Breach: false } => Entry.Status("held", Tone.Good),
        { RealisedCdr: not null, StandardError: 0 } => Entry.Status("no risk predicted", Tone.Plain),
        _ => Entry.Status("not tested", Tone.Plain),
    };

    private static Entry OfLine(string status, int warnings, string awaited)
    {
        var counted = warnings == 0 ? null : Show.Count(warnings, "warning");
        return status switch
        {
            "refused" => Entry.Status(status, Tone.Bad, counted),
            "waiting" => Entry.Status(status, Tone.Warning, awaited),
            _ => Entry.Status(status, warnings == 0 ? Tone.Plain : Tone.Warning, counted),
        };
    }
}
