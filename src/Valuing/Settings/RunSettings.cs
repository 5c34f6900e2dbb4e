using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>
/// How every line of a run is simulated. With the snapshot and the assumptions, it fixes the result to the bit.
/// </summary>
internal sealed record RunSettings
{
    public static SettingGroup Definition { get; } = new(typeof(RunSettings),
    [
        new(nameof(Simulations), "Paths", "The paths to simulate for each line; 0 for the closed form only.")
        {
            Option = "--simulations",
            Limits = new(0, SimulationOptions.MaxCount),
        },
        new(nameof(Seed), "Seed", "The seed of the random numbers.") { Option = "--seed" },
        new(nameof(Errors), "Errors", "The sources of error to simulate.") { Option = "--errors" },
        new(nameof(Years), "Future years", "The future years to simulate, reserving again after each.")
        {
            Option = "--years",
            Placeholder = "K",
            Limits = new(1, SimulationOptions.MaxYears),
        },
    ]);

    public int Simulations { get; init; } = SimulationOptions.DefaultCount;

    public long Seed { get; init; } = SimulationOptions.DefaultSeed;

    public ErrorSources Errors { get; init; }

    public int Years { get; init; } = 1;

    public IEnumerable<string> Faults() => For("", threads: null).Faults();

    /// <summary>Also whether the paths are too many for some line's methods.</summary>
    public IEnumerable<string> Faults(IEnumerable<LineAssumptions> lines) => Faults().Any()
        ? Faults()
        : lines.SelectMany(line => For("", line with { Bayesian = null, Calibrated = null }, threads: null).Faults()).Distinct();

    public SimulationOptions For(string line, int? threads) =>
        new() { Count = Simulations, Seed = Seed, Errors = Errors, Years = Years, Line = line, Threads = threads };

    public SimulationOptions For(string line, LineAssumptions assumptions, int? threads) => For(line, threads) with
    {
        Method = assumptions.Method,
        Challengers = assumptions.Challengers,
        ProcessDistribution = assumptions.ProcessDistribution,
        Bayesian = assumptions.Bayesian ?? new(),
        Calibrated = assumptions.Calibrated ?? new(),
    };
}
