using System.Diagnostics;
using Hangfire;
using Microsoft.Extensions.Logging;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>Runs a Hangfire server on a store, feeds it, and starts it again after any fault.</summary>
internal sealed class Worker(Store store, JobQueue queue, WorkerOptions options, ILogger logger)
{
    private const string ScheduleJobId = "start-due-quarter-ends";
    private const int MostRestarts = 3;

    private static readonly TimeSpan RecoveryInterval = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(2);

    private volatile StoreFault? fault;
    private int restarts;

    /// <summary>Why the worker cannot work at the moment, or null.</summary>
    public StoreFault? Fault => fault;

    /// <summary>Works until told to stop. Jobs in hand are then cut short and stay owed.</summary>
    public Task Start(CancellationToken stopping) =>
        // On a thread of its own, since simulations can keep the pool's threads busy for minutes.
        Task.Factory.StartNew(
            () => Work(stopping), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Work(CancellationToken stopping)
    {
        var hasSaidSo = options.IsStandIn;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                if (!(options.IsStandIn && queue.HasWorker) && queue.TryEnter())
                {
                    var runner = new JobRunner(store, options, logger);
                    Serve(runner, stopping);
                    queue.Leave(inGoodOrder: fault is null && runner.IdleFor > TimeSpan.Zero);
                }
                else
                {
                    if (!hasSaidSo)
                    {
                        logger.StandingBy(store.Database.Name);
                    }

                    (hasSaidSo, fault) = (true, null);
                    stopping.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(250));
                }
            }
            catch (Exception error)
            {
                // A fault of the queue alone is cured by starting again, unless it keeps coming back.
                fault = StoreFault.Behind(error) ?? new(error.GetBaseException().Message, IsOutage: ++restarts < MostRestarts);
                logger.Interrupted(fault.Message);
                queue.Leave(inGoodOrder: false);
                stopping.WaitHandle.WaitOne(PauseAfterFault);
            }
        }
    }

    private void Serve(JobRunner runner, CancellationToken stopping)
    {
        runner.StoreFailed += failure => fault = failure;
        var dispatcher = new Dispatcher(store, queue.Storage);
        store.Write(write => write.Db.UnfinishedRuns().ToList().ForEach(run => RunStart.OweWhatIsLeft(write, run.Id)));
        Recover(dispatcher, nobodyIsWorking: false);
        using var server = new BackgroundJobServer(ServerOptions(runner), queue.Storage);
        logger.Working(store.Database.Name, options.LinesAtOnce);

        long? changes = null;
        var (sinceRecovery, sinceDispatch) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        while (!stopping.IsCancellationRequested)
        {
            if (queue.IsLost)
            {
                throw new IOException("The queue's file was removed.");
            }

            if (sinceRecovery.Elapsed > RecoveryInterval)
            {
                var isIdle = runner.IdleFor > RecoveryInterval && sinceDispatch.Elapsed > RecoveryInterval;
                Recover(dispatcher, nobodyIsWorking: queue.IsExclusive && isIdle);
                if (isIdle)
                {
                    // Another worker has closed those runs, or they were cancelled.
                    runner.Kept.Clear();
                }

                sinceRecovery.Restart();
                (fault, restarts) = (null, 0);
            }

            // The end of a run counts as a change, since a waiting line's data may have come while it ran.
            if (!options.IsStandIn && store.Read(db => db.InputCount() + db.RunsEnded()) is var count && count != changes)
            {
                CheckScheduleNowAndThen();
                changes = count;
            }

            if (dispatcher.Dispatch() > 0)
            {
                sinceDispatch.Restart();
            }

            stopping.WaitHandle.WaitOne(options.Poll);
        }
    }

    private void Recover(Dispatcher dispatcher, bool nobodyIsWorking)
    {
        // A worker that froze inside one of the queue's own transactions would keep that job from the others.
        if (store.Database.EndStalledWriters() is > 0 and var stalled)
        {
            logger.EndedStalledWriters(stalled);
        }

        if (dispatcher.Recover(nobodyIsWorking) is > 0 and var count)
        {
            logger.Requeueing(count);
        }
    }

    private void CheckScheduleNowAndThen()
    {
        // A job left from a schedule that has since been removed finds nothing due.
        if (store.Read(Configurations.Newest).Settings.Schedule is not { } schedule)
        {
            return;
        }

        var recurring = new RecurringJobManager(queue.Storage);
        recurring.AddOrUpdate<JobRunner>(
            ScheduleJobId, runner => runner.CheckSchedule(CancellationToken.None), $"*/{schedule.CheckEveryMinutes} * * * *");
        recurring.Trigger(ScheduleJobId);
    }

    private BackgroundJobServerOptions ServerOptions(JobRunner runner) => new()
    {
        Activator = new OneRunner(runner),
        WorkerCount = options.LinesAtOnce,
        HeartbeatInterval = TimeSpan.FromSeconds(5),
        SchedulePollingInterval = TimeSpan.FromSeconds(1),
        StopTimeout = TimeSpan.Zero,
        ShutdownTimeout = TimeSpan.FromSeconds(5),
    };

    private sealed class OneRunner(JobRunner runner) : JobActivator
    {
        public override object ActivateJob(Type jobType) => runner;
    }
}
