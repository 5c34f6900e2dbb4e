using System.Text.Json.Serialization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Lines;

internal enum LineStatus
{
    Valued,
    Refused,
    Waiting,
}

/// <summary>One line's result as it is printed, stored and shown. It holds all that a page needs, and no vector.</summary>
internal sealed record LineResult : IViewed
{
    public required string Name { get; init; }

    public required LineStatus Status { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public LineBasis Basis { get; init; } = new();

    /// <summary>What the triangle's amounts are.</summary>
    public Measure Measure { get; init; }

    /// <summary>The date of the last diagonal; null if the data is undated.</summary>
    public DateOnly? ValuationDate { get; init; }

    public int CalculationVersion { get; init; } = Valuation.CalculationVersion;

    /// <summary>The labels of every list by origin. Prior claims, which have no row in the triangle, come first.</summary>
    public IReadOnlyList<string> Origins { get; init; } = [];

    /// <summary>Those in use, fitted or selected.</summary>
    public IReadOnlyList<double> Factors { get; init; } = [];

    /// <summary>The chain ladder's own; null unless some factor was selected.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? FittedFactors { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SelectedFactor>? SelectedFactors { get; init; }

    public IReadOnlyList<double> SigmaSquared { get; init; } = [];

    /// <summary>The estimates of which <see cref="SigmaSquared"/> is the mean, each under its date; null unless pooled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<VarianceEstimate>? VarianceEstimates { get; init; }

    public TailFactor? Tail { get; init; }

    /// <summary>The booked reserve if the line is scaled to it, and otherwise the model's.</summary>
    public double? BestEstimate { get; init; }

    /// <summary>Before any scaling; null unless the line has a booked reserve.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ModelBestEstimate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BookedFigure? Booked { get; init; }

    /// <summary>Of a line that the model refused, if its data has them all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CaseReserves { get; init; }

    /// <summary>The other lines whose claims and booked reserves are in this one's; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? MergedLines { get; init; }

    /// <summary>The model's best estimate less the booked reserve; null unless the two can be compared.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BookedGap { get; init; }

    /// <summary>How the figures were scaled to the booked reserve; null if they were not.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Scaling? Scale { get; init; }

    public double? ExpectedPayments { get; init; }

    public IReadOnlyList<OriginReserve> Reserves { get; init; } = [];

    /// <summary>Null unless the line has both measures at its date.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PaidAndIncurred? PaidAndIncurred { get; init; }

    public ClosedForm? ClosedForm { get; init; }

    public Simulation? Simulation { get; init; }

    /// <summary>The calibrated method's SCR, whatever the official method. Null unless that method ran.</summary>
    public double? CalibratedScr => Calibrated?.Simulation?.Scr;

    /// <summary>The calibrated method's first year, or why it has none. A stored run has it without its vectors.</summary>
    public Challenger? Calibrated { get; init; }

    /// <summary>
    /// Each future year's simulated SCR with no drift, for the risk margin. Null unless the line has priors or link rules, and
    /// the company a curve.
    /// </summary>
    public IReadOnlyList<double>? SimulatedRunOff { get; init; }

    /// <summary>On today's curve, where that was asked for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Discounted { get; init; }

    /// <summary>What the reinsurers pay, where there are treaties.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Ceded { get; init; }

    /// <summary>Net of its own treaties, but not of a cover that it shares with other lines.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? Net { get; init; }

    /// <summary>Where there are both treaties and discounting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RiskView? NetDiscounted { get; init; }

    public IReadOnlyList<Challenger> Challengers { get; init; } = [];

    /// <summary>Every link that took no part in the fit, with the cause.</summary>
    public IReadOnlyList<MaskedLink> Mask { get; init; } = [];

    public Diagnostics? Diagnostics { get; init; }

    /// <summary>As fitted; for a refused line, as it was offered to the Engine.</summary>
    public TriangleResult? Triangle { get; init; }

    [JsonIgnore]
    public double? Scr => Simulation?.Scr;

    /// <summary>On incurred amounts alone, the best estimate is only what is yet to be incurred (IBNR).</summary>
    [JsonIgnore]
    public bool LacksCaseReserves => Measure == Measure.Incurred && PaidAndIncurred is null;

    /// <summary>The tail of the paid triangle, whichever projection is official.</summary>
    [JsonIgnore]
    public TailFactor? PaidTail => PaidAndIncurred?.Other is { Measure: Measure.Paid } paid ? paid.Tail : Tail;

    /// <summary>A method's result other than the official one; null if it did not run as such.</summary>
    public Challenger? ChallengerOf(Method method) =>
        Challengers.Append(Calibrated).FirstOrDefault(challenger => challenger?.Method == method);

    /// <summary>Null where the column has its fitted factor.</summary>
    public SelectedFactor? SelectionAt(int age) => SelectedFactors?.FirstOrDefault(each => each.From == Triangle!.Ages[age]);

    /// <summary>The samplers that drew this result's paths, and so those that draw them again.</summary>
    public IReadOnlyDictionary<Method, int> SamplerVersions()
    {
        var simulations = Challengers.Append(Calibrated).Select(challenger => challenger?.Simulation).Prepend(Simulation)
            .OfType<Simulation>().DistinctBy(each => each.Method);
        return simulations
            .Join(Enum.GetValues<Method>(), each => each.Method, method => method.Name(), (each, method) => (method, each))
            .ToDictionary(ran => ran.method, ran => ran.each.SamplerVersion);
    }
}

/// <param name="Origins">The rows' labels.</param>
/// <param name="Ages">The columns' labels.</param>
/// <param name="Cumulative">Each row ends at the valuation date or the last age; null is a missing cell.</param>
/// <param name="LinksLeftOut">The observed links that took no part in the fit.</param>
internal sealed record TriangleResult(
    IReadOnlyList<string> Origins,
    IReadOnlyList<string> Ages,
    IReadOnlyList<IReadOnlyList<double?>> Cumulative,
    IReadOnlyList<Link> LinksLeftOut)
{
    public static TriangleResult Of(Triangle triangle, IReadOnlyList<Link> linksLeftOut) =>
        new(triangle.Origins, triangle.Ages, [.. triangle.Origins.Select((_, origin) => triangle.Row(origin))], linksLeftOut);
}
