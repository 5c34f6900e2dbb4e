using Microsoft.Extensions.Logging;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>The worker's log messages. The scheduler's take the event ids from 7 to 9, and 12.</summary>
internal static partial class WorkerLog
{
    [LoggerMessage(1, LogLevel.Information, "Working on {Store}, {LinesAtOnce} jobs at a time")]
    public static partial void Working(this ILogger logger, string store, int linesAtOnce);

    [LoggerMessage(
        2, LogLevel.Warning, "{Store} has a worker already, and SQLite allows one. This one stands by until that one stops")]
    public static partial void StandingBy(this ILogger logger, string store);

    [LoggerMessage(3, LogLevel.Error, "The worker cannot go on, and will start again shortly: {Cause}")]
    public static partial void Interrupted(this ILogger logger, string cause);

    [LoggerMessage(4, LogLevel.Information, "Queueing {Count} unfinished jobs again")]
    public static partial void Requeueing(this ILogger logger, int count);

    [LoggerMessage(5, LogLevel.Information, "Run {RunId}: {Kind} job {Subject} done in {Seconds:F3} s")]
    public static partial void JobDone(this ILogger logger, long runId, string kind, string subject, double seconds);

    [LoggerMessage(6, LogLevel.Error, "Run {RunId}: {Kind} job {Subject} failed")]
    public static partial void JobFailed(this ILogger logger, Exception error, long runId, string kind, string subject);

    [LoggerMessage(10, LogLevel.Warning, "{Wait}")]
    public static partial void Waiting(this ILogger logger, string wait);

    [LoggerMessage(11, LogLevel.Warning, "Ended {Count} sessions of writers that had stalled. Their jobs pass to other workers")]
    public static partial void EndedStalledWriters(this ILogger logger, int count);
}
