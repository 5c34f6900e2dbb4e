using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>Which triangles Mack's variances are estimated on.</summary>
internal enum Variances
{
    Latest,
    Pooled,
}

/// <summary>A line's judgements as the configuration holds them: in terms that stay true from one quarter to the next.</summary>
internal sealed record LineAssumptions
{
    public static SettingGroup Definition { get; } = new(typeof(LineAssumptions),
    [
        new(nameof(Project), "Projected claims",
            "Whether the official projection is of the paid claims or the incurred. The other is shown beside it. Incurred "
            + "claims need case reserves or incurred amounts beside the payments.")
        {
            Option = "--project",
        },
        new(nameof(Tail), "Tail", "Development after the last age: fitted, or given by hand.")
        {
            Parts = TailSettings.Definition,
            Otherwise = "no tail",
        },
        new(nameof(NewestOriginShare), "Newest origin's share",
            "The share of the newest origin's ultimate that has occurred. A configuration gives it by the origin's age in "
            + "months.")
        {
            Option = "--newest-share",
            Placeholder = "SHARE",
            KeyLabel = "Age in months",
            Limits = Bounds.AboveZero(1),
            Otherwise = "its months / 12",
        },
        new(nameof(Exclusions), "Exclusions", "Claims experience that the model does not learn from, by date.")
        {
            Parts = Exclusion.Definition,
        },
        new(nameof(Rules), "Rules", "Standing rules that choose each column's link ratios.") { Parts = EngineSettings.Rules },
        new(nameof(SelectedFactors), "Selected factors", "Factors to use in place of the fitted ones, by age.")
        {
            Parts = FactorSetting.Definition,
        },
        new(nameof(LastSigma), "Last variance", "How a column with one link ratio gets its variance.")
        {
            Option = "--last-sigma",
        },
        new(nameof(Variances), "Variances",
            "Whether Mack's variances come from the latest triangle, or are pooled with those of 3, 6 and 9 months before. "
            + "Pooling steadies the SCR from quarter to quarter, and needs quarterly or monthly origins.")
        {
            Option = "--variances",
        },
        new(nameof(BornhuetterFerguson), "Bornhuetter-Ferguson", "Origins to reserve from a prior ultimate.")
        {
            Parts = PriorSettings.Definition,
        },
        new(nameof(Scale), "Scale to the booked reserve",
            "Make the booked reserve the best estimate, by multiplying every amount or by moving the reserves.")
        {
            Option = "--scale",
            Otherwise = "the model's reserve stands",
        },
        new(nameof(QuotaShares), "Quota shares", "The parts ceded, for the net figures.")
        {
            Parts = QuotaShareSettings.Definition,
        },
        new(nameof(AdverseCovers), "Adverse covers", "Layers on this line alone, in its currency and unit, for the net figures.")
        {
            Parts = CoverSettings.Definition,
        },
        new(nameof(Method), "Method", "The official method, which gives the line's SCR and goes into the total.")
        {
            Option = "--method",
        },
        new(nameof(Challengers), "Challengers", "Methods to run beside the official one.")
        {
            Option = "--challengers",
            Placeholder = "METHOD,...|all",
            Hint = "On the command line, all means every method but calibrated.",
        },
        new(nameof(ProcessDistribution), "Process error", "The law of the recursive bootstrap's process error.")
        {
            Option = "--process-distribution",
        },
        new(nameof(Bayesian), "Bayesian method", "The Bayesian method's priors and chains.") { Parts = EngineSettings.Bayesian },
        new(nameof(Calibrated), "Calibrated method", "The calibrated method's constants.") { Parts = EngineSettings.Calibrated },
    ]);

    public Measure Project { get; init; }

    public Method Method { get; init; }

    public IReadOnlyList<Method> Challengers { get; init; } = [];

    public ProcessDistribution ProcessDistribution { get; init; }

    public BayesianSettings? Bayesian { get; init; }

    public CalibratedSettings? Calibrated { get; init; }

    public TailSettings? Tail { get; init; }

    public LastSigma LastSigma { get; init; }

    public Variances Variances { get; init; }

    public IReadOnlyList<Exclusion> Exclusions { get; init; } = [];

    public LinkRules? Rules { get; init; }

    public IReadOnlyList<FactorSetting> SelectedFactors { get; init; } = [];

    public PriorSettings? BornhuetterFerguson { get; init; }

    public Scaling? Scale { get; init; }

    public IReadOnlyDictionary<int, double> NewestOriginShare { get; init; } = new Dictionary<int, double>();

    public IReadOnlyList<QuotaShareSettings> QuotaShares { get; init; } = [];

    public IReadOnlyList<CoverSettings> AdverseCovers { get; init; } = [];

    public bool HasTreaties() => QuotaShares.Count + AdverseCovers.Count > 0;

    public static Notice NeedsDates(string what) => Notice.Error(
        "dates-needed", $"{what} are held by date, and these origins have none. Give the date of the last diagonal.");

    /// <param name="isStored">False for <c>calc</c>, whose assumptions need not outlast one triangle.</param>
    public IEnumerable<string> Faults(bool isStored = true) => Definition.Faults(this)
        .Concat(Tail?.Faults(isStored) ?? [])
        .Concat(NewestOriginShare.SelectMany(share => share.Key is < 1 or > 12
            ? ["The newest origin's share is given by its age in months, from 1 to 12."]
            : new Assumptions { NewestOriginShare = share.Value }.Faults()))
        .Concat(Exclusions.SelectMany(exclusion => exclusion.Faults()))
        .Concat(Rules?.Faults() ?? [])
        .Concat(FactorSetting.Faults(SelectedFactors))
        .Concat(BornhuetterFerguson?.Faults() ?? [])
        .Concat(Bayesian?.Faults() ?? [])
        .Concat(Calibrated?.Faults() ?? [])
        .Distinct();

    /// <summary>The Engine's assumptions for this triangle alone, so with no earlier ones to pool.</summary>
    public Outcome<Assumptions> For(DatedTriangle dated, LineBasis basis) => Undated(dated, basis)
        .Then(assumptions =>
            Exclusion.Apply(Exclusions, dated).Then(links => Outcome.Of(assumptions with { ExcludedLinks = links })))
        .Then(assumptions => FactorSetting.Apply(SelectedFactors, dated)
            .Then(factors => Outcome.Of(assumptions with { SelectedFactors = factors })))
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
            Paid = dated.Paid?.Triangle,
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
