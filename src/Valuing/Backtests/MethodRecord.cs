using System.Text.Json.Serialization;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>The share of the losses that passed a level of their predictions. A sound model gives 1 − level.</summary>
internal sealed record LevelPassed(double Level, double Share);

/// <summary>How one method fared over many years.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Tested">The years.</param>
/// <param name="Breaches">Those that lost more than the SCR.</param>
/// <param name="Passed">For each of <see cref="Levels"/>. The last is the SCR.</param>
/// <param name="Score">The mean over the years.</param>
/// <param name="Percentiles">Where each realised CDR fell, lowest first. A sound model spreads them evenly.</param>
internal sealed record MethodRecord(
    string Method,
    int Tested,
    int Breaches,
    IReadOnlyList<LevelPassed> Passed,
    QuantileScore Score,
    [property: JsonIgnore] IReadOnlyList<double> Percentiles)
{
    public static IReadOnlyList<double> Levels { get; } = [0.5, 0.75, 0.9, 0.95, 0.99, QuantileScore.ScrLevel];

    /// <summary>Each method, in the order first met, over the years that it predicted.</summary>
    public static IReadOnlyList<MethodRecord> Of(IEnumerable<TestedYear?> years) => [.. years
        .SelectMany(year => year?.Methods ?? [])
        .GroupBy(test => test.Method, (method, tests) => Of(method, [.. tests]))];

    private static MethodRecord Of(string method, MethodTest[] tests)
    {
        LevelPassed At(double level) => new(level, (double)tests.Count(test => Passes(test, level)) / tests.Length);

        return new(
            method,
            tests.Length,
            tests.Count(test => test.Breach),
            [.. Levels.Select(At)],
            new(tests.Average(test => test.Score.AtScr), tests.Average(test => test.Score.All)),
            [.. tests.Select(test => test.Percentile).Order()]);
    }

    // Rounded, since 1 − 0.95 is a little over 0.05 in binary, and a percentile can be exactly that.
    private static bool Passes(MethodTest test, double level) =>
        level == QuantileScore.ScrLevel ? test.Breach : test.Percentile < Math.Round(1 - level, 6);
}
