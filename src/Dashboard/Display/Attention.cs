using ReserveRisk.Dashboard.Api;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;

namespace ReserveRisk.Dashboard.Display;

/// <summary>A run's concerns as a page lists them, each with the place to look.</summary>
internal static class Attention
{
    private const int MostAlike = 3;

    public static IReadOnlyList<Remark> Of(Store store, RunSummary run, IReadOnlyList<LineSummary> lines, bool withTotal = true)
    {
        var concerns = RunConcerns.Of(store, run, lines.LargestFirst());
        return Remark.GravestFirst(
        [
            .. concerns.Changes.Select(notice => new Remark(notice, "Out of date", Links.NewRun(run.ValuationDate))),
            .. concerns.OfTotal.Where(_ => withTotal).Select(notice => new Remark(notice)),
            .. OfLines(run.Id, concerns),
        ]);
    }

    // The same warning on many lines is one thing to look into, and would otherwise bury the rest.
    private static IEnumerable<Remark> OfLines(long run, RunConcerns concerns)
    {
        var table = Links.Run(run) + "#lines";
        var remarks = concerns.OfLines.Select(each => new Remark(each.Notice, each.Line, Links.Line(run, each.Line)));
        foreach (var alike in remarks.GroupBy(remark => remark.Notice.Code))
        {
            var (first, count) = (alike.First(), alike.DistinctBy(remark => remark.Subject).Count());
            var together = first.Notice with { Message = $"For example, {first.Subject}: {first.Notice.Message}" };
            foreach (var remark in count > MostAlike ? [new(together, Show.Count(count, "line"), table)] : alike.AsEnumerable())
            {
                yield return remark;
            }
        }

        if (concerns.LinesUnread > 0)
        {
            var rest = Show.Count(concerns.LinesUnread, "more line");
            yield return new(Notice.Warning("", "Each has a warning or no figure, which its own page explains."), rest, table);
        }
    }
}
