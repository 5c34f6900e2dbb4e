using System.Text.Json.Serialization;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Stresses;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The company's figures in its own currency and unit, undiscounted unless they say otherwise.</summary>
internal sealed record TotalResult : IViewed
{
    /// <summary>Diversified. Null while any line lacks a figure: a missing line must never look like falling risk.</summary>
    public double? Scr { get; init; }

    /// <summary>
    /// Set in place of <see cref="Scr"/> when some line lacks a figure. It covers the others, as do the figures below.
    /// </summary>
    public double? PartialScr { get; init; }

    /// <summary>The SCR with every line on the calibrated method. Null unless that method ran on them all.</summary>
    public double? CalibratedScr { get; init; }

    /// <summary>The sum of the SCRs of the lines that have one.</summary>
    public double? UndiversifiedScr { get; init; }

    public double? DiversificationBenefit { get; init; }

    /// <summary>The Monte Carlo standard error of the SCR.</summary>
    public double? ScrStandardError { get; init; }

    /// <summary>The part of the SCR that is the standard formula on refused lines. It is in no vector.</summary>
    public double? FallbackScr { get; init; }

    /// <summary>The mean CDR of the lines that have priors or link rules; null if none has.</summary>
    public double? ExpectedResult { get; init; }

    /// <summary>The part of the SCR that is those lines' expected gains, which must not lower it. It is in no vector.</summary>
    public double GainAddedBack { get; init; }

    /// <summary>Whether some line is on incurred amounts alone, so that the best estimate leaves out its case reserves.</summary>
    public bool LacksCaseReserves { get; init; }

    /// <summary>Of the lines that were valued, with the booked reserves of those that fell back.</summary>
    public double? BestEstimate { get; init; }

    /// <summary>The same before any scaling to booked reserves; null unless some valued line has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ModelBestEstimate { get; init; }

    public string? Currency { get; init; }

    public double Unit { get; init; } = 1;

    /// <summary>Whether every line is in the total, valued or by its fallback. It can be true with no simulation.</summary>
    public bool IsComplete { get; init; }

    /// <summary>Of the company's three vectors.</summary>
    public string? Digest { get; init; }

    /// <summary>With what the SCR adds to the vectors' 0.5% loss, so that it is never below the SCR.</summary>
    public double? ExpectedShortfall { get; init; }

    public Distribution? Cdr { get; init; }

    public Distribution? Payments { get; init; }

    public Distribution? BestEstimateNext { get; init; }

    /// <summary>How the lines were joined, in words. Null unless several were.</summary>
    public string? Dependence { get; init; }

    /// <summary>The lines that are in the total, by name.</summary>
    public IReadOnlyList<LineShare> Lines { get; init; } = [];

    public JointResidualResult? JointResiduals { get; init; }

    /// <summary>Null when no line in the total has a segment.</summary>
    public StandardFormulaResult? StandardFormula { get; init; }

    /// <summary>Null when there is no curve for the date.</summary>
    public TimeValueResult? TimeValue { get; init; }

    /// <summary>On today's curve, where that was asked for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Discounted { get; init; }

    /// <summary>What the reinsurers pay, where there are treaties.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Ceded { get; init; }

    /// <summary>Net of the lines' treaties and of the covers that they share.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Net { get; init; }

    /// <summary>Where there are both treaties and discounting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? NetDiscounted { get; init; }

    /// <summary>Whether some line is net already, so that the figures before the treaties are not gross.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasNetAmounts { get; init; }

    /// <summary>Where the paths were discounted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SupervisorTable? SupervisorTable { get; init; }

    /// <summary>Where the company defines any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StressResult>? Stresses { get; init; }

    /// <summary>Where that was asked for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReverseStressResult? ReverseStress { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];
}

/// <summary>A line within the total, in the company's currency and unit.</summary>
internal sealed record LineShare
{
    public required string Name { get; init; }

    public Segment? Segment { get; init; }

    /// <summary>What the line's own amounts were multiplied by.</summary>
    public double Conversion { get; init; } = 1;

    /// <summary>
    /// The model refused the line: its SCR is the standard formula's, and its best estimate the booked reserve or else the
    /// case reserves.
    /// </summary>
    public bool IsFallback { get; init; }

    public double BestEstimate { get; init; }

    public double? DiscountedBestEstimate { get; init; }

    /// <summary>Standing alone.</summary>
    public double? Scr { get; init; }

    /// <summary>Its part of the company's SCR. The parts add up to it exactly.</summary>
    public double? AllocatedScr { get; init; }

    /// <summary>The standard formula on this line alone; null with no segment.</summary>
    public double? StandardFormulaCharge { get; init; }
}

/// <summary>The challenger to the copula: the same lines, joined as their residuals are.</summary>
/// <param name="Scr">To be set beside the total's, so it includes any fallback.</param>
/// <param name="ScrStandardError">Its Monte Carlo standard error.</param>
/// <param name="Cdr">The mean and standard deviation of the company's CDR.</param>
/// <param name="CommonCells">The cells in which every line has a residual.</param>
/// <param name="Pairs">Every pair of lines.</param>
internal sealed record JointResidualResult(
    double Scr, double ScrStandardError, Moments Cdr, int CommonCells, IReadOnlyList<LinePair> Pairs);

/// <param name="First">A line's name.</param>
/// <param name="Second">Another's.</param>
/// <param name="Estimated">The correlation of their residuals.</param>
/// <param name="Assumed">The copula's; 1 for lines added rank by rank.</param>
internal sealed record LinePair(string First, string Second, double Estimated, double Assumed);

/// <param name="CurveDate">Of the company's curve; null if it has none.</param>
/// <param name="CurveSource">Where that curve came from.</param>
/// <param name="CashFlows">Expected payments by future year, undiscounted, the tail's included.</param>
/// <param name="DiscountedBestEstimate">With payments in the middle of each year.</param>
/// <param name="RiskMargin">Null when the company has no SCR.</param>
internal sealed record TimeValueResult(
    DateOnly? CurveDate,
    string? CurveSource,
    IReadOnlyList<double> CashFlows,
    double DiscountedBestEstimate,
    RiskMarginResult? RiskMargin);

/// <summary>The reserve-risk part of the cost-of-capital risk margin.</summary>
/// <param name="Amount">On the chosen run-off.</param>
/// <param name="RunOff">The chosen run-off.</param>
/// <param name="Regime">The parameters.</param>
/// <param name="FutureScrs">On the chosen run-off, starting with today's SCR.</param>
/// <param name="ByOneYearError">The margin if the SCR runs off with the one-year error; null if it cannot.</param>
/// <param name="ByReserve">The margin if it runs off with the discounted reserve; null if it cannot.</param>
internal sealed record RiskMarginResult(
    double Amount,
    ScrRunOff RunOff,
    RiskMarginRegime Regime,
    IReadOnlyList<double> FutureScrs,
    double? ByOneYearError,
    double? ByReserve);
