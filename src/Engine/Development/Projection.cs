using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>The best estimate at time I, and all that the closed forms and the simulations start from.</summary>
internal sealed class Projection
{
    private readonly int?[] developing;

    private Projection(ChainLadder fit, TailFactor tail, IReadOnlyList<ProjectedOrigin> origins, Assumptions assumptions)
    {
        Assumptions = assumptions;
        Fit = fit;
        Tail = tail;
        Origins = origins;
        developing = new int?[fit.Columns.Count];
        for (var index = 0; index < origins.Count; index++)
        {
            if (origins[index] is var origin && origin.Age < developing.Length)
            {
                developing[origin.Age] = origin.Paid > 0 ? index : null;
                ExpectedPayments += origin.Scale * origin.Base * (fit.Columns[origin.Age].Factor - 1);
            }
        }

        BestEstimate = origins.Sum(origin => origin.Reserve);
    }

    public Assumptions Assumptions { get; }

    public bool HasLinkRules => Assumptions.Rules.Bind(Fit.Triangle);

    public bool HasPriors => Origins.Any(origin => origin.Prior is not null);

    /// <summary>Whether next year's reserve is the chain ladder on today's mask, as the closed forms assume.</summary>
    public bool IsChainLadder => !HasLinkRules && !HasPriors;

    public ChainLadder Fit { get; }

    public TailFactor Tail { get; }

    /// <summary>Oldest first, starting with the prior claims if there are any.</summary>
    public IReadOnlyList<ProjectedOrigin> Origins { get; }

    public double BestEstimate { get; }

    /// <summary>Next year's payments. An origin at the last age pays nothing: its whole tail stays in the reserve.</summary>
    public double ExpectedPayments { get; }

    /// <summary>The index in <see cref="Origins"/> of the origin that passes through a column next year, if one does.</summary>
    public int? DevelopingIn(int column) => developing[column];

    /// <summary>Whether the link of one of <see cref="Origins"/> through a column counts in its factor.</summary>
    public bool Counts(int index, int column) => Origins[index].Row is { } row && Fit.Mask.Counts(row, column);

    public static Outcome<Projection> Of(ChainLadder fit, TailFactor tail, Assumptions assumptions)
    {
        var (triangle, newestOriginShare) = (fit.Triangle, assumptions.NewestOriginShare);
        var lastAge = fit.Columns.Count;
        var toUltimate = new double[lastAge + 1];
        toUltimate[lastAge] = tail.Factor;
        for (var age = lastAge - 1; age >= 0; age--)
        {
            toUltimate[age] = toUltimate[age + 1] * fit.Columns[age].Factor;
        }

        List<ProjectedOrigin> origins = [];
        List<string> absent = [], notPositive = [], unknown = [], stale = [];
        if (triangle.Prior is { } prior)
        {
            Add(prior.Origin, null, lastAge, prior.Paid);
        }

        for (var row = 0; row < triangle.Origins.Count; row++)
        {
            var (label, age) = (triangle.Origins[row], triangle.LatestAge(row));
            if (triangle.Row(row).LastOrDefault(cell => cell is not null) is not { } paid)
            {
                (PriorOf(label, age) is null ? absent : unknown).Add(label);
                origins.Add(new ProjectedOrigin(label, row, age, 0, 0, 0));
                continue;
            }

            if (triangle[row, age] is null)
            {
                (age == lastAge && tail is { Factor: 1, Variance: 0 } ? stale : unknown).Add($"{label}:{triangle.Ages[age]}");
            }

            Add(label, row, age, paid);
        }

        if (unknown.Count > 0)
        {
            return Outcome.Refused<Projection>(Notice.Error(
                "latest-missing",
                "An origin has no amount at the valuation date, and an older one cannot stand in for it. Supply the cell.")
                .At(unknown));
        }

        List<Notice> notices = [
            .. Notice.Warning("origin-missing",
                "An origin year has no data at all. It carries no reserve or risk; if it had claims, supply them.")
                .IfAny(absent),
            .. Notice.Info("developed-latest-missing",
                "A fully developed origin lacks its last cell. It has no reserve, and shows its last known amount.")
                .IfAny(stale),
            .. Notice.Warning("latest-not-positive",
                "An origin whose latest amount is at or below zero carries no chain-ladder reserve or risk.")
                .IfAny(notPositive),
            .. Notice.Info(
                "bornhuetter-ferguson", "These origins are reserved by Bornhuetter-Ferguson, from their prior ultimates.")
                .IfAny([.. origins.Where(origin => origin.Prior is not null).Select(origin => origin.Label)]),
            .. Notice.Warning("priors-unused", "These origins are empty or past the last age for a prior, so theirs is not used.")
                .IfAny([.. assumptions.BornhuetterFerguson?.PriorUltimates.Keys
                    .Except(origins.Where(origin => origin.Prior is not null).Select(origin => origin.Label)) ?? []]),
            .. Notice.Info("prior-sets-payments",
                "The chain ladder cannot develop an origin that has paid nothing, so its payments are simulated from its prior.")
                .IfAny([.. origins.Where(origin => origin is { Prior: not null, Paid: <= 0 }).Select(origin => origin.Label)])];
        if (newestOriginShare < 1 && origins[^1].Scale > 0)
        {
            origins[^1] = origins[^1].PartYear(newestOriginShare);
            notices.Add(PartYearNotice(origins[^1], newestOriginShare));
        }

        return Outcome.Of(new Projection(fit, tail, origins, assumptions), notices);

        double? PriorOf(string label, int age) => assumptions.BornhuetterFerguson?.PriorAt(label, age);

        void Add(string label, int? row, int age, double paid)
        {
            // Multiplied in the simulation's order, so that a path with no deviation has a CDR of exactly zero.
            var ultimate = age == lastAge ? paid * tail.Factor : paid * fit.Columns[age].Factor * toUltimate[age + 1];
            var origin = new ProjectedOrigin(label, row, age, paid, paid > 0 ? ultimate : paid, paid > 0 ? 1 : 0);
            origins.Add(PriorOf(label, age) is { } prior ? origin.WithPrior(prior, toUltimate[age]) : origin);
            if (origins[^1].Scale == 0)
            {
                notPositive.Add(label);
            }
        }
    }

    private static Notice PartYearNotice(ProjectedOrigin origin, double share) => new Notice(
        "newest-origin-part-year",
        origin.Scale > 0 ? Severity.Info : Severity.Warning,
        Invariant(
            $"Only {share * 100:0.##}% of the newest origin's ultimate is taken to have occurred, so its reserve, payments ")
        + Invariant($"and errors are multiplied by {origin.Scale:0.####}. This is an approximation.")).At([origin.Label]);
}
