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
        .Where(run => run.ValuationDate == date && IsClosed(run) && run.Simulations > 0)
        .MaxBy(run => (run.Official, run.AllErrors, run.Scr is not null, run.Id));

    /// <summary>The nearest earlier date's run. A run with the company's SCR passes over dates that have none.</summary>
    public static RunSummary? Previous(IReadOnlyList<RunSummary> runs, RunSummary run)
    {
        var earlier = runs.Where(each => each.ValuationDate < run.ValuationDate)
            .GroupBy(each => each.ValuationDate, (date, ofDate) => StandingAt(ofDate, date))
            .OfType<RunSummary>();
        return earlier.MaxBy(each => (run.Scr is not null && each.Scr is not null, each.ValuationDate));
    }

    /// <summary>The same date's run before it, or else the previous date's, or else any other.</summary>
    public static RunSummary? ToCompareWith(IReadOnlyList<RunSummary> runs, RunSummary run)
    {
        var rerun = runs.LastOrDefault(each => each.ValuationDate == run.ValuationDate && each.Id < run.Id && IsClosed(each));
        return rerun ?? Previous(runs, run) ?? runs.FirstOrDefault(each => each != run);
    }

    public static RunSummary? YearBefore(IReadOnlyList<RunSummary> runs, RunSummary run) =>
        StandingAt(runs, (Month.Of(run.ValuationDate) - 12).LastDay);

    public static bool IsClosed(RunSummary run) => run.Status is RunStatus.Completed or RunStatus.Incomplete;
}
