namespace ReserveRisk.Engine;

/// <summary>The best estimate at time I, and all that the closed forms and the simulations start from.</summary>
internal sealed class Projection
{
    private static readonly Notice AgesAssumed = Notice.Warning(
        "ages-assumed",
        "The newest origin is a part year, but the triangle does not state its ages, so the tail is fitted as if they were 12, "
        + "24, 36 months. State the first with Triangle.WithFirstAge.");

    private readonly int?[] developing;

    private Projection(
        ChainLadder fit, TailFactor tail, IReadOnlyList<ProjectedOrigin> origins, Assumptions assumptions, Projection? payments)
    {
        Payments = payments;
        Assumptions = assumptions;
        Fit = fit;
        Tail = tail;
        Origins = origins;
        developing = new int?[fit.Columns.Count];
        foreach (var (index, origin) in origins.Index())
        {
            if (origin.Age < developing.Length)
            {
                developing[origin.Age] = origin.Paid > 0 ? index : null;
                ExpectedPayments += origin.Scale * origin.Base * (fit.Columns[origin.Age].Factor - 1);
            }
        }

        ExpectedPayments = payments?.ExpectedPayments ?? ExpectedPayments;
        BestEstimate = origins.Sum(origin => origin.Reserve);
    }

    public Assumptions Assumptions { get; }

    /// <summary>Where this is a projection of incurred claims, that of their payments, origin for origin.</summary>
    public Projection? Payments { get; }

    public bool HasExclusions => Fit.Mask.Links(Fit.Triangle).Any(link => link.Cause == MaskCause.Excluded);

    public bool HasLinkRules => Assumptions.Rules.Bind(Fit.Triangle);

    public bool HasSelectedFactors => Fit.Columns.Any(column => column.IsSelected);

    public bool HasPriorUltimates => Origins.Any(origin => origin.PriorUltimate is not null);

    /// <summary>Whether next year's reserve is the chain ladder on today's mask, as the closed forms assume.</summary>
    public bool IsChainLadder => !HasLinkRules && !HasPriorUltimates;

    public ChainLadder Fit { get; }

    public TailFactor Tail { get; }

    /// <summary>Oldest first, starting with the claims older than the triangle if there are any.</summary>
    public IReadOnlyList<ProjectedOrigin> Origins { get; }

    public double BestEstimate { get; }

    /// <summary>From this projection's figures, which are the model's, to those that are reported.</summary>
    public Rescaling Rescaling => new(this);

    /// <summary>Next year's payments. An origin at the last age pays nothing: its whole tail stays in the reserve.</summary>
    public double ExpectedPayments { get; }

    /// <summary>The index in <see cref="Origins"/> of the origin that passes through a column next year, if one does.</summary>
    public int? DevelopingIn(int column) => developing[column];

    /// <summary>Whether the link of one of <see cref="Origins"/> through a column counts in its factor.</summary>
    public bool Counts(int index, int column) => Origins[index].Row is { } row && Fit.Mask.Counts(row, column);

    public static Outcome<Projection> Of(ChainLadder fit, TailFactor tail, Assumptions assumptions) =>
        LatestDiagonal.Check(fit.Triangle, tail, assumptions.BornhuetterFerguson).Then(_ => Project(fit, tail, assumptions));

    private static Outcome<Projection> Project(ChainLadder fit, TailFactor tail, Assumptions assumptions)
    {
        var origins = new OriginProjector(fit, tail, assumptions.BornhuetterFerguson).ProjectAll();
        return assumptions.Paid is null
            ? Complete(fit, tail, origins, assumptions, payments: null)
            : IncurredProjection.Of(fit, tail, origins, assumptions)
                .Then(both => Complete(fit, tail, both.Origins, assumptions, both.Payments));
    }

    private static Outcome<Projection> Complete(
        ChainLadder fit, TailFactor tail, List<ProjectedOrigin> origins, Assumptions assumptions, Projection? payments)
    {
        List<Notice> notices = [
            .. OriginNotices.OfNoReserve(origins, fit.Triangle),
            .. OriginNotices.OfPriorUltimates(origins, assumptions.BornhuetterFerguson),
            .. OriginNotices.OfElapsedTail(origins, tail)];

        var share = assumptions.NewestOriginShare;
        if (share < 1 && origins[^1] is { Scale: > 0, YearsPastLastAge: 0 })
        {
            origins[^1] = origins[^1].PartYear(share, fit.Columns.ElementAtOrDefault(origins[^1].Age));
            notices.Add(OriginNotices.OfPartYear(origins[^1], share));
            notices.AddRange(tail.Fit is not null && fit.Triangle.FirstAgeMonths is null ? [AgesAssumed] : []);
        }

        return Outcome.Of(new Projection(fit, tail, origins, assumptions, payments), notices);
    }
}
