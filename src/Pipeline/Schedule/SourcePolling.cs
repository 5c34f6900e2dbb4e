using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>
/// Looks at lines' data for one check of the schedule, and spares their sources. The completeThroughQuery is asked first. An
/// extract that brought nothing new is logged, and is not repeated for a while by any worker.
/// </summary>
internal sealed class SourcePolling(Store store, CancellationToken cancellation)
{
    /// <summary>The rest after the first fruitless extract since the date's latest run, the second, and so on.</summary>
    private static readonly int[] RestHours = [1, 2, 4, 8, 24];

    /// <summary>With no completeThroughQuery, an extract as quick as this is itself the cheap question.</summary>
    private static readonly TimeSpan Quick = TimeSpan.FromSeconds(10);

    private readonly SourceLogins logins = SourceLogins.ForSchedule(store);

    /// <summary>By connection variable. A source that is down is asked once in a check.</summary>
    private readonly Dictionary<string, IReadOnlyList<Notice>> outages = [];

    private bool hasLedgerFailed;

    /// <summary>Whether the line's data has come. A source that is broken counts, so that a run shows what is wrong.</summary>
    public bool IsReady(RunPlan plan, PlannedLine line)
    {
        if (plan.Settings.For(line.Name).Source is { CompleteThroughQuery: not null } source)
        {
            return !Waits(Obstacles(source, line, plan.Date));
        }

        return Finds(plan, line, null, data => !Waits(data.Notices));
    }

    /// <summary>Whether the line's data is news by the caller's test. While an extract rests, it is not.</summary>
    /// <param name="plan">The date and its sources.</param>
    /// <param name="line">The line to look at.</param>
    /// <param name="runId">The run with which the data is compared, if any.</param>
    /// <param name="isNews">The test.</param>
    public bool Finds(RunPlan plan, PlannedLine line, long? runId, Func<Outcome<ClaimsData>, bool> isNews)
    {
        if (plan.Settings.For(line.Name).Source is not { } source)
        {
            return isNews(store.Read(db => LineData.Imported(db, line, plan.Date)));
        }

        var summary = $"Read the source of line {line.Name} for {plan.Date:O}, and found nothing new.";
        if (IsResting(source, StoreWrite.Storable(summary), runId))
        {
            return false;
        }

        if (Obstacles(source, line, plan.Date) is { Count: > 0 } obstacles)
        {
            return isNews(Outcome.Refused<ClaimsData>(obstacles));
        }

        var start = store.Clock.GetUtcNow();
        var data = LineData.Read(store, line, source, plan.Date, logins, cancellation);
        NoteOutage(source, data.Notices);
        if (isNews(data))
        {
            return true;
        }

        // The time spent in waiting for a source that is down has cost it nothing.
        var wasSlow = store.Clock.GetUtcNow() - start > Quick && !outages.ContainsKey(source.ConnectionVariable);
        if (source.CompleteThroughQuery is not null || wasSlow)
        {
            store.Write(write => write.Append(new(LogKind.SourceCheck, Actor.Scheduler, summary, runId)));
        }

        return false;
    }

    /// <summary>Whether the line has a booked reserve for the plan's very date.</summary>
    public bool IsBooked(RunPlan plan, PlannedLine line)
    {
        var settings = hasLedgerFailed ? plan.Settings with { BookedSource = null } : plan.Settings;
        var booking = LineBooking.Read(store, settings, line, plan.Date, logins, cancellation);
        hasLedgerFailed |= booking.Notices.Any(notice => notice.Code == LineBooking.FailedCode);
        return booking.Reserve?.IsFor(plan.Date) == true;
    }

    public static bool Waits(IEnumerable<Notice> notices) => notices.Any(notice => notice.Code == QuarterEnd.WaitingCode);

    private IReadOnlyList<Notice> Obstacles(SourceQuery source, PlannedLine line, DateOnly date)
    {
        if (outages.TryGetValue(source.ConnectionVariable, out var outage))
        {
            return outage;
        }

        var obstacles = ClaimsSource.Obstacles(source, line.OriginalName, date, logins, cancellation);
        NoteOutage(source, obstacles);
        return obstacles;
    }

    private void NoteOutage(SourceQuery source, IReadOnlyList<Notice> notices)
    {
        if (notices.Any(notice => notice.Code == ClaimsSource.UnavailableCode))
        {
            outages[source.ConnectionVariable] = notices;
        }
    }

    private bool IsResting(SourceQuery source, string summary, long? runId)
    {
        var fruitless = store.Read(db => db.LogEntries(new() { Kind = LogKind.SourceCheck, RunId = runId, Limit = 1000 }))
            .Where(entry => entry.Summary == summary)
            .ToList();
        if (fruitless.Count == 0)
        {
            return false;
        }

        // With no completeThroughQuery only the extract can show that the data has come, so its rest does not grow.
        var step = source.CompleteThroughQuery is null ? 0 : Math.Min(fruitless.Count, RestHours.Length) - 1;
        return store.Clock.GetUtcNow() < fruitless[0].At.AddHours(RestHours[step]);
    }
}
