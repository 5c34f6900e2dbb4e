using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>
/// The definitions of the Engine's own records that a configuration holds. The Engine has their defaults and enforces their
/// limits. A figure that it does not make public is repeated here, and tests hold the two together.
/// </summary>
internal static class EngineSettings
{
    private static readonly Bounds PriorLimits = new(1e-30, 1e30);
    private static readonly Bounds CorrelationLimits = new(-1, 1);

    public static SettingGroup Rules { get; } = new(typeof(LinkRules),
    [
        new(nameof(LinkRules.KeepLatest), "Keep latest", "Use only this many of each column's latest links.")
        {
            Option = "--keep-latest",
            Limits = new(2),
            Otherwise = "all of them",
        },
        new(nameof(LinkRules.DropHighest), "Drop highest", "Drop this many of each column's highest link ratios.")
        {
            Option = "--drop-highest",
            Limits = new(0, Triangle.MaxSize),
        },
        new(nameof(LinkRules.DropLowest), "Drop lowest", "Drop this many of each column's lowest link ratios.")
        {
            Option = "--drop-lowest",
            Limits = new(0, Triangle.MaxSize),
        },
        new(nameof(LinkRules.ResidualLimit), "Residual limit",
            "Drop the link ratios whose residual is further than this from zero.")
        {
            Option = "--residual-limit",
            Placeholder = "SIZE",
            Limits = Bounds.AboveZero(),
        },
    ]);

    public static SettingGroup Bayesian { get; } = new(typeof(BayesianSettings),
    [
        new(nameof(BayesianSettings.Chains), "Chains", "The number of the Bayesian method's Markov chains.")
        {
            Option = "--chains",
            Limits = new(2, 16),
        },
        new(nameof(BayesianSettings.WarmUp), "Warm-up", "The iterations that each Markov chain discards first.")
        {
            Option = "--warm-up",
            Limits = new(0),
        },
        new(nameof(BayesianSettings.Iterations), "Iterations", "The iterations that each Markov chain keeps.")
        {
            Option = "--iterations",
            Limits = new(100),
        },
        new(nameof(BayesianSettings.TauShape), "Shape of τ", "The shape of the gamma prior of the link ratios' precision.")
        {
            Option = "--tau",
            Placeholder = "SHAPE",
            Limits = PriorLimits,
        },
        new(nameof(BayesianSettings.TauRate), "Rate of τ", "The rate of the gamma prior of the link ratios' precision.")
        {
            Option = "--tau",
            Placeholder = "RATE",
            Limits = PriorLimits,
        },
        new(nameof(BayesianSettings.MuMean), "Mean of μ", "The mean of the normal prior of the factors' mean.")
        {
            Option = "--mu",
            Placeholder = "MEAN",
            Limits = new(-1e6, 1e6),
        },
        new(nameof(BayesianSettings.MuVariance), "Variance of μ", "The variance of the normal prior of the factors' mean.")
        {
            Option = "--mu",
            Placeholder = "VARIANCE",
            Limits = PriorLimits,
        },
        new(nameof(BayesianSettings.TauThetaShape), "Shape of τθ", "The shape of the gamma prior of the factors' precision.")
        {
            Option = "--tau-theta",
            Placeholder = "SHAPE",
            Limits = PriorLimits,
        },
        new(nameof(BayesianSettings.TauThetaRate), "Rate of τθ", "The rate of the gamma prior of the factors' precision.")
        {
            Option = "--tau-theta",
            Placeholder = "RATE",
            Limits = PriorLimits,
        },
    ]);

    public static SettingGroup Calibrated { get; } = new(typeof(CalibratedSettings),
    [
        new(nameof(CalibratedSettings.Widening), "Widening",
            "What the calibrated method multiplies the standard deviation of each of next year's amounts by.")
        {
            Option = "--widening",
            Placeholder = "FACTOR",
            Limits = new(0.1, 10),
        },
        new(nameof(CalibratedSettings.Smoothing), "Smoothing",
            "How many link ratios the whole triangle's evidence is worth in each of the calibrated method's variances.")
        {
            Option = "--smoothing",
            Placeholder = "RATIOS",
            Limits = new(0.1, 1000),
        },
        new(nameof(CalibratedSettings.VolatilityDegrees), "Volatility's degrees of freedom",
            "The degrees of freedom of a year's volatility in the calibrated method. Fewer give heavier tails.")
        {
            Option = "--volatility-degrees",
            Placeholder = "N",
            Limits = new(3, 1000),
        },
        new(nameof(CalibratedSettings.Skew), "Skew",
            "How far the calibrated method's amounts lean towards losses: 0 is symmetric, and 1 a log-normal increment.")
        {
            Option = "--skew",
            Placeholder = "SIZE",
            Limits = new(0, 2),
        },
        new(nameof(CalibratedSettings.CalendarShock), "Calendar-year shock",
            "The log standard deviation of the calibrated method's shock to all of a year's increments.")
        {
            Option = "--calendar-shock",
            Placeholder = "SD",
            Hint = "Write 8% as 0.08.",
            Limits = new(0, 0.5),
        },
    ]);

    public static SettingGroup Matrix { get; } = new(typeof(CorrelationMatrix),
    [
        new(nameof(CorrelationMatrix.Lines), "Lines", "The names of the matrix's rows and columns."),
        new(nameof(CorrelationMatrix.Rows), "Rows", "The correlations: symmetric, with 1 on the diagonal."),
    ]);

    public static SettingGroup SegmentPair { get; } = new(typeof(SegmentCorrelation),
    [
        new(nameof(SegmentCorrelation.First), "First segment", "A segment."),
        new(nameof(SegmentCorrelation.Second), "Second segment", "Another segment of the same module."),
        new(nameof(SegmentCorrelation.Correlation), "Correlation", "The correlation between the two.")
        {
            Limits = CorrelationLimits,
        },
    ]);

    public static SettingGroup Dependence { get; } = new(typeof(Dependence),
    [
        new(nameof(Engine.Dependence.Correlation), "Correlation", "One correlation between every pair of lines.")
        {
            Option = "--correlation",
            Placeholder = "RHO",
            Limits = CorrelationLimits,
            Otherwise = "the regulation's between segments, and otherwise 1",
        },
        new(nameof(Engine.Dependence.Matrix), "Correlation matrix",
            "A table of correlations, with the lines' names along its top and side.")
        {
            Option = "--correlation-matrix",
            Placeholder = "FILE",
            Parts = Matrix,
        },
        new(nameof(Engine.Dependence.SegmentCorrelations), "Segment correlations",
            "Departures from the regulation's correlations between segments.")
        {
            Parts = SegmentPair,
        },
        new(nameof(Engine.Dependence.Copula), "Copula", "What joins the lines.") { Option = "--copula" },
        new(nameof(Engine.Dependence.DegreesOfFreedom), "Degrees of freedom",
            "The degrees of freedom of the Student-t copula. On the command line, giving them chooses that copula.")
        {
            Option = "--degrees-of-freedom",
            Limits = new(1, 1000),
            WhenNull = 4.0,
        },
    ]);

    public static SettingGroup SpotRate { get; } = new(typeof(SpotRate),
    [
        new(nameof(Engine.SpotRate.Maturity), "Maturity", "The maturity, in years.") { Limits = new(0.001, 1000) },
        new(nameof(Engine.SpotRate.Rate), "Rate", "The spot rate, compounded annually.")
        {
            Hint = "Write 3% as 0.03.",
            Limits = new(-0.1, 1) { ExcludesMost = true },
        },
    ]);
}
