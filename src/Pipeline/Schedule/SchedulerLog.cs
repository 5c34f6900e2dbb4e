using Microsoft.Extensions.Logging;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>The scheduler's log messages. The worker's take the event ids from 1 to 6, 10 and 11.</summary>
internal static partial class SchedulerLog
{
    [LoggerMessage(7, LogLevel.Information, "Run {RunId}: started by the schedule for {ValuationDate:O}")]
    public static partial void RunScheduled(this ILogger logger, long runId, DateOnly valuationDate);

    [LoggerMessage(8, LogLevel.Warning, "The valuation at {ValuationDate:O} is overdue")]
    public static partial void Overdue(this ILogger logger, DateOnly valuationDate);

    [LoggerMessage(9, LogLevel.Error, "The run due for {ValuationDate:O} cannot start: {Cause}")]
    public static partial void CannotStart(this ILogger logger, DateOnly valuationDate, string cause);

    [LoggerMessage(12, LogLevel.Warning, "{Advice}")]
    public static partial void UnknownZone(this ILogger logger, string advice);
}
