using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Gathers what a reviewer should know about a run before relying on it.</summary>
internal static class Attention
{
    private const int MostLinesRead = 200;
    private const int MostAlike = 3;

    private static volatile Checked? lastChecked;

    public static IReadOnlyList<Remark> Of(
        DbConnection db, RunSummary run, IReadOnlyList<LineSummary> lines, bool withTotal = true)
    {
        var stale = run.Status is RunStatus.Completed or RunStatus.Incomplete ? ChangesSince(db, run.Id) : [];
        var ofTotal = (withTotal ? RunResults.Total(db, run.Id)?.Notices : null) ?? [];
        return Remark.GravestFirst(
        [
            .. stale.Select(notice => new Remark(notice, "Out of date", Links.NewRun(run.ValuationDate))),
            .. ofTotal.Where(Matters).Select(notice => new Remark(notice)),
            .. OfLines(db, run.Id, [.. lines.Where(line => line.Status != "valued" || line.Warnings > 0).LargestFirst()]),
        ]);
    }

    // After a later import this cuts every line's data again, and each of a run's pages asks. The log's head fixes the answer.
    private static IReadOnlyList<Notice> ChangesSince(DbConnection db, long run)
    {
        var (known, head) = (lastChecked, db.LogHead());
        if (known?.Run != run || known.Head != head)
        {
            lastChecked = known = new(run, head, RunChanges.Since(db, run));
        }

        return known.Changes;
    }

    // The same warning on many lines is one thing to look into, and would otherwise bury the rest.
    private static IEnumerable<Remark> OfLines(DbConnection db, long run, LineSummary[] flagged)
    {
        var table = Links.Run(run) + "#lines";
        var remarks = flagged.Take(MostLinesRead).SelectMany(line => Notices(db, run, line.Line).Where(Matters)
            .Select(notice => new Remark(notice, line.Line, Links.Line(run, line.Line))));
        foreach (var alike in remarks.GroupBy(remark => remark.Notice.Code))
        {
            var (first, count) = (alike.First(), alike.DistinctBy(remark => remark.Subject).Count());
            var together = first.Notice with { Message = $"For example, {first.Subject}: {first.Notice.Message}" };
            foreach (var remark in count > MostAlike ? [new(together, Show.Count(count, "line"), table)] : alike.AsEnumerable())
            {
                yield return remark;
            }
        }

        if (flagged.Length > MostLinesRead)
        {
            var rest = Show.Count(flagged.Length - MostLinesRead, "more line");
            yield return new(Notice.Warning("", "Each has a warning or no figure, which its own page explains."), rest, table);
        }
    }

    private static bool Matters(Notice notice) => notice.Severity != Severity.Info;

    private static IReadOnlyList<Notice> Notices(DbConnection db, long run, string line) =>
        ResultJson.FromBytes<NoticesAlone>(db.ReadDocument(db.FindLineOutcome(run, line)!.ResultHash)).Notices;

    private sealed record Checked(long Run, ChainHead Head, IReadOnlyList<Notice> Changes);

    /// <summary>A line's result without its figures, which are many times the work to read.</summary>
    private sealed record NoticesAlone(IReadOnlyList<Notice> Notices);
}
