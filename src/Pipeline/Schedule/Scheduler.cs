using System.Data.Common;
using Microsoft.Extensions.Logging;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>
/// Starts the runs that are due. The clock only says which dates are due; the store says which still need a run. So downtime,
/// late data and firing twice need no handling of their own.
/// </summary>
internal sealed class Scheduler(Store store, ILogger logger)
{
    /// <summary>The dates past their deadline with no complete run and none under way, oldest first.</summary>
    public static IReadOnlyList<DateOnly> Overdue(DbConnection db, DateTimeOffset now) =>
        [.. Open(db, schedule => schedule.LateBy(now)).Select(open => open.Plan.Date)];

    /// <summary>Someone's run with one kind of error, or with no paths, is not the quarter's valuation.</summary>
    public static bool IsTrial(RunSummary run) => (!run.AllErrors || run.Simulations == 0) && run.ActorId != Actor.Scheduler.Id;

    /// <summary>
    /// Starts each due date that is ready, and the newest unapproved one again if its source has changed. Logs each date that has
    /// become overdue, and returns the runs started.
    /// </summary>
    /// <param name="notify">Whether to send the webhook for an overdue date.</param>
    /// <param name="cancellation">Stops the reading of a source.</param>
    public IReadOnlyList<long> Check(bool notify, CancellationToken cancellation)
    {
        var now = store.Clock.GetUtcNow();
        if (Configurations.NewestIn(store).Settings.Schedule?.UnknownZone() is { } advice)
        {
            logger.UnknownZone(advice);
        }

        var sources = new SourcePolling(store, cancellation);
        List<long> started = [];
        foreach (var (plan, latest) in store.Read(db => Open(db, schedule => schedule.DueBy(now))))
        {
            if (NeedsRun(plan, latest, sources) && Start(plan.Date, latest) is { } id)
            {
                logger.RunScheduled(id, plan.Date);
                started.Add(id);
            }
        }

        if (DailyComparison.FindStale(store, cancellation) is { } stale && Start(stale.ValuationDate, stale) is { } again)
        {
            logger.RunScheduled(again, stale.ValuationDate);
            started.Add(again);
        }

        if (store.Read(db => NewlyOverdue(db, now)).Length > 0)
        {
            store.Write(write => Array.ForEach(NewlyOverdue(write.Db, now), date =>
            {
                write.Append(new(LogKind.Overdue, Actor.Scheduler, OverdueSummary(date)));
                write.Owe(notify ? [Announcements.Overdue(date)] : []);
                logger.Overdue(date);
            }));
        }

        return started;
    }

    /// <summary>Of the dates, those with lines to value, no complete run and none under way, each with its latest run.</summary>
    private static (RunPlan Plan, RunSummary? Latest)[] Open(DbConnection db, Func<ScheduleSettings, IEnumerable<DateOnly>> dates)
    {
        if (Configurations.Newest(db).Settings.Schedule is not { } schedule)
        {
            return [];
        }

        static bool Counts(RunSummary run) =>
            run is { Status: RunStatus.Completed, Standing: not (Standing.Withdrawn or Standing.Premature) } && !IsTrial(run);

        var runs = db.AllRuns().ToLookup(run => run.ValuationDate);
        return [.. dates(schedule)
            .Where(date => !runs[date].Any(run => Counts(run) || run.Status == RunStatus.Running))
            .Select(date => (Plan: RunPlan.At(db, date), Latest: runs[date].LastOrDefault()))
            .Where(open => open.Plan.Lines.Count > 0)];
    }

    private bool NeedsRun(RunPlan plan, RunSummary? latest, SourcePolling sources) => latest?.Status switch
    {
        null or RunStatus.Completed => plan.Lines.Any(line => sources.IsReady(plan, line)),
        RunStatus.Incomplete => HasNews(plan, FrozenRun.Load(store, latest.Id), sources),
        RunStatus.Failed => !store.Read(db => RunStart.Follows(db, FrozenRun.Find(db, latest.Id), plan)),
        _ => false,
    };

    /// <summary>Whether a line that the run could not value, or its total, might now come out otherwise.</summary>
    private bool HasNews(RunPlan plan, FrozenRun run, SourcePolling sources)
    {
        LineOutcome[] unvalued =
            [.. store.Read(db => db.LineOutcomes(run.Run.Id)).Where(line => line.Status != ResultJson.Name(LineStatus.Valued))];
        if (unvalued.Length == 0)
        {
            return !plan.Settings.ValuesLike(run.Configuration);
        }

        Settings Bearing(Settings all) => new()
        {
            Run = all.Run,
            Company = all.Company.Unnamed(),
            Lines = unvalued.Select(line => line.Line)
                .Union(all.Lines.Keys.Where(name => all.HostsOf(name).Intersect(unvalued.Select(line => line.Line)).Any()))
                .ToDictionary(name => name, all.For),
        };

        // Reserves are usually booked some days after the claims have come.
        bool HasBeenBooked(PlannedLine line) =>
            store.Read(db => RunResults.Line(db, run.Run.Id, line.Name))!.Notices.Any(n => n.Code == Reconciliation.WaitingCode)
            && line.Parts().All(part => sources.IsBooked(plan, part));

        var planned = plan.Lines.ToDictionary(line => line.Name);
        return !ConfigurationJson.Same(Bearing(plan.Settings), Bearing(run.Configuration))
            || unvalued.Any(outcome => !planned.TryGetValue(outcome.Line, out var line)
                || line.Parts().Any(part => HasNewData(plan, part, outcome, sources)) || HasBeenBooked(line));
    }

    private bool HasNewData(RunPlan plan, PlannedLine line, LineOutcome outcome, SourcePolling sources)
    {
        var parts = store.Read(db => FrozenPart.All(db, outcome.RunId, outcome.Line));
        var frozen = parts.FirstOrDefault(part => part.Name == line.Name);
        if (line.DataVersion is not null && line.DataVersion == frozen?.DataVersion)
        {
            return false;
        }

        // Data that has come and is bad gets one run to show it. An outage of the source is no news.
        var wasWaiting = parts.Count > 1 ? frozen is { IsWaiting: true } : outcome.Status == ResultJson.Name(LineStatus.Waiting);
        bool IsNews(Outcome<ClaimsData> data) => data.IsRefused
            ? wasWaiting && !SourcePolling.Waits(data.Notices)
                && data.Notices.All(notice => notice.Code != ClaimsSource.UnavailableCode)
            : LineData.HashOf(data) != frozen?.DataHash;

        return sources.Finds(plan, line, outcome.RunId, IsNews);
    }

    private long? Start(DateOnly date, RunSummary? latest)
    {
        try
        {
            // Another scheduler, or a person, may have started one while the sources were being asked.
            return store.Write(write => write.Db.AllRuns().LastOrDefault(run => run.ValuationDate == date)?.Id == latest?.Id
                ? RunStart.Start(write, date, Actor.Scheduler).Id
                : (long?)null);
        }
        catch (BadInputException refusal)
        {
            logger.CannotStart(date, refusal.Message);
            return null;
        }
    }

    private static DateOnly[] NewlyOverdue(DbConnection db, DateTimeOffset now)
    {
        var logged =
            db.LogEntries(new() { Kind = LogKind.Overdue, Limit = int.MaxValue }).Select(entry => entry.Summary).ToHashSet();
        return [.. Overdue(db, now).Where(date => !logged.Contains(OverdueSummary(date)))];
    }

    private static string OverdueSummary(DateOnly date) => $"The valuation at {date:O} is overdue.";
}
