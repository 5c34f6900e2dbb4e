using System.Data.Common;
using Dapper;

namespace ReserveRisk.Persistence.Runs;

/// <summary>The reason that an approver gave for a finding, with the finding as it was worded to them.</summary>
internal sealed record Answer
{
    public required long ApprovalId { get; init; }

    /// <summary>Its place among the approval's answers, from 1.</summary>
    public required int Position { get; init; }

    public required long RunId { get; init; }

    public required string Code { get; init; }

    /// <summary>Null for a finding on the run as a whole.</summary>
    public string? Line { get; init; }

    public required string Message { get; init; }

    public required string Reason { get; init; }
}

internal static class AnswerQueries
{
    public static IReadOnlyList<Answer> Answers(this DbConnection db, long approvalId) =>
        [.. db.Query<Answer>("SELECT * FROM answers WHERE approval_id = @approvalId ORDER BY position", new { approvalId })];
}
