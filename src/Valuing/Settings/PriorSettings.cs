using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>What the claims of some whole origin months are expected to cost: an amount, or premium times a loss ratio.</summary>
internal sealed record PriorPeriod
{
    private const double LargestLossRatio = 10;

    // One month's premium at the largest ratio, grossed up to a year, must still be an amount.
    private const double LargestAmount = Triangle.MaxAmount / LargestLossRatio / 12;

    public static SettingGroup Definition { get; } = new(typeof(PriorPeriod),
    [
        new(nameof(From), "From", "The first day of the first origin month."),
        new(nameof(To), "To", "The last day of the last origin month."),
        new(nameof(Ultimate), "Prior ultimate", "What the claims are expected to cost, for Bornhuetter-Ferguson.")
        {
            Option = "--prior-ultimate",
            Placeholder = "ORIGIN=AMOUNT",
            Limits = new(0, LargestAmount),
        },
        new(nameof(Premium), "Premium", "The premium, which gives a prior ultimate with the loss ratio.")
        {
            Option = "--prior-premium",
            Placeholder = "ORIGIN=AMOUNT",
            Limits = new(0, LargestAmount),
        },
        new(nameof(LossRatio), "Loss ratio", "The expected loss ratio on the premium.")
        {
            Hint = "Write 0.7 for 70%.",
            Option = "--prior-loss-ratio",
            Placeholder = "RATIO",
            Limits = new(0, LargestLossRatio),
        },
    ]);

    public required DateOnly From { get; init; }

    public required DateOnly To { get; init; }

    public double? Ultimate { get; init; }

    public double? Premium { get; init; }

    public double? LossRatio { get; init; }

    public int MonthsIn(DateRange range) =>
        Math.Max(0, Month.Min(Month.Of(To), Month.Of(range.To)) - Month.Max(Month.Of(From), Month.Of(range.From)) + 1);

    public double ShareIn(DateRange range) =>
        (Ultimate ?? Premium * LossRatio ?? 0) * ((double)MonthsIn(range) / MonthsIn(new DateRange(From, To)));

    public IEnumerable<string> Faults()
    {
        if (From.Day != 1 || To != Month.Of(To).LastDay || To < From)
        {
            yield return $"The prior from {From:O} to {To:O} must run from the first day of a month to the last day of a month.";
        }

        if (Ultimate is null ? Premium is null || LossRatio is null : (Premium ?? LossRatio) is not null)
        {
            yield return $"The prior from {From:O} needs either an ultimate, or a premium and a lossRatio.";
        }

        foreach (var fault in Definition.Faults(this, setting => $"The {setting.Key} of the prior from {From:O}"))
        {
            yield return fault;
        }
    }
}

/// <summary>Bornhuetter-Ferguson as the configuration holds it: priors by period, shared among the origins by months.</summary>
internal sealed record PriorSettings
{
    public static SettingGroup Definition { get; } = new(typeof(PriorSettings),
    [
        new(nameof(Priors), "Priors", "What the claims of each period of origin are expected to cost.")
        {
            Parts = PriorPeriod.Definition,
        },
        new(nameof(ThroughAge), "Through age",
            "The last development year in which an origin is reserved from its prior. It then passes to the chain ladder. In "
            + "a configuration, every origin up to this age must have a prior.")
        {
            Option = "--prior-through-age",
            Placeholder = "AGE",
            Limits = new(1),
            Otherwise = "an origin keeps its prior",
        },
    ]);

    public int? ThroughAge { get; init; }

    public required IReadOnlyList<PriorPeriod> Priors { get; init; }

    public IEnumerable<string> Faults()
    {
        var ordered = Priors.OrderBy(prior => prior.From).ToList();
        return [
            .. Priors.Count == 0 ? ["Bornhuetter-Ferguson needs at least one prior."] : Array.Empty<string>(),
            .. Priors.SelectMany(prior => prior.Faults()),
            .. ordered.Zip(ordered.Skip(1)).Where(pair => pair.Second.From <= pair.First.To)
                .Select(
                    pair => $"The priors from {pair.First.From:O} and from {pair.Second.From:O} overlap. Give each month one."),
            .. new BornhuetterFerguson(new Dictionary<string, double>()) { ThroughAge = ThroughAge }.Faults()];
    }

    public Outcome<BornhuetterFerguson> For(DatedTriangle dated)
    {
        if (dated.OriginPeriods is not { } periods)
        {
            return Outcome.Refused<BornhuetterFerguson>(LineAssumptions.NeedsDates("Stored priors"));
        }

        Dictionary<string, double> ultimates = [];
        List<string> uncovered = [];
        int DevelopmentYear(int origin) => ((dated.FirstAgeMonths + 11) / 12) + dated.Triangle.YearsBack(origin);
        var chosen = dated.Triangle.Origins.Index().Where(origin => !(DevelopmentYear(origin.Index) > ThroughAge));
        foreach (var (origin, label) in chosen)
        {
            // A year that has only begun may have priors for its months so far. They are then grossed up to the whole year.
            var period = periods[origin];
            var soFar = period with { To = period.To < dated.ValuationDate ? period.To : dated.ValuationDate ?? period.To };
            if (new[] { period, soFar }.FirstOrDefault(IsCovered) is { } range)
            {
                ultimates[label] = Priors.Sum(prior => prior.ShareIn(range)) * (12.0 / Months(range));
            }
            else if (ThroughAge is not null || Priors.Any(prior => prior.MonthsIn(period) > 0))
            {
                uncovered.Add(label);
            }
        }

        var rule = new BornhuetterFerguson(ultimates) { ThroughAge = ThroughAge };
        return (uncovered.Count, ThroughAge) switch
        {
            (0, _) when ultimates.Count == 0 => Outcome.Of(rule, Notice.Warning(
                "priors-unused",
                "No origin takes a prior at this date, so all are reserved by the chain ladder. Check the dates.")),
            (0, _) => Outcome.Of(rule),
            (_, null) => Outcome.Of(rule, Notice.Warning(
                "prior-partial",
                "The priors cover only some months of these origins, so they are reserved by the chain ladder. Add the rest.")
                .At(uncovered)),
            _ => Outcome.Refused<BornhuetterFerguson>(Notice.Error(
                "prior-missing",
                "These origins are to be reserved by Bornhuetter-Ferguson, but some of their months have no prior. Add them.")
                .At(uncovered)),
        };
    }

    private static int Months(DateRange range) => Month.Of(range.To) - Month.Of(range.From) + 1;

    private bool IsCovered(DateRange range) => Priors.Sum(prior => prior.MonthsIn(range)) == Months(range);
}
