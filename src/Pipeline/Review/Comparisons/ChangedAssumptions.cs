using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Comparisons;

/// <summary>How a run's assumptions differ from those of the run that its bridge starts from.</summary>
internal static class ChangedAssumptions
{
    /// <summary>Those of the company and of the earlier run's lines; none without a bridge.</summary>
    /// <param name="db">The store.</param>
    /// <param name="run">The later run.</param>
    /// <param name="line">This line's alone.</param>
    public static IReadOnlyList<ClauseChange> Behind(DbConnection db, StoredReport run, string? line)
    {
        if (run.Bridge?.FromRun is not { } start)
        {
            return [];
        }

        var later = JudgementScope.OfRun(db, FrozenRun.Find(db, run.Id));
        var earlier = JudgementScope.OfRun(db, FrozenRun.Find(db, start)).NamedAs(later.Settings);
        var changes = ClauseChange.OfLines(earlier.Settings, later.Settings, [.. earlier.Valued.Order(StringComparer.Ordinal)]);
        return [.. changes.Where(change => line is null || change.Line == line)];
    }

    /// <inheritdoc cref="Behind(DbConnection, StoredReport, string)"/>
    public static IReadOnlyList<ClauseChange> Behind(Store store, StoredReport run, string? line) =>
        store.Read(db => Behind(db, run, line));
}
