using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;

namespace ReserveRisk.Persistence.History;

/// <summary>A run in one row. Its actor and time are those of its start.</summary>
internal sealed record RunSummary : Signed
{
    public long Id { get; init; }

    public DateOnly ValuationDate { get; init; }

    public RunStatus Status { get; init; }

    /// <summary>Whether it holds the newest approval for its date.</summary>
    public bool Official { get; init; }

    /// <summary>Whether it was ever approved.</summary>
    public bool Approved { get; init; }

    public bool Withdrawn { get; init; }

    /// <summary>Whether it was started before its valuation date had come in any time zone.</summary>
    public bool IsPremature => Standings.IsStillToCome(ValuationDate, At);

    public Standing Standing => this switch
    {
        { Withdrawn: true } => Standing.Withdrawn,
        { Official: true } => Standing.Official,
        { Approved: true } => Standing.Superseded,
        { IsPremature: true } => Standing.Premature,
        _ => Standing.Draft,
    };

    public DateTimeOffset? EndedAt { get; init; }

    public int ConfigurationVersion { get; init; }

    public int Simulations { get; init; }

    public bool AllErrors { get; init; }

    public int LineCount { get; init; }

    public double? Scr { get; init; }

    /// <summary>The SCR if it covers both kinds of error, and so can be set beside another date's.</summary>
    public double? FullScr => AllErrors ? Scr : null;

    public double? ScrStandardError { get; init; }

    public double? PartialScr { get; init; }

    public double? UndiversifiedScr { get; init; }

    public double? BestEstimate { get; init; }

    public double? StandardFormula { get; init; }

    public string? Currency { get; init; }

    public double? Unit { get; init; }

    public int Warnings { get; init; }

    /// <summary>Why it failed or was cancelled.</summary>
    public string? Reason { get; init; }
}

/// <summary>A line of a run in one row.</summary>
internal sealed record LineSummary
{
    public long RunId { get; init; }

    public DateOnly ValuationDate { get; init; }

    public string Line { get; init; } = "";

    /// <summary><c>valued</c>, <c>refused</c> or <c>waiting</c>.</summary>
    public string Status { get; init; } = "";

    public double? Scr { get; init; }

    public double? BestEstimate { get; init; }

    public double? StandardFormula { get; init; }

    public double? AllocatedScr { get; init; }

    public string? Currency { get; init; }

    public double? Unit { get; init; }

    public int Warnings { get; init; }
}

/// <summary>History from the summary columns alone: no document and no vector is read.</summary>
internal static class HistoryQueries
{
    // A date is shown by its official run, or else by its latest, passing over cancelled ones if there is another.
    // A withdrawn run shows no date.
    private const string Ranked = """
        WITH official AS (
            SELECT run_id FROM approvals
            WHERE id IN (SELECT MAX(a.id) FROM approvals a JOIN runs r ON r.id = a.run_id GROUP BY r.valuation_date)
                AND run_id NOT IN (SELECT run_id FROM withdrawals)
        ), ranked AS (
            SELECT r.*, COALESCE(o.status, 'Running') AS status, f.run_id IS NOT NULL AS official, o.at AS ended_at,
                o.scr, o.scr_standard_error, o.partial_scr, o.undiversified_scr, o.best_estimate, o.standard_formula,
                o.currency, o.unit, o.warnings, o.reason, r.id IN (SELECT run_id FROM approvals) AS approved,
                w.run_id IS NOT NULL AS withdrawn,
                CASE WHEN w.run_id IS NULL THEN ROW_NUMBER() OVER (
                    PARTITION BY r.valuation_date
                    ORDER BY w.run_id IS NOT NULL, f.run_id IS NULL, COALESCE(o.status, '') = 'Cancelled', r.id DESC) END AS place
            FROM runs r
            LEFT JOIN run_results o ON o.run_id = r.id
            LEFT JOIN official f ON f.run_id = r.id
            LEFT JOIN withdrawals w ON w.run_id = r.id
        )
        """;

    private const string Lines = """
        SELECT l.*, r.valuation_date, c.standard_formula, c.allocated_scr
        FROM ranked r
        JOIN line_results l ON l.run_id = r.id
        LEFT JOIN line_capital c ON c.run_id = l.run_id AND c.line = l.line
        """;

    /// <summary>One run for each valuation date, oldest date first: the official one, or else the latest.</summary>
    public static IReadOnlyList<RunSummary> History(this DbConnection db) =>
        [.. db.Query<RunSummary>($"{Ranked} SELECT * FROM ranked WHERE place = 1 ORDER BY valuation_date")];

    /// <summary>Every run, by valuation date and then in the order started.</summary>
    public static IReadOnlyList<RunSummary> AllRuns(this DbConnection db) =>
        [.. db.Query<RunSummary>($"{Ranked} SELECT * FROM ranked ORDER BY valuation_date, id")];

    public static RunSummary? FindRunSummary(this DbConnection db, long id) =>
        db.QuerySingleOrDefault<RunSummary>($"{Ranked} SELECT * FROM ranked WHERE id = @id", new { id });

    /// <summary>The lines of the runs in <see cref="History"/>, or one line of them, by date and then by name.</summary>
    public static IReadOnlyList<LineSummary> LineHistory(this DbConnection db, string? line = null) =>
        InOrder(db.Query<LineSummary>(
            $"{Ranked} {Lines} WHERE r.place = 1 {(line is null ? "" : "AND l.line = @line")}", new { line }));

    /// <summary>One line's result in every run that has one.</summary>
    public static IReadOnlyList<LineSummary> RunsOfLine(this DbConnection db, string line) =>
        InOrder(db.Query<LineSummary>($"{Ranked} {Lines} WHERE l.line = @line", new { line }));

    /// <summary>The lines of one run that have a result so far, by name.</summary>
    public static IReadOnlyList<LineSummary> LineSummaries(this DbConnection db, long runId) =>
        InOrder(db.Query<LineSummary>($"{Ranked} {Lines} WHERE r.id = @runId", new { runId }));

    private static LineSummary[] InOrder(IEnumerable<LineSummary> lines) =>
        [.. lines.OrderBy(line => line.ValuationDate).ThenBy(line => line.Line, StringComparer.Ordinal)];
}
