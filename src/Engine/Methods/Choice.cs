namespace ReserveRisk.Engine;

/// <summary>
/// An assumption or an option that a method must provide for. A method refuses every choice that has been made and that its
/// <see cref="MethodScope"/> does not name.
/// </summary>
/// <param name="Property">The property of <see cref="Assumptions"/> or <see cref="SimulationOptions"/> that makes it.</param>
/// <param name="Words">How a refusal names it.</param>
/// <param name="IsMade">Whether this line and these options call for it.</param>
internal sealed record Choice(string Property, string Words, Func<Projection, SimulationOptions, bool> IsMade)
{
    public static Choice Tail { get; } = new(
        nameof(Assumptions.Tail), "a tail", (line, _) => line.Assumptions.Tail is not null);

    public static Choice ExcludedLinks { get; } = new(
        nameof(Assumptions.ExcludedLinks), "excluded links", (line, _) => line.HasExclusions);

    public static Choice LinkRules { get; } = new(
        nameof(Assumptions.Rules), "rules that choose link ratios", (line, _) => line.HasLinkRules);

    public static Choice PriorUltimates { get; } = new(
        nameof(Assumptions.BornhuetterFerguson), "Bornhuetter-Ferguson reserves", (line, _) => line.HasPriorUltimates);

    public static Choice LogLinearSigma { get; } = new(
        nameof(Assumptions.LastSigma), "a log-linear last variance", (line, _) => line.Assumptions.LastSigma != LastSigma.Mack);

    public static Choice PartYear { get; } = new(
        nameof(Assumptions.NewestOriginShare), "a part year", (line, _) => line.Assumptions.NewestOriginShare < 1);

    public static Choice OneSourceOfError { get; } = new(
        nameof(SimulationOptions.Errors), "one source of error alone", (_, options) => options.Errors != ErrorSources.All);

    public static Choice LaterYears { get; } = new(
        nameof(SimulationOptions.Years), "years after the first", (_, options) => options.Years > 1);

    public static Choice SkewedProcessError { get; } = new(
        nameof(SimulationOptions.ProcessDistribution),
        "a skewed process error",
        (_, options) => options.ProcessDistribution != ProcessDistribution.Normal);

    public static Choice PooledVariances { get; } = new(
        nameof(Assumptions.PooledWith), "pooled variances", (line, _) => line.Assumptions.PooledWith.Count > 0);

    public static Choice SelectedFactors { get; } = new(
        nameof(Assumptions.SelectedFactors), "selected factors", (line, _) => line.HasSelectedFactors);

    public static Choice BookedScaling { get; } = new(
        nameof(Assumptions.Booked), "scaling to a booked reserve", (line, _) => line.Assumptions.Booked is not null);

    public static Choice IncurredClaims { get; } = new(
        nameof(Assumptions.Paid), "a projection of incurred claims", (line, _) => line.Payments is not null);

    /// <summary>In the order in which a refusal names them. Stored results hold those words, so add to the end.</summary>
    public static IReadOnlyList<Choice> All { get; } =
    [
        Tail, ExcludedLinks, LinkRules, PriorUltimates, LogLinearSigma, PartYear,
        OneSourceOfError, LaterYears, SkewedProcessError, PooledVariances, SelectedFactors, BookedScaling,
        IncurredClaims,
    ];

    public static string InWords(IEnumerable<Choice> choices) => string.Join(" or ", choices.Select(choice => choice.Words));
}
