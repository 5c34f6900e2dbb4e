namespace ReserveRisk.Engine;

/// <summary>A line of a total, with its own terms.</summary>
/// <param name="Name">As in the portfolio.</param>
/// <param name="LoadValuation">Gives the valuation whose paths are in the portfolio. Lines are loaded one at a time.</param>
/// <param name="Terms">Its curve and its treaties, in its own money.</param>
public sealed record ViewedLine(string Name, Func<Valuation> LoadValuation, ViewTerms Terms)
{
    /// <summary>Its column of the supervisor's table.</summary>
    public Segment? Segment { get; init; }

    /// <summary>What its amounts are multiplied by, to be in the total's currency and unit.</summary>
    public double Conversion { get; init; } = 1;
}

/// <summary>
/// The views of several lines added up. Each line's paths keep the places that they have in the gross, undiscounted total, so
/// path n is the same year of claims in every view.
/// </summary>
public sealed class PortfolioViews
{
    private PortfolioViews(RiskViews total, SupervisorTable? table) => (Total, SupervisorTable) = (total, table);

    /// <summary>Net of the lines' own treaties and of the shared covers.</summary>
    public RiskViews Total { get; }

    /// <summary>Null unless the lines were simulated and discounted.</summary>
    public SupervisorTable? SupervisorTable { get; }

    /// <summary>Adds the lines' views up, or refuses with the cause.</summary>
    /// <param name="portfolio">The lines' total. It may be null for one line, or for lines that have no paths.</param>
    /// <param name="lines">The portfolio's lines. Either each has a curve, or none has.</param>
    /// <param name="covers">Covers on several lines. Each applies to what the quota shares leave, whatever others pay.</param>
    /// <param name="curve">For the shared covers' recoveries, where the lines are discounted.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The terms have faults, or the lines are not the portfolio's.</exception>
    public static Outcome<PortfolioViews> Of(
        Portfolio? portfolio,
        IReadOnlyList<ViewedLine> lines,
        IReadOnlyList<SharedCover>? covers = null,
        SpotCurve? curve = null,
        CancellationToken cancellation = default)
    {
        covers ??= [];
        Check(portfolio, lines, covers, curve);
        var sum = new ViewSum(covers, lines[0].Terms.Curve is null ? null : curve);
        var byName = lines.ToDictionary(line => line.Name);
        var places = portfolio?.JointPlacements().Select(each => (Line: byName[each.Line], Places: (Placement?)each.Placement))
            ?? lines.Select(line => (Line: line, Places: (Placement?)null));
        foreach (var (line, placement) in places)
        {
            var valuation = line.LoadValuation();
            var isPlaced = placement is { } placed
                ? placed.Conversion == line.Conversion && valuation.Paths?.Cdr.Span.SequenceEqual(placed.Paths.Cdr.Span) == true
                : lines.Count == 1 || valuation.Paths is null;
            if (!isPlaced)
            {
                throw new ArgumentException($"The paths of {line.Name} are not those that the portfolio added up.");
            }

            if (sum.Add(line, valuation, year: null, placement, cancellation) is { IsRefused: true } refusal)
            {
                return Outcome.Refused<PortfolioViews>(
                    refusal.Notices.Select(notice => notice with { Message = $"{line.Name}: {notice.Message}" }));
            }
        }

        var total = sum.Total(portfolio?.Paths);
        return Outcome.Of(new PortfolioViews(total, sum.Table(total)));
    }

    internal static void Check(
        Portfolio? portfolio, IReadOnlyList<ViewedLine> lines, IReadOnlyList<SharedCover> covers, SpotCurve? curve)
    {
        var names = lines.Select(line => line.Name).ToHashSet();
        var isSound = names.Count == lines.Count && names.Count > 0 && names.SetEquals(portfolio?.Allocation.Keys ?? names)
            && lines.All(line => line.Conversion is > 0 and < double.PositiveInfinity)
            && covers.All(cover => cover.Lines.Count > 0 && cover.Lines.CountBy(line => line.Name)
                .All(named => named.Value == 1 && names.Contains(named.Key)));
        if (!isSound)
        {
            throw new ArgumentException("The lines must be the portfolio's, and each cover must name some of them, once each.");
        }

        var discounted = lines.Count(line => line.Terms.Curve is not null);
        if (discounted > 0 && (discounted < lines.Count || (covers.Count > 0 && curve is null)))
        {
            throw new ArgumentException("To discount a total, give a curve for every line, and one for the shared covers.");
        }
    }
}
