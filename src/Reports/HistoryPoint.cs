using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports;

/// <summary>
/// The company, or one line, at one date. Every chart and every change goes through here, so that a figure that covers less
/// than the whole risk is never set beside one that covers all of it.
/// </summary>
/// <param name="Run">The run that stands for the date.</param>
/// <param name="Line">Null for the company, and for a line that the run has no result for.</param>
/// <param name="Scr">Null unless it is the whole figure, with both kinds of error.</param>
/// <param name="BestEstimate">Null unless it is the whole figure.</param>
/// <param name="StandardFormula">Null unless it is the whole figure.</param>
/// <param name="Currency">Null if it is not stated.</param>
/// <param name="Unit">Null if there is no result.</param>
internal sealed record HistoryPoint(
    RunSummary Run, LineSummary? Line, double? Scr, double? BestEstimate, double? StandardFormula, string? Currency, double? Unit)
{
    public string Money => Show.Money(Currency, Unit);

    public DateOnly Date => Run.ValuationDate;

    public double Scale => Show.Scale(Scr, BestEstimate);

    public double? ShareOfBestEstimate => Figures.Share(Scr, BestEstimate);

    /// <summary>Why there is no SCR, in a word or two.</summary>
    public string Gap => this switch
    {
        { Line.Status: "refused" or "waiting" } => Line.Status,
        { Run.AllErrors: false } => "trial",
        { Run.Simulations: 0 } => "not simulated",
        { Run.Status: RunStatus.Completed } => "not valued",
        _ => Show.Words(Run.Status).ToLowerInvariant(),
    };

    public static HistoryPoint Of(RunSummary run) => new(
        run, null, run.FullScr, run.Status == RunStatus.Completed ? run.BestEstimate : null,
        run.StandardFormula, run.Currency, run.Unit);

    public static HistoryPoint Of(RunSummary run, LineSummary? line) => new(
        run, line, run.AllErrors ? line?.Scr : null, line?.BestEstimate, null, line?.Currency, line?.Unit);

    /// <summary>Null unless both have an SCR, in the same money.</summary>
    public double? ChangeFrom(HistoryPoint? earlier) => earlier?.Money == Money ? Scr - earlier.Scr : null;

    public double? RelativeChangeFrom(HistoryPoint? earlier) => Figures.Share(ChangeFrom(earlier), earlier?.Scr);
}

internal static class LineOrder
{
    /// <summary>Lines without a result come first, where they cannot be missed.</summary>
    public static IEnumerable<LineSummary> LargestFirst(this IEnumerable<LineSummary> lines) => lines
        .OrderBy(line => line.Status == "valued").ThenByDescending(line => (line.Scr ?? line.BestEstimate) * line.Unit);
}
