using ReserveRisk.Claims;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Runs;

internal enum SourceState
{
    /// <summary>A new run would freeze the same data.</summary>
    Same,

    /// <summary>The source answered with other data, or with none that can be used.</summary>
    Changed,

    /// <summary>The source could not be asked, so nothing is known.</summary>
    Unreachable,
}

/// <summary>How a line's SQL source stands today against a run's snapshot of it.</summary>
/// <param name="Line">The line's name.</param>
/// <param name="State">The verdict.</param>
/// <param name="Cause">In whole sentences, what has changed or why the source could not be read. Null if it is the same.</param>
internal sealed record SourceComparison(string Line, SourceState State, string? Cause = null)
{
    /// <summary>
    /// Reads each SQL-sourced line of the run again, with the run's own queries, in ordinal order of name. That can take minutes,
    /// so call it outside any write transaction. A line that the run has not frozen is left out.
    /// </summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static IReadOnlyList<SourceComparison> Of(Store store, long runId, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, runId);
        List<SourceComparison> comparisons = [];
        foreach (var frozen in store.Read(db => db.SnapshotOrigins(runId)))
        {
            if (run.Configuration.For(frozen.Line).Source is { } source)
            {
                var today = LineData.Read(store, new(frozen.Line, null), source, run.Run.ValuationDate, cancellation);
                comparisons.Add(Compare(run, frozen, today));
            }
        }

        return comparisons;
    }

    private static SourceComparison Compare(FrozenRun run, SnapshotOrigin frozen, Outcome<ClaimsData> today)
    {
        var line = frozen.Line;
        var refusal = string.Join(' ', today.Notices.Where(notice => notice.Severity == Severity.Error).Select(n => n.Message));
        if (today.Notices.Any(notice => notice.Code is ClaimsSource.UnavailableCode or ClaimsSource.QueryCode))
        {
            return new(line, SourceState.Unreachable, refusal);
        }

        if (LineData.HashOf(today) == frozen.DataHash)
        {
            return new(line, SourceState.Same);
        }

        if (today.IsRefused)
        {
            return new(line, SourceState.Changed, $"The source no longer gives data that can be used. {refusal}");
        }

        return frozen.DataHash is null
            ? new(line, SourceState.Changed, "The source now gives data, and gave none that could be used for the run.")
            : new(line, SourceState.Changed, Difference(run.Snapshot(line).Value!, today.Value));
    }

    private static string Difference(ClaimsData frozen, ClaimsData today)
    {
        static decimal Paid(ClaimsData data) => data.Origins.Sum(origin => origin.At(origin.Through) ?? 0);

        var totals = $"The source's amounts have changed. Paid to date was {Paid(frozen):N2} and is now {Paid(today):N2}.";
        var restated = Restatement.Notices(today.RestatedSince(frozen), frozen);
        return string.Join(' ', [totals, .. restated.Select(notice => notice.Message)]);
    }
}
