using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Review;

/// <summary>What a reviewer should know about a run before relying on it.</summary>
/// <param name="Changes">Why a new run of the date would not be this one.</param>
/// <param name="OfTotal">The total's warnings and errors.</param>
/// <param name="OfLines">The lines', in the order in which the lines were given.</param>
/// <param name="LinesUnread">How many more lines have some, past the most that are read.</param>
internal sealed record RunConcerns(
    IReadOnlyList<Notice> Changes, IReadOnlyList<Notice> OfTotal, IReadOnlyList<(string Line, Notice Notice)> OfLines,
    int LinesUnread)
{
    private const int MostLinesRead = 200;

    private static volatile Checked? lastChecked;

    /// <param name="store">The store.</param>
    /// <param name="run">The run.</param>
    /// <param name="lines">Those of its lines to look at, the most important first.</param>
    public static RunConcerns Of(Store store, RunSummary run, IEnumerable<LineSummary> lines) => store.Read(db =>
    {
        var flagged = lines.Where(line => line.Status != "valued" || line.Warnings > 0).ToList();
        var ofLines = flagged.Take(MostLinesRead)
            .SelectMany(line => Notices(db, run.Id, line.Line).Where(Matters).Select(notice => (line.Line, notice)));
        var ofTotal = RunResults.Total(db, run.Id)?.Notices ?? [];
        return new RunConcerns(
            EarlierRuns.IsClosed(run) ? ChangesSince(db, run.Id) : [],
            [.. ofTotal.Where(Matters)],
            [.. ofLines],
            Math.Max(0, flagged.Count - MostLinesRead));
    });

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

    private static bool Matters(Notice notice) => notice.Severity != Severity.Info;

    private static IReadOnlyList<Notice> Notices(DbConnection db, long run, string line) =>
        ResultJson.FromBytes<NoticesAlone>(db.ReadDocument(db.FindLineOutcome(run, line)!.ResultHash)).Notices;

    private sealed record Checked(long Run, ChainHead Head, IReadOnlyList<Notice> Changes);

    /// <summary>A line's result without its figures, which are many times the work to read.</summary>
    private sealed record NoticesAlone(IReadOnlyList<Notice> Notices);
}
