using ReserveRisk.Engine;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>
/// A year in one view, on the curve and the treaties of its start, against that view's own distribution. The figures mean what a
/// <see cref="TestedYear"/>'s do.
/// </summary>
internal sealed record TestedView(
    ViewKind View, double BestEstimate, double Payments, double BestEstimateNext, double RealisedCdr)
{
    public double? Scr { get; init; }

    public double? Percentile { get; init; }

    public bool? Breach { get; init; }
}

/// <summary>Tests the discounted, ceded and net figures of a year whose gross result is known.</summary>
internal static class ViewTest
{
    // A cover gives many paths one CDR, which rounding scatters. Results within this share of the amounts count as ties.
    private const double Rounding = 1e-10;

    private static readonly Notice NotRedrawn = Notice.Warning(
        "backtest-view-not-redrawn",
        "The discounted or net paths no longer give the figures that were predicted, so those views have no percentile. Replay "
        + "the opening run to see why.");

    /// <param name="year">A line's year.</param>
    /// <param name="drawing">The lines and the terms of the year's start.</param>
    /// <param name="stored">The prediction with its views; null where they are made only now, as for a file.</param>
    public static TestedYear OfLine(TestedYear year, ViewDrawing drawing, IViewed? stored)
    {
        if (year.Realised is not { } realised)
        {
            return year;
        }

        return Test(year, drawing.TermsOf(year.Name!).Then(terms => RealisedViews.Of(realised, terms)), drawing, stored);
    }

    /// <param name="year">The company's year.</param>
    /// <param name="lines">The years that it is the sum of.</param>
    /// <param name="drawing">The lines and the terms of the year's start.</param>
    /// <param name="stored">The prediction with its views; null where they are made only now, as for a file.</param>
    public static TestedYear OfCompany(TestedYear year, IEnumerable<TestedYear> lines, ViewDrawing drawing, IViewed? stored)
    {
        if (year.RealisedCdr is null)
        {
            return year;
        }

        var years = lines.ToDictionary(line => line.Name!, line => line.Realised!);
        var realised = drawing.TermsOfCompany()
            .Then(terms => RealisedViews.OfTotal(terms.Lines, years, terms.Covers, terms.Curve));
        return Test(year, realised, drawing, stored);
    }

    private static TestedYear Test(
        TestedYear year, Outcome<IReadOnlyDictionary<ViewKind, RealisedView>> realised, ViewDrawing drawing, IViewed? stored)
    {
        var drawn = realised.Then(_ => WithoutRemarks(drawing.Draw(year.Name)));

        // A stored run has already told how its terms applied.
        List<Notice> notices = [.. drawn.Notices.Where(notice => stored is null || notice.Severity != Severity.Info)];
        List<TestedView> tests = [];
        foreach (var (view, outcome) in drawn.IsRefused ? [] : realised.OrThrow().OrderBy(each => each.Key).ToList())
        {
            var predicted = stored is null ? drawn.Value!.Summarise(view) : stored.In(view);
            var paths = stored is null ? drawn.Value!.Paths(view) : drawn.Value!.PathsAsIn(stored, view);
            tests.Add(Against(year, view, outcome, predicted?.Scr, paths));
        }

        if (tests.Exists(test => test is { Scr: not null, Percentile: null }))
        {
            notices.Add(NotRedrawn);
        }

        return year with
        {
            Views = tests.Count > 0 ? tests : null,
            Notices = [.. year.Notices, .. notices.Select(LineViews.AsWarning)],
        };
    }

    // The same terms gave the realised figures, with the same remarks.
    private static Outcome<RiskViews> WithoutRemarks(Outcome<RiskViews> drawn) => drawn.IsRefused
        ? Outcome.Refused<RiskViews>(drawn.Notices.Where(notice => notice.Severity == Severity.Error))
        : Outcome.Of(drawn.Value);

    private static TestedView Against(TestedYear gross, ViewKind view, RealisedView realised, double? scr, SimulatedPaths? paths)
    {
        var tie = Rounding * (Math.Abs(gross.BestEstimate!.Value) + Math.Abs(gross.Payments!.Value));
        var cdr = Math.Abs(realised.Cdr) <= tie ? 0 : realised.Cdr;
        return new(view, realised.BestEstimate, realised.Payments, realised.BestEstimateNext, cdr)
        {
            Scr = scr,
            Percentile = paths is null ? null : MethodTest.PercentileOf(paths.Cdr.Span, cdr, tie),
            Breach = gross.Breach is null || scr is null ? null : cdr < -scr - tie,
        };
    }
}
