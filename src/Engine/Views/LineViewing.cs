namespace ReserveRisk.Engine;

/// <summary>A line's views, and what it adds to each of the covers that it shares with other lines.</summary>
internal sealed record LineViewing(RiskViews Views, IReadOnlyList<CoveredClaims> Shared)
{
    /// <param name="valuation">The line.</param>
    /// <param name="terms">Its own curve and treaties.</param>
    /// <param name="shared">Covers whose claims are wanted, but whose recoveries are not the line's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Outcome<LineViewing> Of(
        Valuation valuation, ViewTerms terms, IReadOnlyList<AdverseCover> shared, CancellationToken cancellation)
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
        var ceded = terms.Cedes ? new Weighting(cededShares) : null;
        var discountOnCeded = discount is null || ceded is null ? null : new Weighting(cededShares, IsDiscount: true);
        var covered = Array.ConvertAll(covers, cover =>
            new Weighting([.. origins.Zip(cededShares, (origin, share) => cover.ShareOf(origin) * (1 - share))]));
        List<Weighting> weightings = [.. new[] { discount, ceded, discountOnCeded }.OfType<Weighting>(), .. covered];

        return Weighing.Of(valuation, terms.Curve, weightings, cancellation).Then(parts =>
        {
            Outgo? PartOf(Weighting? weighting) => weighting is null ? null : parts[weightings.IndexOf(weighting)];
            var claims = Array.ConvertAll(covered, weighting => CoveredClaims.Of(valuation, weighting, PartOf(weighting)!));
            var deductions = new Deductions(PartOf(discount), PartOf(ceded), PartOf(discountOnCeded));
            foreach (var (cover, itsClaims) in terms.Covers.Zip(claims))
            {
                deductions = deductions.With(cover, itsClaims, terms.Curve);
            }

            return Outcome.Of(new LineViewing(ViewsOf(valuation, deductions), claims[terms.Covers.Count..]));
        });
    }

    private static RiskViews ViewsOf(Valuation valuation, Deductions deductions)
    {
        var gross = valuation.Paths is { } paths
            ? new Outgo(valuation.BestEstimate, paths)
            : Outgo.None(0) with { BestEstimate = valuation.BestEstimate };
        var canDrift = valuation.Simulation?.ExpectedResult is not null;
        double GainOf(ViewKind view) =>
            canDrift ? Math.Max(0, SampleMoments.Of(deductions.Apply(view, gross).Paths.Cdr.Span).Mean) : 0;

        return new RiskViews(gross, deductions, GainOf, valuation.Options.Threads);
    }
}
