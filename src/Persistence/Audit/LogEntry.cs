using System.Data.Common;
using Dapper;

namespace ReserveRisk.Persistence.Audit;

internal enum LogKind
{
    Import,
    Configuration,
    RunStarted,
    Snapshot,
    LineResult,
    RunEnded,
    Attachment,
    Comment,
    Approval,
    Overdue,
    FollowUpFailed,
    Withdrawal,
    SourceLogin,
    SourceCheck,
    BookedReserves,
    Archive,
}

/// <summary>Something to be logged.</summary>
/// <param name="Kind">What sort of thing happened.</param>
/// <param name="Actor">Who did it.</param>
/// <param name="Summary">One sentence.</param>
/// <param name="RunId">The run concerned.</param>
/// <param name="Details">Plain text of any length: a comment, a reason, a difference.</param>
internal sealed record LogEvent(LogKind Kind, Actor Actor, string Summary, long? RunId = null, string? Details = null);

/// <summary>An entry of the append-only log. Its hash covers every other column, the previous entry's hash among them.</summary>
internal sealed record LogEntry : Signed
{
    public required long Sequence { get; init; }

    public required LogKind Kind { get; init; }

    public long? RunId { get; init; }

    public required string Summary { get; init; }

    public string? Details { get; init; }

    /// <summary>The records added with this entry, as JSON: see <see cref="Seal"/>.</summary>
    public required string Seals { get; init; }

    public required string PreviousHash { get; init; }

    public required string Hash { get; init; }
}

/// <summary>The newest entry. Whoever notes its hash can later tell whether anything up to it was rewritten.</summary>
internal sealed record ChainHead(long Sequence, string Hash)
{
    public static ChainHead Empty { get; } = new(0, new string('0', 64));
}

/// <summary>Which entries to list.</summary>
internal sealed record LogFilter
{
    public long? RunId { get; init; }

    /// <summary>One kind. Without it, all but the two entries that each line of each run leaves.</summary>
    public LogKind? Kind { get; init; }

    /// <summary>Entries older than this one, for paging.</summary>
    public long Before { get; init; } = long.MaxValue;

    public int Limit { get; init; } = 100;
}

internal static class LogQueries
{
    public static ChainHead LogHead(this DbConnection db) =>
        db.QuerySingleOrDefault<ChainHead>("SELECT sequence, hash FROM log_entries ORDER BY sequence DESC LIMIT 1")
            ?? ChainHead.Empty;

    /// <summary>Entries, newest first.</summary>
    public static IReadOnlyList<LogEntry> LogEntries(this DbConnection db, LogFilter filter) =>
    [
        .. db.Query<LogEntry>(
            $"""
            SELECT * FROM log_entries
            WHERE sequence < @Before AND {(filter.Kind is null ? "kind NOT IN ('Snapshot', 'LineResult')" : "kind = @Kind")}
                {(filter.RunId is null ? "" : "AND run_id = @RunId")}
            ORDER BY sequence DESC LIMIT @Limit
            """,
            new { filter.Before, Kind = filter.Kind.ToString(), filter.RunId, filter.Limit }),
    ];
}
