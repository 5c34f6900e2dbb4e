namespace ReserveRisk.Engine;

/// <summary>A line's views, and what it adds to each of the covers that it shares with other lines.</summary>
internal sealed record LineViewing(RiskViews Views, IReadOnlyList<CoveredClaims> Shared)
{
    /// <param name="valuation">The line.</param>
    /// <param name="year">A real year, to be viewed as the line's only path; null for the simulated ones.</param>
    /// <param name="terms">Its own curve and treaties.</param>
    /// <param name="shared">Covers whose claims are wanted, but whose recoveries are not the line's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Outcome<LineViewing> Of(
        Valuation valuation, RealisedYear? year, ViewTerms terms, IReadOnlyList<AdverseCover> shared,
        CancellationToken cancellation)
    {
        AdverseCover[] covers = [.. terms.Covers, .. shared];
        if (string.Join(" ", terms.Faults().Union(shared.SelectMany(cover => cover.Faults()))) is { Length: > 0 } faults)
        {
            throw new ArgumentException(faults);
        }

        string[] origins = [.. valuation.Projection.Origins.Select(origin => origin.Label)];
        var named = terms.QuotaShares.Keys.Concat(covers.SelectMany(cover => cover.Origins?.Keys ?? []));
        if (named.Except(origins).ToList() is { Count: > 0 } unmatched)
        {
            return Outcome.Refused<LineViewing>(
                Notice.Error("treaty-unmatched", "A treaty names no origin of the triangle. Correct its origins.").At(unmatched));
        }

        var cededShares = Array.ConvertAll(origins, terms.CededShareOf);
        var discount = terms.Curve is null ? null : new Weighting(Array.ConvertAll(origins, _ => 1.0), IsDiscount: true);
        var inflated = terms.Inflation is null ? null : new Weighting(Array.ConvertAll(origins, _ => 1.0));
        var ceded = terms.Cedes ? new Weighting(cededShares) : null;
        var discountOnCeded = discount is null || ceded is null ? null : new Weighting(cededShares, IsDiscount: true);
        var covered = Array.ConvertAll(covers, cover =>
            new Weighting([.. origins.Zip(cededShares, (origin, share) => cover.ShareOf(origin) * (1 - share))]));
        List<Weighting> weightings = [.. new[] { inflated, discount, ceded, discountOnCeded }.OfType<Weighting>(), .. covered];

        return Parts(valuation, year, terms, weightings, cancellation).Then(parts =>
        {
            Outgo? PartOf(Weighting? weighting) => weighting is null ? null : parts[weightings.IndexOf(weighting)];
            var gross = GrossOf(valuation, year);
            var claims = Array.ConvertAll(covered, weighting =>
                CoveredClaims.Of(valuation, year, weighting, PartOf(weighting)!).Inflated(terms.Inflation));
            var deductions = new Deductions(PartOf(discount), PartOf(ceded), PartOf(discountOnCeded))
            {
                Inflation = PartOf(inflated)?.Less(gross),
            };
            foreach (var (cover, itsClaims) in terms.Covers.Zip(claims))
            {
                deductions = deductions.With(cover, itsClaims, terms.Curve);
            }

            return Outcome.Of(new LineViewing(ViewsOf(valuation, gross, deductions), claims[terms.Covers.Count..]));
        });
    }

    // Inflating a payment is discounting it at a negative rate. So each inflated part is the part less that negative discount,
    // and the discount on it is the one on both curves together, less the same.
    private static Outcome<IReadOnlyList<Outgo>> Parts(
        Valuation valuation, RealisedYear? year, ViewTerms terms, List<Weighting> weightings, CancellationToken cancellation)
    {
        if (terms.Inflation is not { } inflation)
        {
            return Weighing.Of(valuation, year, terms.Curve, weightings, cancellation);
        }

        var bothCurves = terms.Curve is null ? null : inflation.Against(terms.Curve);
        var asDiscounts = weightings.ConvertAll(weighting => weighting with { IsDiscount = true });
        return Weighing.Of(valuation, year, bothCurves, weightings, cancellation).Then(parts =>
            Weighing.Of(valuation, year, inflation.Against(null), asDiscounts, cancellation).Then(discounts =>
                Outcome.Of<IReadOnlyList<Outgo>>([.. parts.Zip(discounts, (part, discount) => part.Less(discount))])));
    }

    private static Outgo GrossOf(Valuation valuation, RealisedYear? year)
    {
        if (year is not null)
        {
            return Outgo.Of(valuation.BestEstimate, [year.Cdr], [year.Payments]);
        }

        return new Outgo(valuation.BestEstimate, valuation.Paths ?? Outgo.None(0).Paths);
    }

    private static RiskViews ViewsOf(Valuation valuation, Outgo gross, Deductions deductions)
    {
        var canDrift = valuation.Simulation?.ExpectedResult is not null;
        double GainOf(ViewKind view) =>
            canDrift ? Math.Max(0, SampleMoments.Of(deductions.Apply(view, gross).Paths.Cdr.Span).Mean) : 0;

        return new RiskViews(gross, deductions, GainOf, valuation.Options.Threads);
    }
}
