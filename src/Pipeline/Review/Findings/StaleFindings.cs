using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>The findings that a new run of the date would not be this one.</summary>
internal static class StaleFindings
{
    private const string SourcesKind = "sources";
    private const int HashShown = 8;

    /// <summary>Keeps what the run's sources said for every later reader, since no page or list may wait for them.</summary>
    public static void KeepSources(Store store, long runId, IReadOnlyList<SourceComparison> comparisons)
    {
        if (comparisons.Count > 0)
        {
            RunAttachments.Attach(store, runId, SourcesKind, null, comparisons);
        }
    }

    public static IEnumerable<Finding> Of(DbConnection db, RunChanges changes, RunSummary run, LineShares shares)
    {
        var since = changes.Of(run.Id);
        if (since.Assumptions is { } assumptions)
        {
            // Assumptions move on after every approval, and that puts no signed figure in doubt.
            yield return new(assumptions.Code, null, assumptions.Message, NeedsReason: !run.Approved);
        }

        foreach (var (line, hash, part) in since.Lines)
        {
            var ofPart = part is null ? "" : $" of {part}";
            var snapshot = hash is null ? "" : $" A new run would take snapshot {hash[..HashShown]}{ofPart}.";
            var message = $"{RunChanges.DataMessage}{snapshot} Run the date again.";
            yield return shares.OnLine(line, FindingKinds.DataChangedSince, message, needsReason: true);
        }

        foreach (var (line, amount) in LineBooking.ImportedSince(db, run.Id))
        {
            var message = $"A booked reserve of {amount:#,0.##} has been imported for this date since the run. Run it again.";
            yield return shares.OnLine(line, FindingKinds.DataChangedSince, message, needsReason: true);
        }

        foreach (var source in RunAttachments.Find<SourceComparison[]>(db, run.Id, SourcesKind) ?? [])
        {
            string[] lines = source.Line is null ? [] : [source.Line];
            if (source.State == SourceState.Changed)
            {
                var message = $"{source.Cause} Run the date again.";
                yield return shares.OnLines(lines, FindingKinds.DataChangedSince, message, needsReason: true);
            }
            else if (source.State == SourceState.Unreachable)
            {
                var message = $"The source could not be compared with the run when it was last asked. {source.Cause}";
                yield return shares.OnLines(lines, FindingKinds.SourceUnreachable, message, needsReason: true);
            }
        }
    }
}
