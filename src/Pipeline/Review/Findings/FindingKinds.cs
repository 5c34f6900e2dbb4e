using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>How findings are treated, by code. Any other warning on a result is a finding that needs no reason.</summary>
internal static class FindingKinds
{
    public const string NoRisk = "no-risk";
    public const string NoRiskOnNewestOrigin = "no-risk-newest-origin";
    public const string NoTail = "no-tail";
    public const string FewPaths = "few-paths";
    public const string DataChangedSince = "data-changed-since";
    public const string AssumptionsChangedSince = "assumptions-changed-since";
    public const string SourceUnreachable = "source-unreachable";
    public const string DateInFuture = "date-in-future";
    public const string ReviewPending = "review-pending";
    public const string AssumptionTestFailed = "assumption-test-failed";
    public const string ExtremeOutcome = "extreme-outcome";
    public const string PastBreaches = "past-breaches";
    public const string LargeMove = "large-move";
    public const string UnitMissing = "unit-missing";

    /// <summary>Whether a warning of this code on a line or on the total puts the figure in doubt.</summary>
    public static bool NeedsReason(string code) =>
        IsDataCheck(code) || code is "duplicate-line" or "scr-out-of-proportion" or NoRisk or NoTail or FewPaths
            or Reconciliation.GapCode or Reconciliation.ConflictCode or RetiredLines.Code or Fallback.OnCaseReservesCode;

    /// <summary>Whether it doubts a line's amounts, and so the line's share of the SCR too.</summary>
    public static bool IsDataCheck(string code) =>
        code is "latest-period-unusual" or "data-restated" or "repeated-rows" or "unit-changed" or "control-total-differs";

    /// <summary>Whether its reason is a judgement that can hold from one quarter to the next, and so is offered again.</summary>
    public static bool IsStanding(string code) => code
        is NoRisk or NoRiskOnNewestOrigin or NoTail or "duplicate-line" or "scr-out-of-proportion" or ExtremeOutcome
            or Reconciliation.GapCode or RetiredLines.Code or Fallback.OnCaseReservesCode;

    /// <summary>Whether every line has the same warning, because its cause is a setting of the run.</summary>
    public static bool IsOfWholeRun(string code) => code is FewPaths or "partial-errors";

    /// <summary>Whether a notice that is only for information in <c>calc</c> is a finding on a stored run.</summary>
    public static bool IsRaised(string code) => code is "added-rank-by-rank";

    /// <summary>Whether it can change after approval, so that an answer holds only for the words that it was given to.</summary>
    public static bool CanChange(string code) => code is DataChangedSince;

    /// <summary>Whether release 1.0.0 asked for the one reason that it kept with an approval.</summary>
    public static bool WasAskedByFirstRelease(string code) => code is NoRisk or NoRiskOnNewestOrigin or NoTail;
}
