using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>Waits for runs, and is their worker whenever there is no other.</summary>
internal static class RunWaiting
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);

    /// <summary>Returns once this run and every earlier one has ended, and their follow-ups have been tried.</summary>
    /// <param name="store">The store.</param>
    /// <param name="runId">The last run to wait for.</param>
    /// <param name="options">For the worker that stands in.</param>
    /// <param name="progress">Told the share of the lines that are done.</param>
    /// <param name="cancellation">Stops the waiting and the stand-in. The runs stay unfinished, for the next worker.</param>
    /// <exception cref="IOException">
    /// The store cannot be written, as when the disk is full, or has been away for minutes.
    /// </exception>
    public static void Wait(
        Store store, long runId, WorkerOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        options = options with { IsStandIn = true };
        using var queue = JobQueue.Of(store.Database, options.Poll);
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var worker = new Worker(store, queue, options, NullLogger.Instance);
        var working = worker.Start(done.Token);
        try
        {
            Watch(store, runId, worker, options.Poll, progress, cancellation);
        }
        finally
        {
            done.Cancel();
            working.GetAwaiter().GetResult();
        }
    }

    private static void Watch(
        Store store, long runId, Worker worker, TimeSpan poll, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (waited, sinceAnswer, most) = (Stopwatch.StartNew(), Stopwatch.StartNew(), 1);
        while (true)
        {
            var fault = worker.Fault;
            try
            {
                var (left, isOver) = store.Read(db =>
                {
                    Run[] open = [.. db.UnfinishedRuns().Where(run => run.Id <= runId)];
                    return (open.Sum(run => run.LineCount - db.LinesDone(run.Id)), open.Length == 0 && !db.HasUntriedJobs(runId));
                });
                if (isOver)
                {
                    return;
                }

                most = Math.Max(most, left);
                if (left < most)
                {
                    progress?.Report(1 - ((double)left / most));
                }

                sinceAnswer.Restart();
            }
            catch (Exception error) when (StoreFault.Behind(error) is { } unread)
            {
                fault = unread;
            }

            if (fault is not null && (!fault.IsOutage || sinceAnswer.Elapsed > LongestOutage))
            {
                throw new IOException(
                    $"The store cannot be used: {fault.Message.TrimEnd('.')}. Nothing is lost: run {runId} is kept, "
                    + "and once that is put right the same command takes it up.");
            }

            // The longer the wait, the less a moment's delay matters beside the work of asking.
            cancellation.WaitHandle.WaitOne(poll * Math.Min(10, 1 + (waited.Elapsed.TotalSeconds / 2)));
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
