using ReserveRisk.Claims;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;

namespace ReserveRisk.Pipeline.Review;

/// <summary>Which run a later one is set against.</summary>
internal static class EarlierRuns
{
    /// <summary>
    /// A date's official run, or else its latest with the company's SCR, or else its latest with any line's. A trial with one
    /// kind of error understates the SCR, so it stands only where there is no run with all of them.
    /// </summary>
    public static RunSummary? StandingAt(IEnumerable<RunSummary> runs, DateOnly date) => runs
        .Where(run => run.ValuationDate == date && IsClosed(run) && !run.Withdrawn && run.Simulations > 0)
        .MaxBy(run => (run.Official, run.AllErrors, run.Scr is not null, run.Id));

    /// <summary>The nearest earlier date's run. A run with the company's SCR passes over dates that have none.</summary>
    public static RunSummary? Previous(IReadOnlyList<RunSummary> runs, RunSummary run)
    {
        var earlier = CanPrecede(runs, run).Where(each => each.ValuationDate < run.ValuationDate)
            .GroupBy(each => each.ValuationDate, (date, ofDate) => StandingAt(ofDate, date))
            .OfType<RunSummary>();
        return earlier.MaxBy(each => (run.Scr is not null && each.Scr is not null, each.ValuationDate));
    }

    /// <summary>The same date's run before it, or else the previous date's, or else any other.</summary>
    public static RunSummary? ToCompareWith(IReadOnlyList<RunSummary> runs, RunSummary run)
    {
        var rerun = CanPrecede(runs, run)
            .LastOrDefault(each => each.ValuationDate == run.ValuationDate && each.Id < run.Id && IsClosed(each));
        return rerun ?? Previous(runs, run) ?? runs.FirstOrDefault(each => each != run);
    }

    public static RunSummary? YearBefore(IReadOnlyList<RunSummary> runs, RunSummary run) =>
        StandingAt(CanPrecede(runs, run), (Month.Of(run.ValuationDate) - 12).LastDay);

    /// <summary>The closed run that stands for each date, oldest first.</summary>
    /// <param name="runs">Every run.</param>
    /// <param name="before">Leaves out this date and later ones.</param>
    public static IEnumerable<RunSummary> OneADate(IEnumerable<RunSummary> runs, DateOnly? before) => runs
        .Where(run => !(run.ValuationDate >= before) && !run.Withdrawn)
        .GroupBy(run => run.ValuationDate, (date, ofDate) => StandingAt(ofDate, date) ?? ofDate.LastOrDefault(IsClosed))
        .OfType<RunSummary>();

    public static bool IsClosed(RunSummary run) => run.Status is RunStatus.Completed or RunStatus.Incomplete;

    // A draft that was made before its date had come is a start only for another such projection.
    private static IEnumerable<RunSummary> CanPrecede(IEnumerable<RunSummary> runs, RunSummary run) =>
        runs.Where(each => !each.Withdrawn && (each.Standing != Standing.Premature || run.IsPremature));
}
