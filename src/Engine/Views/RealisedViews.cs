namespace ReserveRisk.Engine;

/// <summary>What a year really brought in one view. A loss is negative.</summary>
/// <param name="BestEstimate">BE(I).</param>
/// <param name="Cdr">BE(I) − payments − BE(I+1).</param>
/// <param name="Payments">The year's payments.</param>
/// <param name="BestEstimateNext">BE(I+1). Where it is discounted, that is to the year's start.</param>
public sealed record RealisedView(double BestEstimate, double Cdr, double Payments, double BestEstimateNext);

/// <summary>
/// The back-test of the discounted, ceded and net figures. The real year is taken as one more path, so it is on the curve and
/// the treaties of the year's start, and can be set against the simulated distribution of the same view.
/// </summary>
public static class RealisedViews
{
    /// <summary>Each view of a line that the terms call for, or a refusal with the cause.</summary>
    /// <param name="year">As a valuation gave it by reserving again.</param>
    /// <param name="terms">Those of the year's start.</param>
    /// <exception cref="ArgumentException">The terms have faults, or no valuation gave the year.</exception>
    public static Outcome<IReadOnlyDictionary<ViewKind, RealisedView>> Of(RealisedYear year, ViewTerms terms) =>
        LineViewing.Of(OpeningOf(year), year, terms, shared: [], CancellationToken.None).Then(viewing => Each(viewing.Views));

    /// <summary>Each view of several lines added up, or a refusal with the cause.</summary>
    /// <param name="lines">As for <see cref="PortfolioViews.Of"/>. Their valuations are not loaded.</param>
    /// <param name="years">Each line's year, by its name.</param>
    /// <param name="covers">Covers on several lines.</param>
    /// <param name="curve">For the shared covers' recoveries, where the lines are discounted.</param>
    /// <exception cref="ArgumentException">The terms have faults, or some line has no year that a valuation gave.</exception>
    public static Outcome<IReadOnlyDictionary<ViewKind, RealisedView>> OfTotal(
        IReadOnlyList<ViewedLine> lines,
        IReadOnlyDictionary<string, RealisedYear> years,
        IReadOnlyList<SharedCover>? covers = null,
        SpotCurve? curve = null)
    {
        covers ??= [];
        PortfolioViews.Check(portfolio: null, lines, covers, curve);
        var sum = new ViewSum(covers, lines[0].Terms.Curve is null ? null : curve);
        foreach (var line in lines)
        {
            var year = years.GetValueOrDefault(line.Name) ?? throw new ArgumentException($"{line.Name} has no year.");
            if (sum.Add(line, OpeningOf(year), year, placement: null, CancellationToken.None) is { IsRefused: true } refusal)
            {
                return Outcome.Refused<IReadOnlyDictionary<ViewKind, RealisedView>>(refusal.Notices);
            }
        }

        return Each(sum.Total(paths: null));
    }

    // A year keeps the projection and not the valuation, whose vectors would stay in memory with it.
    private static Valuation OpeningOf(RealisedYear year)
    {
        var opening = year.Projected?.Opening ?? throw new ArgumentException("The year must be one that a valuation gave.");
        var noPaths = new SimulationOptions { Count = 0 };
        return Valuation.OfScreened(opening.Fit.Triangle, opening.Assumptions, noPaths, progress: null, CancellationToken.None)
            .OrThrow();
    }

    private static Outcome<IReadOnlyDictionary<ViewKind, RealisedView>> Each(RiskViews views)
    {
        RealisedView Of(ViewKind view)
        {
            var (bestEstimate, path) = views.OutgoOf(view);
            return new(bestEstimate, path.Cdr.Span[0], path.Payments.Span[0], path.BestEstimateNext.Span[0]);
        }

        return Outcome.Of<IReadOnlyDictionary<ViewKind, RealisedView>>(
            Enum.GetValues<ViewKind>().Where(views.Deductions.Has).ToDictionary(view => view, Of));
    }
}
