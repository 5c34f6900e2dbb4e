using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Persistence.Runs;

/// <summary>Says that a run should not have been made. The run stays in the record, and stands for nothing.</summary>
internal sealed record Withdrawal : Signed
{
    public required long RunId { get; init; }

    public required string Reason { get; init; }
}

internal static class WithdrawalQueries
{
    public static Withdrawal? FindWithdrawal(this DbConnection db, long runId) =>
        db.QuerySingleOrDefault<Withdrawal>("SELECT * FROM withdrawals WHERE run_id = @runId", new { runId });
}
