using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence.Documents;

namespace ReserveRisk.Persistence.Runs;

/// <summary>Where a line's figures came from.</summary>
internal sealed record SnapshotOrigin
{
    public required string Line { get; init; }

    /// <summary>When the data was frozen.</summary>
    public required DateTimeOffset At { get; init; }

    /// <summary>SHA-256 of the frozen data; null if there was none.</summary>
    public string? DataHash { get; init; }

    /// <summary>The version of the imported data; null for a SQL source.</summary>
    public int? DataVersion { get; init; }

    /// <summary>The file of the import that made that version.</summary>
    public string? FileName { get; init; }

    /// <summary>SHA-256 of that file; null if release 1.0.0 imported it.</summary>
    public string? FileHash { get; init; }

    /// <summary>Where the claims of each line that is merged into it came from.</summary>
    public IReadOnlyList<SnapshotOrigin> Merged { get; init; } = [];
}

/// <summary>Reads the records of runs. Lines come in ordinal order of name, whatever the database's collation.</summary>
internal static class RunQueries
{
    public static long NextRunId(this DbConnection db) => db.ExecuteScalar<long>("SELECT COALESCE(MAX(id), 0) + 1 FROM runs");

    public static Run? FindRun(this DbConnection db, long id) =>
        db.QuerySingleOrDefault<Run>("SELECT * FROM runs WHERE id = @id", new { id });

    /// <summary>Runs that have not ended, oldest first.</summary>
    public static IReadOnlyList<Run> UnfinishedRuns(this DbConnection db) =>
        [.. db.Query<Run>("SELECT * FROM runs WHERE id NOT IN (SELECT run_id FROM run_results) ORDER BY id")];

    public static long RunsEnded(this DbConnection db) => db.ExecuteScalar<long>("SELECT COUNT(*) FROM run_results");

    public static RunOutcome? FindOutcome(this DbConnection db, long runId) =>
        db.QuerySingleOrDefault<RunOutcome>("SELECT * FROM run_results WHERE run_id = @runId", new { runId });

    public static IReadOnlyList<RunLine> RunLines(this DbConnection db, long runId) =>
        [.. db.OfRun<RunLine>("run_lines", runId).OrderBy(row => row.Line, StringComparer.Ordinal)];

    public static RunLine? FindRunLine(this DbConnection db, long runId, string line) =>
        db.OfLine<RunLine>("run_lines", runId, line);

    public static Snapshot? FindSnapshot(this DbConnection db, long runId, string line) =>
        db.OfLine<Snapshot>("snapshots", runId, line);

    /// <summary>The line's data as an earlier run last saw it, at this run's date or the nearest before it.</summary>
    public static Snapshot? PreviousSnapshot(this DbConnection db, Run run, string line) => db.QuerySingleOrDefault<Snapshot>(
        """
        SELECT s.* FROM snapshots s
        JOIN runs r ON r.id = s.run_id
        LEFT JOIN run_results o ON o.run_id = r.id
        WHERE s.line = @line AND s.data_hash IS NOT NULL AND r.id < @Id AND r.valuation_date <= @ValuationDate
            AND COALESCE(o.status, '') NOT IN ('Failed', 'Cancelled') AND r.id NOT IN (SELECT run_id FROM withdrawals)
        ORDER BY r.valuation_date DESC, r.id DESC LIMIT 1
        """,
        new { line, run.Id, run.ValuationDate });

    /// <summary>The line's data as it was last approved, at this run's date or the nearest before it.</summary>
    public static Snapshot? ApprovedSnapshot(this DbConnection db, Run run, string line) => db.QuerySingleOrDefault<Snapshot>(
        """
        SELECT s.* FROM approvals a
        JOIN runs r ON r.id = a.run_id
        JOIN snapshots s ON s.run_id = r.id AND s.line = @line
        WHERE s.data_hash IS NOT NULL AND r.valuation_date <= @ValuationDate AND r.id NOT IN (SELECT run_id FROM withdrawals)
        ORDER BY r.valuation_date DESC, a.id DESC LIMIT 1
        """,
        new { line, run.ValuationDate });

    /// <summary>The hash of the line's data at the latest date that any run has frozen.</summary>
    public static string? LatestSnapshotHash(this DbConnection db, string line) => db.QuerySingleOrDefault<string>(
        """
        SELECT s.data_hash FROM snapshots s JOIN runs r ON r.id = s.run_id
        WHERE s.line = @line AND s.data_hash IS NOT NULL AND r.id NOT IN (SELECT run_id FROM withdrawals)
        ORDER BY r.valuation_date DESC, r.id DESC LIMIT 1
        """,
        new { line });

    public static IReadOnlyList<SnapshotOrigin> SnapshotOrigins(this DbConnection db, long runId) =>
    [
        .. db.Query<SnapshotOrigin>(
            """
            SELECT s.line, s.at, s.data_hash, l.data_version, d.file_name, d.file_hash FROM snapshots s
            JOIN run_lines l ON l.run_id = s.run_id AND l.line = s.line
            LEFT JOIN data_versions d ON d.line = l.line AND d.version = l.data_version
            WHERE s.run_id = @runId
            """,
            new { runId }).OrderBy(row => row.Line, StringComparer.Ordinal),
    ];

    public static IReadOnlyList<LineOutcome> LineOutcomes(this DbConnection db, long runId) =>
        [.. db.OfRun<LineOutcome>("line_results", runId).OrderBy(row => row.Line, StringComparer.Ordinal)];

    public static LineOutcome? FindLineOutcome(this DbConnection db, long runId, string line) =>
        db.OfLine<LineOutcome>("line_results", runId, line);

    public static int LinesDone(this DbConnection db, long runId) =>
        db.ExecuteScalar<int>("SELECT COUNT(*) FROM line_results WHERE run_id = @runId", new { runId });

    public static long NextApprovalId(this DbConnection db) =>
        db.ExecuteScalar<long>("SELECT COALESCE(MAX(id), 0) + 1 FROM approvals");

    /// <summary>The approvals of a date's runs, oldest first. The last names the official run.</summary>
    public static IReadOnlyList<Approval> Approvals(this DbConnection db, DateOnly date) =>
    [
        .. db.Query<Approval>(
            "SELECT a.* FROM approvals a JOIN runs r ON r.id = a.run_id WHERE r.valuation_date = @date ORDER BY a.id",
            new { date }),
    ];

    /// <summary>Each approval of a run that was not withdrawn, newest first.</summary>
    public static IReadOnlyList<(Run Run, Approval Approval)> RunsApproved(this DbConnection db)
    {
        var runs = db.Query<Run>("SELECT * FROM runs WHERE id NOT IN (SELECT run_id FROM withdrawals)");
        var approvals = db.Query<Approval>("SELECT * FROM approvals ORDER BY id DESC");
        return [.. approvals.Join(runs, approval => approval.RunId, run => run.Id, (approval, run) => (run, approval))];
    }

    /// <summary>A record that another record promises.</summary>
    public static T OrDamaged<T>(this T? record, string name)
        where T : class => record ?? throw new DamagedStoreException($"The store has lost {name}.");

    private static IEnumerable<T> OfRun<T>(this DbConnection db, string table, long runId) =>
        db.Query<T>($"SELECT * FROM {table} WHERE run_id = @runId", new { runId });

    private static T? OfLine<T>(this DbConnection db, string table, long runId, string line) =>
        db.QuerySingleOrDefault<T>($"SELECT * FROM {table} WHERE run_id = @runId AND line = @line", new { runId, line });
}
