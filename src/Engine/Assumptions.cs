namespace ReserveRisk.Engine;

/// <summary>The actuary's judgements about one line. The default is the plain chain ladder with no tail.</summary>
public sealed record Assumptions
{
    // Each property needs a Choice. Every method then refuses it, until its entry in MethodCatalogue says otherwise.

    /// <summary>
    /// Says that the triangle holds incurred claims, and gives the payments on the same origins and ages. The best estimate is
    /// then the incurred ultimate less what has been paid, and the payments and cash flows are this triangle's.
    /// </summary>
    public Triangle? Paid { get; init; }

    /// <summary>Development after the last age; none by default.</summary>
    public Tail? Tail { get; init; }

    /// <summary>
    /// Links to leave out of every formula. A future link is still paid, but will not move its column's factor.
    /// </summary>
    public IReadOnlyList<Link> ExcludedLinks { get; init; } = [];

    /// <summary>Standing rules that choose among the links that are not excluded; none by default.</summary>
    public LinkRules Rules { get; init; } = new();

    /// <summary>Factors to use in place of the fitted ones; none by default. A fitted tail is fitted to them.</summary>
    public IReadOnlyList<SelectedFactor> SelectedFactors { get; init; } = [];

    /// <summary>Origins to reserve from a prior ultimate; none by default.</summary>
    public BornhuetterFerguson? BornhuetterFerguson { get; init; }

    /// <summary>How a column with one link ratio gets its variance.</summary>
    public LastSigma LastSigma { get; init; }

    /// <summary>
    /// The triangles 3, 6 and 9 months earlier; none by default. Each σ²_j is then the mean of its estimates on the latest
    /// triangle and on these, with the exclusions, the rules and <see cref="LastSigma"/> applied in each.
    /// </summary>
    public IReadOnlyList<EarlierTriangle> PooledWith { get; init; } = [];

    /// <summary>
    /// The share of the newest origin's ultimate that has occurred by the valuation date: m/12 for an accident year that is
    /// m months old. Its reserve is then max(0, share·U − paid), and its payments shrink in proportion.
    /// Its errors shrink by less, since fewer claims vary more.
    /// </summary>
    public double NewestOriginShare { get; init; } = 1;

    /// <summary>The booked reserve to which every figure is scaled, after all the other assumptions; none by default.</summary>
    public BookedScaling? Booked { get; init; }

    /// <summary>These assumptions with more links excluded, and with them those that they overlap in earlier triangles.</summary>
    /// <param name="triangle">The latest triangle.</param>
    /// <param name="links">Some of its links.</param>
    public Assumptions Excluding(Triangle triangle, IReadOnlyCollection<Link> links) => this with
    {
        ExcludedLinks = [.. ExcludedLinks, .. links],
        PooledWith = [.. PooledWith.Select(earlier => earlier.ExcludedLinks is { } own
            ? earlier with { ExcludedLinks = [.. own, .. earlier.Overlapping(triangle, links)] }
            : earlier)],
    };

    /// <summary>What is wrong with these assumptions whatever the triangle, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        foreach (var fault in (Tail?.Faults() ?? []).Concat(Rules.Faults()).Concat(BornhuetterFerguson?.Faults() ?? []))
        {
            yield return fault;
        }

        foreach (var fault in SelectedFactor.Faults(SelectedFactors).Concat(Booked?.Faults() ?? []))
        {
            yield return fault;
        }

        if (NewestOriginShare is not (> 0 and <= 1))
        {
            yield return "The newest origin's share must be above 0 and at most 1.";
        }
    }
}
