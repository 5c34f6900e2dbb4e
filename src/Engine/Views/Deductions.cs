namespace ReserveRisk.Engine;

/// <summary>What the views take off a book's gross, undiscounted payments. What no view asks for is null.</summary>
/// <param name="Discount">What discounting takes off the gross payments.</param>
/// <param name="Ceded">What the reinsurers pay.</param>
/// <param name="DiscountOnCeded">What discounting takes off that.</param>
internal sealed record Deductions(Outgo? Discount, Outgo? Ceded, Outgo? DiscountOnCeded)
{
    /// <summary>What extra inflation adds to the gross payments. The other parts are then of the inflated payments.</summary>
    public Outgo? Inflation { get; init; }

    /// <summary>A book with no reinsurance is its own net, and one with no curve its own present value.</summary>
    public Outgo Apply(ViewKind view, Outgo uninflated)
    {
        var gross = Sum(uninflated, Inflation)!;
        return view switch
        {
            ViewKind.Discounted => Less(gross, Discount),
            ViewKind.Ceded => Ceded ?? Outgo.None(gross.Count),
            ViewKind.Net => Less(gross, Ceded),
            _ => Less(Less(gross, Discount), Ceded is null ? null : Less(Ceded, DiscountOnCeded)),
        };
    }

    public bool Has(ViewKind view) => view switch
    {
        ViewKind.Discounted => Discount is not null,
        ViewKind.Ceded or ViewKind.Net => Ceded is not null,
        ViewKind.NetDiscounted => Discount is not null && Ceded is not null,
        _ => false,
    };

    public Deductions Plus(Deductions other) =>
        new(Sum(Discount, other.Discount), Sum(Ceded, other.Ceded), Sum(DiscountOnCeded, other.DiscountOnCeded))
        {
            Inflation = Sum(Inflation, other.Inflation),
        };

    public Deductions With(AdverseCover cover, CoveredClaims claims, SpotCurve? curve) =>
        Plus(new(Discount: null, claims.Recoveries(cover), curve is null ? null : claims.DiscountOnRecoveries(cover, curve)));

    public Deductions Each(Func<Outgo, Outgo> change)
    {
        Outgo? Changed(Outgo? part) => part is null ? null : change(part);
        return new(Changed(Discount), Changed(Ceded), Changed(DiscountOnCeded)) { Inflation = Changed(Inflation) };
    }

    private static Outgo Less(Outgo whole, Outgo? part) => part is null ? whole : whole.Less(part);

    private static Outgo? Sum(Outgo? first, Outgo? second) =>
        first is null || second is null ? first ?? second : first.Plus(second);
}
