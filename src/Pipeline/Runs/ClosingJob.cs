using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Totals a run once each line has its result, and ends it.</summary>
internal static class ClosingJob
{
    public const string Kind = "closing";

    /// <param name="store">The store.</param>
    /// <param name="job">Names the run.</param>
    /// <param name="next">The jobs that the run is owed once it has closed.</param>
    /// <param name="kept">What this worker still holds of the lines that it valued.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Perform(
        Store store, JobKey job, IReadOnlyList<JobKey> next, KeptCdrs kept, int? threads, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, job.RunId);
        var lines = store.Read(db => RunResults.Lines(db, job.RunId));
        var closing = run.Closing(lines, line => RunVectors.Official(store, job.RunId, line), threads, cancellation);
        var (total, paths) = CompanyValuation.Close(closing with { Kept = kept }, cancellation);
        var retired = RetiredLines.Notices(run, cancellation);
        total = total with { Notices = [.. total.Notices, .. Duplicates(run, lines), .. retired] };
        var vectors = paths is null ? [] : RunVectors.Write(store, job.RunId, RunVectors.Total, paths);
        store.Write(write =>
        {
            if (write.Settle(job))
            {
                var outcome = SummaryRows.OfRun(run.Run, lines, total, write.Keep(ResultJson.ToBytes(total)), write.Now);
                var names = vectors.Select(vector => vector.RowFor(write));
                RunEnding.End(write, outcome, Actor.Worker, [.. SummaryRows.OfCapital(job.RunId, total), .. names]);
                write.Owe(next);
            }
        });
    }

    // A line that is merged into its duplicate doubles the claims just the same, so each part is compared.
    private static IReadOnlyList<Notice> Duplicates(FrozenRun run, IReadOnlyList<LineResult> lines)
    {
        var parts = lines.SelectMany(line => (line.MergedLines ?? []).Prepend(line.Name).Select(part => (line.Name, Part: part)))
            .ToList();
        YearlyPayments? PaymentsOf((string Line, string Part) each) => run.ClaimsOf(each.Line, each.Part) is { } data
            ? new(each.Part, data, Month.Of(run.Run.ValuationDate))
            : null;

        return parts.Count < 2 ? [] : DuplicateLines.Among(parts.Select(PaymentsOf).OfType<YearlyPayments>());
    }
}
