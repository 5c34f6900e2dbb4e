using System.Text.Json.Serialization;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Stresses;

/// <summary>What one stress does, in the company's currency and unit.</summary>
/// <param name="Stress">As it was defined.</param>
/// <param name="Undiscounted">The effect on the SCR and the best estimate themselves, before any treaty.</param>
/// <param name="Discounted">Null unless the CDR is discounted or the curve is shifted.</param>
/// <param name="Notices">Why some figure is missing, or does not cover all that it might.</param>
internal sealed record StressResult(
    StressSettings Stress, StressEffects Undiscounted, StressEffects? Discounted, IReadOnlyList<Notice> Notices)
{
    /// <summary>Where there are treaties. Its lines are those that have treaties of their own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StressEffects? Net { get; init; }

    /// <summary>Where there are treaties, and <see cref="Discounted"/> is given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StressEffects? NetDiscounted { get; init; }
}

/// <param name="Total">The company's. It has no figures if some line lacks them.</param>
/// <param name="Lines">Those that the stress can move, each standing alone.</param>
internal sealed record StressEffects(StressEffect Total, IReadOnlyList<StressEffect> Lines);

/// <param name="Name">The line; null for the company.</param>
internal sealed record StressEffect(string? Name)
{
    public double? BestEstimate { get; init; }

    public double? BestEstimateChange { get; init; }

    public double? Scr { get; init; }

    public double? ScrChange { get; init; }

    /// <summary>The Monte Carlo error of the SCR's change. It is not measured for discounted or net figures.</summary>
    public double? StandardError { get; init; }

    public static StressEffect Of(
        string? name, (double? BestEstimate, double? Scr) before, (double? BestEstimate, double? Scr) after, double conversion) =>
        new(name)
        {
            BestEstimate = conversion * after.BestEstimate,
            BestEstimateChange = conversion * (after.BestEstimate - before.BestEstimate),
            Scr = conversion * after.Scr,
            ScrChange = conversion * (after.Scr - before.Scr),
        };
}

/// <summary>What it would take to lose the SCR, in the company's currency and unit.</summary>
/// <param name="Inflation">The company's; null if some line's payments are not known.</param>
/// <param name="InflationByLine">Each line against its own SCR.</param>
/// <param name="Scenario">The 1-in-200 year.</param>
internal sealed record ReverseStressResult(
    InflationToLose? Inflation, IReadOnlyList<InflationToLose> InflationByLine, LossScenario Scenario);

/// <summary>The extra inflation that adds the SCR to the best estimate. A rate is null if none up to 100% does.</summary>
/// <param name="Name">The line; null for the company.</param>
/// <param name="Scr">The amount to be lost.</param>
/// <param name="EveryYear">If it lasts for as long as claims are paid.</param>
/// <param name="OneYear">If it lasts for one year.</param>
internal sealed record InflationToLose(string? Name, double Scr, double? EveryYear, double? OneYear)
{
    public static InflationToLose Of(string? name, double scr, IReadOnlyList<double> cashFlows) =>
        new(name, scr, ExtraInflation.Costing(scr, cashFlows)?.Rate, ExtraInflation.Costing(scr, cashFlows, years: 1)?.Rate);
}
