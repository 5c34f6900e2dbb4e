using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// The values of the settings that are null until they are given. A stored configuration has them written out, so that a later
/// release's defaults cannot change an old run.
/// </summary>
internal sealed record PinnedDefaults(
    BayesianSettings Bayesian, CalibratedSettings Calibrated, TailCurve TailCurve, double DegreesOfFreedom)
{
    public static PinnedDefaults Current { get; } = new(
        new BayesianSettings(),
        new CalibratedSettings(),
        new FittedTail().Curve,
        (double)EngineSettings.Dependence[nameof(Dependence.DegreesOfFreedom)].Default!);

    /// <summary>What an absent key means in a stored version, since release 1.0.0 left these out. They never change.</summary>
    public static PinnedDefaults WhenAbsent { get; } = new(
        new BayesianSettings
        {
            TauShape = 1e-6,
            TauRate = 1e-6,
            MuMean = 1,
            MuVariance = 1e6,
            TauThetaShape = 1e-6,
            TauThetaRate = 1e-6,
            Chains = 4,
            WarmUp = 2_000,
            Iterations = 25_000,
        },
        new CalibratedSettings { Widening = 1.3, Smoothing = 6, VolatilityDegrees = 8, Skew = 0.6, CalendarShock = 0.08 },
        TailCurve.Exponential,
        DegreesOfFreedom: 4);

    public Settings Fill(Settings settings) => settings with
    {
        Lines = settings.Lines.ToDictionary(line => line.Key, line => Fill(line.Value)),
        OtherLines = Fill(settings.OtherLines),
        Company = settings.Company with { Dependence = Fill(settings.Company.Dependence) },
    };

    public LineAssumptions Fill(LineAssumptions assumptions) => assumptions with
    {
        Bayesian = assumptions.Bayesian ?? Bayesian,
        Calibrated = assumptions.Calibrated ?? Calibrated,
        Tail = assumptions.Tail is { IsGiven: false, Curve: null } fitted ? fitted with { Curve = TailCurve } : assumptions.Tail,
    };

    private LineSettings Fill(LineSettings line) => line with { Assumptions = Fill(line.Assumptions) };

    private Dependence Fill(Dependence dependence) => dependence is { Copula: Copula.StudentT, DegreesOfFreedom: null }
        ? dependence with { DegreesOfFreedom = DegreesOfFreedom }
        : dependence;
}
