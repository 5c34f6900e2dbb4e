using Microsoft.Extensions.Logging;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Dashboard.Pages.Runs;

/// <summary>A replay that was asked for in the browser. While it is under way it has neither a report nor a failure.</summary>
internal sealed record ReplayState(long RunId, DateTimeOffset StartedAt)
{
    /// <summary>The share of the lines that are done.</summary>
    public double Progress { get; init; }

    public ReplayReport? Report { get; init; }

    /// <summary>Why it ended with no report.</summary>
    public string? Failure { get; init; }

    public bool IsUnderWay => Report is null && Failure is null;
}

/// <summary>
/// Replays runs in the background, since a long one outlasts any request. Any viewer may ask, so there is one replay at a time,
/// on half of the processors. The latest outcomes are held in memory, and nothing is stored.
/// </summary>
internal sealed class Replays(Store store, ILogger<Replays> logger) : IDisposable
{
    private const int MostKept = 20;

    // Oldest first, so only the last can be under way.
    private readonly List<ReplayState> states = [];
    private CancellationTokenSource cancellation = new();
    private Task work = Task.CompletedTask;

    /// <summary>While it is held, no replay starts, moves on or ends.</summary>
    public Lock Gate { get; } = new();

    public ReplayState? UnderWay => Find(state => state.IsUnderWay);

    public ReplayState? Of(long runId) => Find(state => state.RunId == runId);

    /// <summary>Asking again for the run that is being replayed changes nothing.</summary>
    /// <exception cref="BadInputException">Another run is being replayed.</exception>
    public void Start(long runId)
    {
        lock (Gate)
        {
            if (UnderWay is { } other)
            {
                if (other.RunId == runId)
                {
                    return;
                }

                throw new BadInputException($"Run {other.RunId} is being replayed. Wait for that to end, or cancel it.");
            }

            states.RemoveAll(state => state.RunId == runId);
            states.RemoveRange(0, Math.Max(0, states.Count + 1 - MostKept));
            states.Add(new(runId, store.Clock.GetUtcNow()));
            cancellation.Dispose();
            cancellation = new();
            var token = cancellation.Token;
            work = Task.Factory.StartNew(
                () => Replay(runId, token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    public void Cancel(long runId)
    {
        lock (Gate)
        {
            if (UnderWay?.RunId == runId)
            {
                cancellation.Cancel();
            }
        }
    }

    /// <summary>Waits for the replay to stop, since the store is closed next.</summary>
    public void Dispose()
    {
        if (UnderWay is { } replay)
        {
            Cancel(replay.RunId);
        }

        work.Wait();
        cancellation.Dispose();
    }

    private void Replay(long runId, CancellationToken token)
    {
        try
        {
            var threads = Math.Max(1, Environment.ProcessorCount / 2);
            var report = new RunReplay(store, Corrections.All).Replay(runId, threads, new Follower(this), token);
            Update(state => state with { Report = report });
        }
        catch (Exception error)
        {
            var failure = token.IsCancellationRequested ? "The replay was cancelled." : Explain(error, runId);
            Update(state => state with { Failure = failure });
        }
    }

    private string Explain(Exception error, long runId)
    {
        if (error is BadInputException or DamagedStoreException or ArchiveOutOfReachException)
        {
            return error.Message;
        }

        logger.RequestFailed(error, $"/runs/{runId}/replay");
        return "The replay failed. The server's log has the cause.";
    }

    private ReplayState? Find(Predicate<ReplayState> isWanted)
    {
        lock (Gate)
        {
            return states.Find(isWanted);
        }
    }

    private void Update(Func<ReplayState, ReplayState> change)
    {
        lock (Gate)
        {
            states[^1] = change(states[^1]);
        }
    }

    // Progress<T> reports later, on another thread, when the last state could be another replay's.
    private sealed class Follower(Replays replays) : IProgress<double>
    {
        public void Report(double value) => replays.Update(state => state with { Progress = value });
    }
}
