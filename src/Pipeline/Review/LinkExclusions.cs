using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>Turns the link ratios that a reviewer ticks in a run's triangle into exclusions, which are held by date.</summary>
internal static class LinkExclusions
{
    /// <param name="store">The store.</param>
    /// <param name="runId">The run whose triangle names the links.</param>
    /// <param name="line">The run's name for the line.</param>
    /// <param name="ticked">Links written as <c>ORIGIN:FROM-TO</c>.</param>
    /// <param name="reason">Why.</param>
    /// <exception cref="BadInputException">The triangle has no such link.</exception>
    public static IEnumerable<Exclusion> Of(Store store, long runId, string line, IReadOnlyList<string> ticked, string reason)
    {
        if (ticked.Count == 0)
        {
            return [];
        }

        var run = FrozenRun.Load(store, runId);
        var data = Accepted(run.Snapshot(line));
        var dated = Accepted(QuarterEnd.TriangleAt(data, run.Run.ValuationDate));
        var links = Accepted(LabelledLinks.Find(dated, run.Request(line, data) with { ExcludedLinks = ticked }));
        return links.Distinct().Select(link => Exclusion.Of(dated, link, reason));
    }

    private static T Accepted<T>(Outcome<T> outcome)
        where T : class => outcome.Value ?? throw new BadInputException(
            [.. outcome.Notices.Where(notice => notice.Severity == Severity.Error).Select(notice => notice.Message)]);
}
