using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>
/// Puts selected factors in the place of the fitted ones. A selection acts as if each of the column's observed link ratios had
/// been moved by the same amount. That keeps σ and the residuals, and says what link rules are to choose among next year.
/// </summary>
internal static class FactorSelection
{
    // Fewer ratios than this span no range worth warning about.
    private const int RatiosForRange = 3;

    public static Outcome<ChainLadder> Apply(ChainLadder fit, IReadOnlyList<SelectedFactor> selections)
    {
        if (selections.Count == 0)
        {
            return Outcome.Of(fit);
        }

        var triangle = fit.Triangle;
        string[] unmatched = [.. selections.Where(selection => AgeOf(triangle, selection) < 0).Select(each => each.Ages)];
        if (unmatched.Length > 0)
        {
            return Outcome.Refused<ChainLadder>(Notice.Error(
                "factor-unmatched",
                $"A selected factor matches no column of the triangle, whose columns run from {Column.Name(triangle, 0)} to "
                + $"{Column.Name(triangle, fit.Columns.Count - 1)}. Correct its ages, or remove it.").At(unmatched));
        }

        Column[] columns = [.. fit.Columns];
        List<Notice> notices = [];
        foreach (var selection in selections)
        {
            var age = AgeOf(triangle, selection);
            var factor = selection.Factor ?? SimpleAverage(columns[age]);
            if (factor <= 0)
            {
                return Outcome.Refused<ChainLadder>(Notice.Error("factor-not-positive", Invariant(
                    $"A selected factor comes to {factor:G6}, at or below zero, so no reserve can be projected through it. ")
                    + "Select another, or exclude the links that cause it.").At([selection.Ages]));
            }

            columns[age] = columns[age].WithSelectedFactor(factor);
            notices.AddRange(Notices(selection, columns[age]));
        }

        return Outcome.Of(fit with { Columns = columns }, notices);
    }

    /// <summary>
    /// Without the averages of the columns that screening dropped, which have nothing to average. A factor that was given for
    /// one stays, to be refused, since it would have added to the reserve.
    /// </summary>
    public static Assumptions AfterScreening(Assumptions assumptions, Triangle given, Triangle screened)
    {
        var dropped = assumptions.SelectedFactors
            .Where(selection => selection.Factor is null && AgeOf(given, selection) >= 0 && AgeOf(screened, selection) < 0);
        return assumptions with { SelectedFactors = [.. assumptions.SelectedFactors.Except(dropped)] };
    }

    /// <summary>What the selected factors become once a diagonal has been added, as they would inside a path.</summary>
    /// <param name="opening">Today's projection.</param>
    /// <param name="next">Its triangle with one more diagonal.</param>
    public static IReadOnlyList<SelectedFactor> AYearOn(Projection opening, Triangle next)
    {
        if (!opening.HasSelectedFactors)
        {
            return [];
        }

        var today = opening.Fit;
        bool IsObservedToday(LinkRatio link, int age) => age < today.Triangle.LatestAge(link.Origin);
        List<LinkRatio> Links(LinkMask mask, int age) => ChainLadder.Links(next, mask, age)
            .ConvertAll(link => IsObservedToday(link, age) ? today.Columns[age].AsSelected(link) : link);

        var beforeRules = LinkMask.Of(next, opening.Assumptions.ExcludedLinks).OrThrow();
        var chosen = LinkSelection.Apply(opening.Assumptions.Rules, next, beforeRules, age => Links(beforeRules, age)).OrThrow();
        List<SelectedFactor> selections = [];
        foreach (var (age, column) in today.Columns.Index().Where(each => each.Item.IsSelected))
        {
            var refitted = Column.Of(Links(chosen, age));
            selections.Add(new(next.Ages[age], next.Ages[age + 1], refitted.Ratios.Count == 0 ? column.Factor : refitted.Factor));
        }

        return selections;
    }

    private static int AgeOf(Triangle triangle, SelectedFactor selection) =>
        triangle.Ages.Zip(triangle.Ages.Skip(1)).ToList().IndexOf((selection.From, selection.To));

    private static double SimpleAverage(Column column) =>
        column.Ratios.Count == 0 ? column.Factor : column.Ratios.Average(link => link.Ratio);

    private static IEnumerable<Notice> Notices(SelectedFactor selection, Column column)
    {
        var how = selection.Factor is null ? "The simple average" : "The selected factor";
        var reason = selection.Reason is null ? "" : $" (\"{selection.Reason}\")";
        yield return Notice.Info(
            "factor-selected", Invariant($"{how}, {column.Factor:0.#####}, replaces the fitted {column.FittedFactor:0.#####}")
            + $"{reason}.").At([selection.Ages]);

        if (!column.IsSelected || selection.Factor is null || column.Ratios.Count < RatiosForRange)
        {
            yield break;
        }

        var (lowest, highest) = (column.Ratios.Min(link => link.Ratio), column.Ratios.Max(link => link.Ratio));
        if (column.Factor < lowest || column.Factor > highest)
        {
            yield return Notice.Warning(
                "factor-outside-ratios",
                Invariant($"The selected factor {column.Factor:0.#####} lies outside the column's link ratios, which run from ")
                + Invariant($"{lowest:0.#####} to {highest:0.#####}. The SCR takes it to be right on average, so check it."))
                .At([selection.Ages]);
        }
    }
}
