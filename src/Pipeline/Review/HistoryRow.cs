using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Review;

/// <summary>A run's total, or one line of it, as <c>history --json</c> gives it.</summary>
internal sealed record HistoryRow(
    long Id,
    DateOnly ValuationDate,
    string Status,
    double? Scr,
    double? PartialScr,
    double? BestEstimate,
    double? StandardFormula,
    string? Currency,
    double? Unit,
    bool Official,
    int Simulations,
    bool AllErrors,
    int Warnings,
    Standing Standing)
{
    /// <summary>Gravest first. A line's row has those that bear on the line.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <param name="store">The store.</param>
    /// <param name="everyRun">False for the one run that stands for each date.</param>
    /// <param name="line">A line's name, or null for the total.</param>
    public static IReadOnlyList<HistoryRow> List(Store store, bool everyRun = false, string? line = null) => store.Read(db =>
    {
        var findings = new RunFindings(db);
        var runs = (everyRun ? db.AllRuns() : db.History()).Select(run => Of(run) with { Findings = findings.Of(run) });
        if (line is not null)
        {
            runs = runs.Join(RunLineNames.RunsOf(db, line), run => run.Id, row => row.RunId, Narrowed);
        }

        return runs.ToList();
    });

    public static HistoryRow Of(RunSummary run) => new(
        run.Id, run.ValuationDate, ResultJson.Name(run.Status), run.Scr, run.PartialScr, run.BestEstimate, run.StandardFormula,
        run.Currency, run.Unit, run.Official, run.Simulations, run.AllErrors, run.Warnings, run.Standing);

    private static HistoryRow Narrowed(HistoryRow run, LineSummary line) => run with
    {
        Status = line.Status,
        Scr = line.Scr,
        PartialScr = null,
        BestEstimate = line.BestEstimate,
        StandardFormula = line.StandardFormula,
        Currency = line.Currency,
        Unit = line.Unit,
        Warnings = line.Warnings,
        Findings = RunFindings.OfLine(run.Findings, line.Line),
    };
}
