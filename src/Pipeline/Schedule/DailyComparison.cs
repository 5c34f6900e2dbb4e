using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>Finds out, at most once a day, whether a source was mended after the run that is waiting to be approved.</summary>
internal static class DailyComparison
{
    /// <summary>The latest run of the newest unapproved date, if that date must be run again.</summary>
    public static RunSummary? FindStale(Store store, CancellationToken cancellation)
    {
        if (store.Read(db => Due(db, store.Clock.GetUtcNow())) is null || store.Write(Claim) is not var (compared, latest))
        {
            return null;
        }

        var lines = SourceComparison.Of(store, compared.Id, SourceLogins.ForSchedule(store), cancellation);
        StaleFindings.KeepSources(store, compared.Id, lines);
        var hasChanged = lines.Any(line => line.State == SourceState.Changed);
        var causes = lines.Where(line => line.State != SourceState.Same)
            .Select(line => $"{line.Line ?? "The curves"}: {line.Cause}").ToList();
        if (causes.Count > 0)
        {
            var summary = hasChanged
                ? $"A source has changed since run {compared.Id}."
                : $"A source could not be compared with run {compared.Id}.";
            var details = string.Join('\n', causes);
            store.Write(write => write.Append(new(LogKind.SourceCheck, Actor.Scheduler, summary, compared.Id, details)));
        }

        return hasChanged ? latest : null;
    }

    /// <summary>The entry is written before the sources are read, so that of several workers only one reads them.</summary>
    private static (RunSummary Compared, RunSummary Latest)? Claim(StoreWrite write)
    {
        var due = Due(write.Db, write.Now);
        if (due is var (compared, _))
        {
            write.Append(new(LogKind.SourceCheck, Actor.Scheduler, Comparing(compared), compared.Id));
        }

        return due;
    }

    private static (RunSummary Compared, RunSummary Latest)? Due(DbConnection db, DateTimeOffset now)
    {
        var dates = Configurations.Newest(db).Settings.Schedule?.DueBy(now) ?? [];
        var runsAt = db.AllRuns().ToLookup(run => run.ValuationDate);
        var runs = dates.Select(date => runsAt[date].ToList())
            .LastOrDefault(ofDate => ofDate.Exists(IsValuation) && !ofDate.Exists(run => run.Approved));

        // As for a date that is due, the schedule does not overrule whoever cancelled a run, or repeat one that failed.
        if (runs?[^1].Status is not (RunStatus.Completed or RunStatus.Incomplete))
        {
            return null;
        }

        var compared = runs.Last(IsValuation);
        var settings = Configurations.Read(db, FrozenRun.Find(db, compared.Id).ConfigurationHash);
        var hasSource = settings.BookedSource is not null
            || RunCurves.Frozen(db, compared.Id).Count > 0
            || db.RunLines(compared.Id).SelectMany(line => PlannedLine.Pinned(db, settings, line).Parts())
                .Any(part => settings.For(part.Name).Source is not null);
        var lastRead = db.LogEntries(new() { Kind = LogKind.SourceCheck, RunId = compared.Id, Limit = int.MaxValue })
            .FirstOrDefault(entry => entry.Summary == Comparing(compared))?.At ?? compared.At;
        return hasSource && now >= lastRead.AddDays(1) ? (compared, runs[^1]) : null;
    }

    private static bool IsValuation(RunSummary run) =>
        run.Status is RunStatus.Completed or RunStatus.Incomplete && !Scheduler.IsTrial(run) && !run.Withdrawn;

    private static string Comparing(RunSummary run) => $"Comparing run {run.Id} with its sources.";
}
