using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Pipeline.Review.Backtests;

/// <summary>The year that ended at a run's date, against the run of a year before. It is stored with the later run.</summary>
/// <param name="FromRun">The run that made the prediction.</param>
/// <param name="FromDate">Its valuation date.</param>
/// <param name="ToRun">The run whose data shows what happened.</param>
/// <param name="ToDate">Its valuation date.</param>
/// <param name="Total">The company, at the earlier run's exchange rates.</param>
/// <param name="Lines">Each line that the earlier run valued, by name.</param>
internal sealed record Backtest(
    long FromRun, DateOnly FromDate, long ToRun, DateOnly ToDate, TestedYear Total, IReadOnlyList<TestedYear> Lines)
{
    public const string Kind = "backtest";
}
