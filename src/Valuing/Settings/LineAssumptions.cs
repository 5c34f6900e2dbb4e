using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A line's judgements as the configuration holds them: in terms that stay true from one quarter to the next.</summary>
internal sealed record LineAssumptions
{
    /// <summary>The official method, which gives the line's SCR and goes into the total.</summary>
    public Method Method { get; init; }

    public IReadOnlyList<Method> Challengers { get; init; } = [];

    public ProcessDistribution ProcessDistribution { get; init; }

    /// <summary>Null for the defaults.</summary>
    public BayesianSettings? Bayesian { get; init; }

    public TailSettings? Tail { get; init; }

    public LastSigma LastSigma { get; init; }

    public IReadOnlyList<Exclusion> Exclusions { get; init; } = [];

    public LinkRules? Rules { get; init; }

    public PriorSettings? BornhuetterFerguson { get; init; }

    /// <summary>
    /// By the newest origin's age in months, the share of its ultimate that has occurred. The default is months/12.
    /// </summary>
    public IReadOnlyDictionary<int, double> NewestOriginShare { get; init; } = new Dictionary<int, double>();

    public static Notice NeedsDates(string what) => Notice.Error(
        "dates-needed", $"{what} are held by date, and these origins have none. Give the date of the last diagonal.");

    /// <param name="isStored">False for <c>calc</c>, whose assumptions need not outlast one triangle.</param>
    public IEnumerable<string> Faults(bool isStored = true) => (Tail?.Faults(isStored) ?? [])
        .Concat(NewestOriginShare.SelectMany(share => share.Key is < 1 or > 12
            ? ["The newest origin's share is given by its age in months, from 1 to 12."]
            : new Assumptions { NewestOriginShare = share.Value }.Faults()))
        .Concat(Exclusions.SelectMany(exclusion => exclusion.Faults()))
        .Concat(Rules?.Faults() ?? [])
        .Concat(BornhuetterFerguson?.Faults() ?? [])
        .Concat(Bayesian?.Faults() ?? [])
        .Distinct();

    /// <summary>The Engine's assumptions for this triangle.</summary>
    public Outcome<Assumptions> For(DatedTriangle dated, LineBasis basis) => Undated(dated, basis)
        .Then(assumptions =>
            Exclusion.Apply(Exclusions, dated).Then(links => Outcome.Of(assumptions with { ExcludedLinks = links })))
        .Then(assumptions =>
            BornhuetterFerguson?.For(dated).Then(rule => Outcome.Of(assumptions with { BornhuetterFerguson = rule }))
            ?? Outcome.Of(assumptions));

    // All but the judgements that are held by date.
    private Outcome<Assumptions> Undated(DatedTriangle dated, LineBasis basis)
    {
        var months = dated.NewestOriginMonths;
        var isSet = NewestOriginShare.TryGetValue(months, out var share);
        var assumptions = new Assumptions
        {
            Tail = Tail?.ToTail(),
            LastSigma = LastSigma,
            Rules = Rules ?? new(),
            NewestOriginShare = isSet ? share : months / 12.0,
        };
        if (isSet || basis.OriginYear == OriginYear.Accident)
        {
            return Outcome.Of(assumptions);
        }

        var remedy = $"Set newestOriginShare for an age of {months} months.";
        return months < 12
            ? Outcome.Refused<Assumptions>(Notice.Error(
                "share-needed", $"How much of the newest underwriting year has occurred cannot be told from its age. {remedy}"))
            : Outcome.Of(assumptions, Notice.Warning(
                "underwriting-year-whole",
                $"The newest underwriting year counts in full, with claims that are yet to occur. {remedy}"));
    }
}
