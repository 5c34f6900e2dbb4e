using System.Data.Common;
using System.Text.Json.Serialization;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>Why an SCR moves, in the order in which the changes are made.</summary>
internal enum BridgeCause
{
    /// <summary>
    /// The paths, the seed, the errors simulated or the version of the calculation: no news about the business.
    /// </summary>
    Simulation,
    ExchangeRates,
    RestatedData,
    NewExperience,
    Assumptions,
    Lines,

    /// <summary>The copula, the correlations or the lines' segments.</summary>
    Diversification,
}

/// <summary>The parts of new experience.</summary>
internal enum ExperienceCause
{
    /// <summary>A larger or smaller best estimate, at the risk that each unit of it had.</summary>
    Volume,

    /// <summary>What the new payments changed in the risk of each unit.</summary>
    Volatility,

    /// <summary>The same claims cut into other origin years, or seen at other ages: no news about the business.</summary>
    Regrouping,
}

/// <summary>A part of new experience. Its figures mean what a step's do.</summary>
internal sealed record ExperiencePart(ExperienceCause Cause, double Amount, double StandardError, double StandAlone)
{
    [JsonIgnore]
    public string Label => Cause.ToString();

    [JsonIgnore]
    public bool IsWithinNoise => BridgeStep.IsNoise(Amount, StandardError);
}

/// <param name="Cause">What was changed.</param>
/// <param name="Amount">The SCR after the change less the SCR before it.</param>
/// <param name="StandardError">The Monte Carlo error of the amount, allowing for the random numbers that both share.</param>
/// <param name="StandAlone">The same change in the sum of the lines' own SCRs. The rest of the amount was diversified.</param>
internal sealed record BridgeStep(BridgeCause Cause, double Amount, double StandardError, double StandAlone)
{
    /// <summary>New experience alone has parts, which add up to it. A bridge stored by release 1.0.0 has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ExperiencePart>? Parts { get; init; }

    [JsonIgnore]
    public string Label => LabelOf(Cause);

    [JsonIgnore]
    public bool IsWithinNoise => IsNoise(Amount, StandardError);

    /// <summary>The two steps that are seldom more than zero are left out of tables and charts when they are zero.</summary>
    [JsonIgnore]
    public bool IsShown => Amount != 0 || Cause >= BridgeCause.RestatedData;

    public static bool IsNoise(double amount, double standardError) => amount != 0 && Math.Abs(amount) <= 2 * standardError;

    public static string LabelOf(BridgeCause cause) => cause switch
    {
        BridgeCause.Simulation => "Simulation settings",
        BridgeCause.ExchangeRates => "Exchange rates",
        BridgeCause.RestatedData => "Restated data",
        BridgeCause.NewExperience => "New experience",
        BridgeCause.Assumptions => "Changed assumptions",
        BridgeCause.Lines => "Lines added or removed",
        _ => "Diversification",
    };
}

/// <summary>The way from one SCR to another, for the company or for a line standing alone.</summary>
/// <param name="Name">The line; null for the company.</param>
/// <param name="Currency">Of the later run.</param>
/// <param name="Unit">Of the later run. The opening SCR is rescaled to it.</param>
/// <param name="Opening">0 for a line that was added.</param>
/// <param name="Closing">0 for a line that was removed.</param>
/// <param name="StandardError">The Monte Carlo error of the whole change.</param>
/// <param name="Steps">One for each cause, in order. They add up to the change.</param>
internal sealed record Movement(
    string? Name, string? Currency, double Unit, double Opening, double Closing, double StandardError,
    IReadOnlyList<BridgeStep> Steps)
{
    /// <summary>The link ratios behind the volatility and the regrouping, the greatest effect first.</summary>
    public IReadOnlyList<MovingLink> LinkRatios { get; init; } = [];

    /// <summary>The roll-forward of the best estimate. A bridge stored by release 1.0.0 has none.</summary>
    public RollForward? BestEstimate { get; init; }

    /// <summary>The discounted, ceded and net figures, and why they moved; null if neither end has any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ViewMovement>? Views { get; init; }

    /// <summary>The parts of new experience; none if it moved nothing, or was stored without them.</summary>
    [JsonIgnore]
    public IReadOnlyList<ExperiencePart> Parts =>
        Steps.Select(step => step.Parts).FirstOrDefault(parts => parts?.Any(part => part.Amount != 0) == true) ?? [];

    [JsonIgnore]
    public double Change => Closing - Opening;

    /// <summary>Whether some step differs from the same change in the lines standing alone.</summary>
    [JsonIgnore]
    public bool IsDiversified => Steps.Any(step => Math.Abs(step.StandAlone - step.Amount) > 1e-9 * Math.Abs(Closing));
}

/// <summary>Why a run's SCR differs from that of an earlier run.</summary>
internal sealed record Bridge
{
    public const string Kind = "bridge";

    /// <summary>Null when no earlier date has a run to start from.</summary>
    public long? FromRun { get; init; }

    public DateOnly? FromDate { get; init; }

    /// <summary>Null unless both runs have the company's SCR; a notice then says why.</summary>
    public Movement? Total { get; init; }

    /// <summary>By name, each in its own currency and unit. A line that lacks a figure at either end is left out.</summary>
    public IReadOnlyList<Movement> Lines { get; init; } = [];

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The causes that moved some line, in order.</summary>
    public IReadOnlyList<BridgeCause> CausesInLines() =>
        [.. Lines.SelectMany(line => line.Steps).Where(step => step.Amount != 0).Select(step => step.Cause).Distinct().Order()];

    /// <summary>The company's movement, or a line's.</summary>
    public Movement? Of(string? line) => line is null ? Total : Lines.FirstOrDefault(each => each.Name == line);

    /// <summary>The run's stored bridge, or null until its job is done. It reads no vector.</summary>
    public static Bridge? Find(DbConnection db, long runId)
    {
        var bridge = RunAttachments.Find<Bridge>(db, runId, Kind);
        return bridge?.FromDate is { } date
            && EarlierRuns.StandingAt(db.AllRuns(), date) is { } standing && standing.Id != bridge.FromRun
            ? bridge with
            {
                Notices = [.. bridge.Notices, Notice.Info(
                    "bridge-start-superseded",
                    $"The bridge starts from run {bridge.FromRun}. Run {standing.Id} has since taken its place at {date:O}.")],
            }
            : bridge;
    }
}
