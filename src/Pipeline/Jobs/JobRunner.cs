using System.Diagnostics;
using Hangfire;
using Microsoft.Extensions.Logging;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>
/// The methods that Hangfire calls. They take ids only, and do nothing unless the store says that the work is still owed.
/// </summary>
internal sealed class JobRunner(Store store, WorkerOptions options, ILogger logger)
{
    // A calculation is deterministic, so a second failure is a bug. The webhook may be waiting for another system to come back.
    private const int CalculationTries = 2;
    private const int WebhookTries = 15;

    private static readonly TimeSpan CallOffCheck = TimeSpan.FromSeconds(1);

    private int running;
    private int checksAsked;
    private long lastBusy = Stopwatch.GetTimestamp();

    /// <summary>
    /// Raised when a job could not read or write the store. The job stays owed, and is never given up for that.
    /// </summary>
    public event Action<StoreFault>? StoreFailed;

    public KeptCdrs Kept { get; } = new();

    public TimeSpan IdleFor => Volatile.Read(ref running) > 0
        ? TimeSpan.Zero
        : Stopwatch.GetElapsedTime(Volatile.Read(ref lastBusy));

    [JobDisplayName("Run {1}: {0} {2}")]
    [AutomaticRetry(Attempts = WebhookTries, DelaysInSeconds = [1, 3, 10, 30, 60], LogEvents = false)]
    public void Perform(string kind, long runId, string subject, CancellationToken stopping)
    {
        Interlocked.Increment(ref running);
        try
        {
            var key = new JobKey(kind, runId, subject);
            if (store.Read(db => db.FindJob(key)) is { } job)
            {
                Attempt(job, stopping);
            }
        }
        catch (Exception error) when (StoreFault.Behind(error) is { } fault)
        {
            StoreFailed?.Invoke(fault);
            throw;
        }
        finally
        {
            Volatile.Write(ref lastBusy, Stopwatch.GetTimestamp());
            Interlocked.Decrement(ref running);
        }
    }

    /// <summary>It is not retried, because it recurs.</summary>
    [JobDisplayName("Start due quarter-ends")]
    [AutomaticRetry(Attempts = 0)]
    public void CheckSchedule(CancellationToken stopping)
    {
        // Checks of a slow source could fill every slot. So one that finds another under way has that one go round again.
        if (options.IsStandIn || Interlocked.Increment(ref checksAsked) > 1)
        {
            return;
        }

        try
        {
            do
            {
                Volatile.Write(ref checksAsked, 1);
                using var activity = Telemetry.Activities.StartActivity("schedule");
                new Scheduler(store, logger).Check(notify: options.Webhook is not null, stopping);
            }
            while (Interlocked.CompareExchange(ref checksAsked, 0, 1) != 1);
        }
        catch
        {
            Volatile.Write(ref checksAsked, 0);
            throw;
        }
    }

    private void Attempt(PendingJob job, CancellationToken stopping)
    {
        using var activity = Telemetry.Activities.StartActivity(job.Kind)?
            .SetTag("reserverisk.run.id", job.RunId).SetTag("reserverisk.subject", job.Subject);
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["RunId"] = job.RunId });
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var watch = new Timer(_ => CancelIfCalledOff(job.Key, cancellation), null, CallOffCheck, CallOffCheck);
        var (started, outcome) = (Stopwatch.GetTimestamp(), "failed");
        try
        {
            Do(job.Key, cancellation.Token);
            outcome = "done";
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            logger.JobDone(job.RunId, job.Kind, job.Subject, seconds);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Hangfire puts a job back in the queue when it ends on the token that says the worker is stopping.
            outcome = "cancelled";
            stopping.ThrowIfCancellationRequested();
        }
        catch (Exception error) when (StoreFault.Behind(error) is null)
        {
            activity?.SetStatus(ActivityStatusCode.Error, error.Message);
            logger.JobFailed(error, job.RunId, job.Kind, job.Subject);
            if (!GiveUpOrNote(job, Memory.ShortageBehind(error) ?? error.Message))
            {
                throw;
            }
        }
        finally
        {
            watch.Dispose();
            Telemetry.JobDuration.Record(
                Stopwatch.GetElapsedTime(started).TotalSeconds, new("kind", job.Kind), new("outcome", outcome));
        }
    }

    private void Do(JobKey job, CancellationToken cancellation)
    {
        switch (job.Kind)
        {
            case LineJob.Kind:
                LineJob.Perform(store, job, Kept, options.Threads, cancellation);
                return;
            case ClosingJob.Kind:
                JobKey[] followUps =
                    [.. options.FollowUps.Where(next => next.AfterClosing).Select(next => new JobKey(next.Kind, job.RunId))];

                // The announcement lists the findings, so it waits for the review that completes them.
                var announcement = followUps.Any(ReviewJob.IsFirst) ? [] : Announcement(job.RunId);
                ClosingJob.Perform(store, job, [.. announcement, .. followUps], Kept, options.Threads, cancellation);
                return;
            case Announcements.Kind:
                (options.Webhook ?? throw new InvalidOperationException("This worker has no webhook."))
                    .Send(store, job, cancellation);
                break;
            default:
                var followUp = options.FollowUps.FirstOrDefault(known => known.Kind == job.Kind)
                    ?? throw new InvalidOperationException($"This release has no job of the kind {job.Kind}.");
                followUp.Perform(store, job, cancellation);
                break;
        }

        store.Write(write => Settle(write, job));
    }

    private bool Settle(StoreWrite write, JobKey job)
    {
        var wasOwed = write.Settle(job);
        if (wasOwed && ReviewJob.IsFirst(job))
        {
            write.Owe(Announcement(job.RunId));
        }

        return wasOwed;
    }

    /// <summary>True when the job will not be tried again.</summary>
    private bool GiveUpOrNote(PendingJob job, string cause) => store.Write(write =>
    {
        var message = $"The {$"{job.Kind} job {job.Subject}".Trim()} failed: {cause}";
        if (job.Failures + 1 < (job.Kind == Announcements.Kind ? WebhookTries : CalculationTries))
        {
            write.NoteFailure(job.Key, StoreWrite.Storable(message));
            return false;
        }

        if (!Settle(write, job.Key))
        {
            return true;
        }

        if (job.Kind is LineJob.Kind or ClosingJob.Kind)
        {
            RunEnding.Abandon(write, job.RunId, RunStatus.Failed, Actor.Worker, message);
            write.Owe(Announcement(job.RunId));
        }
        else
        {
            write.Append(new(LogKind.FollowUpFailed, Actor.Worker, message, job.RunId == 0 ? null : job.RunId));
        }

        return true;
    });

    private JobKey[] Announcement(long runId) => options.Webhook is null ? [] : [Announcements.RunEnded(runId)];

    private void CancelIfCalledOff(JobKey key, CancellationTokenSource cancellation)
    {
        try
        {
            if (store.Read(db => db.FindJob(key)) is null)
            {
                cancellation.Cancel();
            }
        }
        catch (Exception)
        {
            // The job has ended meanwhile, or the store is away and the job will find that out for itself.
            // An exception that left this timer's thread would end the process.
        }
    }
}
