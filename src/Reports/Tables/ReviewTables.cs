using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>The review's results as tables.</summary>
internal static class ReviewTables
{
    public const string Company = "Company";
    public const string LinesAlone = "\"Lines alone\" is the step before diversification.";

    public static Table Steps(Bridge bridge, Movement movement) => new Table(
        Table.In(
            movement.Name is null ? "Why the SCR moved" : $"Why the SCR of {movement.Name} moved", movement.Currency,
            movement.Unit),
        ["Step", "SCR", "± error", "Lines alone", ""],
        [
            [$"SCR at {bridge.FromDate:O} (run {bridge.FromRun})", movement.Opening],
            .. movement.Steps.Where(step => step.IsShown).Select(step => new Cell[]
            {
                step.Label, Cell.Change(step.Amount), step.StandardError,
                Cell.Change(movement.IsDiversified ? step.StandAlone : null), step.IsWithinNoise ? "within noise" : null,
            }),
            ["SCR of this run", movement.Closing],
        ])
    {
        EndsWithTotal = true,
        Note = "Each step is a revaluation on the same random numbers; the error is its Monte Carlo standard error."
            + (movement.IsDiversified ? $" {LinesAlone}" : ""),
    }.Tidied();

    public static Table StepsByLine(Bridge bridge)
    {
        var causes = bridge.CausesInLines();
        return new Table(
            "Movement of each line's own SCR",
            ["Line", Table.MoneyHeader, $"{bridge.FromDate:O}", .. causes.Select(BridgeStep.LabelOf), "This run",
                "± error of change"],
            [.. bridge.Lines.Select(line => (Cell[])
            [
                line.Name, LineBasis.Money(line.Currency, line.Unit), line.Opening,
                .. causes.Select(cause => Cell.Change(line.Steps.Single(step => step.Cause == cause).Amount)),
                line.Closing, line.StandardError,
            ])]).Tidied();
    }

    /// <param name="title">What the years are.</param>
    /// <param name="years">Each with the date on which it ended, or null to leave that column out.</param>
    public static Table Years(string title, IEnumerable<(DateOnly? End, TestedYear Year)> years) => new Table(
        title,
        ["Year to", "Line", Table.MoneyHeader, "From payments", "From re-reserving", "Realised CDR", "SCR", "Percentile", ""],
        [.. years.Select(each => new Cell[]
        {
            each.End, each.Year.Name ?? Company, LineBasis.Money(each.Year.Currency, each.Year.Unit),
            Cell.Change(each.Year.FromPayments), Cell.Change(each.Year.FromReReserving), Cell.Change(each.Year.RealisedCdr),
            each.Year.Scr, Cell.Percentile(each.Year.Percentile),
            each.Year switch
            {
                { Breach: true } => "breach",
                { RealisedCdr: null } => "not tested",
                { StandardError: 0 } => "no risk predicted",
                _ => null,
            },
        })])
    {
        Note = "The realised claims development result (CDR) is the sum of its two parts, and a loss is negative. "
            + "A breach is a loss beyond the SCR of a year before: a percentile under 0.5%.",
    }.Tidied();

    public static Table Breaches(TrackRecord record) => new(
        "Breaches against the number expected",
        ["Line", "Years tested", "Breaches", "Expected"],
        [.. record.ByLine.Select(line => (Name: line.Key, Count: line.Value)).Append((Name: Company, Count: record.Total))
            .Select(each => new Cell[]
            {
                each.Name, Cell.Count(each.Count.Tested), Cell.Count(each.Count.Breaches), Cell.Expected(each.Count.Expected),
            })])
    {
        EndsWithTotal = true,
        Note = record.Notices is [var overlap, ..] ? overlap.Message : null,
    };

    public static Table Sensitivities(IEnumerable<Sensitivity> sensitivities) => new Table(
        "Sensitivity of the SCR",
        ["Line", "With", "SCR", "Change", "Relative", "± error", ""],
        [.. sensitivities.SelectMany(line => line.Cases.Select(each => new Cell[]
        {
            line.Name ?? Company, each.Label, each.Scr, Cell.Change(each.Change), Cell.Ratio(each.Change, line.Scr),
            each.StandardError, each.Scr is null ? "cannot be valued" : null,
        }))])
    {
        Note = "One thing is changed at a time, on the same random numbers. Each line is in its own currency and unit.",
    }.Tidied();

    public static Table Convergence(ScrConvergence convergence) => new(
        "The SCR as the paths grow",
        ["Line", "Paths", "SCR", "± error"],
        [.. convergence.Lines.Prepend(new(Company, convergence.Total)).SelectMany(line =>
            line.Value.Select(point => new Cell[] { line.Key, Cell.Count(point.Paths), point.Scr, point.StandardError }))]);

    public static Table Compared(RunComparison runs, string title, IEnumerable<ComparedFigure> figures) => new Table(
        title,
        ["Line", "Figure", Table.MoneyHeader, $"Run {runs.FirstRun}", $"Run {runs.SecondRun}", "Change", "Relative"],
        [.. figures.Select(figure => new Cell[]
        {
            figure.Line, figure.Label, figure.Money, figure.First, figure.Second, Cell.Change(figure.Change),
            Cell.Percent(figure.RelativeChange),
        })]).Tidied();
}
