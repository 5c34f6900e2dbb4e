namespace ReserveRisk.Engine;

/// <summary>
/// Sets payments beside a projection of incurred claims. The incurred triangle gives the ultimates, and so the CDR. The paid one
/// gives what has been paid, next year's payments and the pattern of the cash flows.
/// </summary>
internal static class IncurredProjection
{
    /// <summary>The origins of the incurred triangle, each with what it has paid, and the projection of those payments.</summary>
    public static Outcome<WithPayments> Of(
        ChainLadder fit, TailFactor tail, IReadOnlyList<ProjectedOrigin> origins, Assumptions assumptions) =>
        Aligned(assumptions.Paid!, fit.Triangle)
            .Then(paid => OfPayments(Reserving.Project(paid, ForPayments(assumptions, origins, tail, fit.Triangle, paid))))
            .Then(payments =>
            {
                List<ProjectedOrigin> held =
                    [.. origins.Zip(payments.Origins, (origin, paid) => origin with { PaidBesideIncurred = paid.Paid })];
                return Outcome.Of(new WithPayments(held, payments), IncurredNotices.Of(held, fit, tail));
            });

    /// <summary>A step on the paid triangle, without its remarks, which would be taken for the incurred one's.</summary>
    public static Outcome<T> OfPayments<T>(Outcome<T> step)
        where T : class => step.IsRefused
        ? Outcome.Refused<T>(Notice.Error(
            "payments-unusable",
            $"The payments and cash flows come from the paid triangle, which cannot be projected. {step.Notices[^1].Message}"))
        : Outcome.Of(step.Value);

    /// <summary>The paid triangle without any leading origins, and ages, that screening took from the incurred one.</summary>
    private static Outcome<Triangle> Aligned(Triangle paid, Triangle incurred)
    {
        var dropped = paid.Origins.Count - incurred.Origins.Count;
        var isAlike = dropped >= 0
            && paid.Origins.Skip(dropped).SequenceEqual(incurred.Origins)
            && paid.Ages.Take(paid.LatestAge(dropped) + 1).SequenceEqual(incurred.Ages)
            && paid.YearsBack(dropped) == incurred.YearsBack(0)
            && paid.Prior?.Origin == incurred.Prior?.Origin
            && Enumerable.Range(0, dropped).SelectMany(paid.Row).All(cell => cell is null or 0)
            && Enumerable.Range(0, incurred.Origins.Count).All(row => HasLatest(incurred, row) == HasLatest(paid, dropped + row));
        if (!isAlike)
        {
            return Outcome.Refused<Triangle>(Notice.Error(
                "measures-unmatched",
                "The paid and the incurred triangles differ in their origins, their ages or the latest amounts that they have. "
                + "Supply both for each cell, with 0 where there are no case reserves."));
        }

        var rows = Enumerable.Range(dropped, incurred.Origins.Count).Select(paid.Row);
        var olderClaims = incurred.Prior is { } older ? older with { Paid = paid.Prior!.Paid } : null;
        return Outcome.Of(Triangle.FromCells(rows, incurred.Origins, incurred.Ages, olderClaims).AgedAs(incurred));
    }

    private static bool HasLatest(Triangle triangle, int origin) => triangle.Row(origin)[^1] is not null;

    // Only the judgements that are about the claims carry over. Those about the incurred factors do not.
    private static Assumptions ForPayments(
        Assumptions given, IReadOnlyList<ProjectedOrigin> origins, TailFactor tail, Triangle incurred, Triangle paid)
    {
        var paidTail = GivenTail.Carried(tail, incurred, paid);
        var hasNothingLeft = tail.YearlyFactors.Count == 0 && paidTail.Mean == 1;
        return new()
        {
            Tail = hasNothingLeft ? null : paidTail,
            ExcludedLinks = given.ExcludedLinks,
            Rules = given.Rules,
            LastSigma = given.LastSigma,
            NewestOriginShare = given.NewestOriginShare,
            BornhuetterFerguson = PriorsForPayments(given.BornhuetterFerguson, origins, paid),
            PooledWith = [.. given.PooledWith.Where(earlier => earlier.Paid is not null)
                .Select(earlier => earlier with { Triangle = earlier.Paid! })],
        };
    }

    // The chain ladder would never pay an origin that has paid nothing yet, so its incurred ultimate serves as its prior.
    private static BornhuetterFerguson? PriorsForPayments(
        BornhuetterFerguson? given, IReadOnlyList<ProjectedOrigin> origins, Triangle paid)
    {
        Dictionary<string, double> priors = [];
        foreach (var origin in origins)
        {
            var isUnpaid = origin is { Row: { } row, Ultimate: > 0 } && paid.LastKnown(row) <= 0;
            if ((origin.PriorUltimate ?? (isUnpaid ? origin.Ultimate : null)) is { } prior)
            {
                priors[origin.Label] = prior;
            }
        }

        var addsPriors = origins.Any(origin => origin.PriorUltimate is null && priors.ContainsKey(origin.Label));
        return addsPriors ? new BornhuetterFerguson(priors) : given;
    }

    /// <param name="Origins">Of the incurred triangle.</param>
    /// <param name="Payments">The projection of the paid one.</param>
    internal sealed record WithPayments(List<ProjectedOrigin> Origins, Projection Payments);
}
