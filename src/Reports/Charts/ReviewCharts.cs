using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Charts;

/// <summary>Why the SCR moved, and whether the model held.</summary>
internal static class ReviewCharts
{
    public static Chart Waterfall(Movement movement, DateOnly from, DateOnly to)
    {
        var scale = BridgeTables.Scale(movement);
        Bar[] steps = [.. movement.Steps.Where(step => step.IsShown).SelectMany(step => Bars(movement, step))];
        double[] starts = [.. steps.Select((_, at) => movement.Opening + steps.Take(at).Sum(step => step.Amount))];
        string Tip(Bar step) =>
            $"{step.Label}: {Show.Change(step.Amount, scale)} ± {Show.Amount(step.StandardError, scale)}";
        Series Steps(string name, Colour colour, Func<Bar, bool> holds) =>
            new(name, Shape.Bars, colour, [null, .. steps.Select(step => holds(step) ? step.Amount : (double?)null), null])
            {
                Bases = [0, .. starts, 0],
                Captions = ["", .. steps.Select(step => holds(step) ? Show.Change(step.Amount, scale) : ""), ""],
                Tips = ["", .. steps.Select(Tip), ""],
            };
        Series[] series =
        [
            new("SCR", Shape.Bars, Colour.Navy, [movement.Opening, .. new double?[steps.Length], movement.Closing])
            {
                Captions = [Show.Amount(movement.Opening, scale), .. steps.Select(_ => ""), Show.Amount(movement.Closing, scale)],
            },
            Steps("More risk", Colour.Red, step => step.Amount > 0 && !step.IsWithinNoise),
            Steps("Less risk", Colour.Teal, step => step.Amount < 0 && !step.IsWithinNoise),
            Steps("None, or within the noise", Colour.Grey, step => step.Amount == 0 || step.IsWithinNoise),
        ];
        return new("A waterfall from the earlier SCR to this one", series)
        {
            Title = Show.In("From the previous SCR to this one", LineBasis.Money(movement.Currency, movement.Unit)),
            Labels = [Show.Month(from), .. steps.Select(step => step.Label), Show.Month(to)],
            Connectors = [.. starts, movement.Closing],
            Format = value => Entry.Amount(value, scale),
            HasTableBeside = true,
        };
    }

    public static Chart Convergence(IReadOnlyList<ConvergencePoint> points, string money, double? scale) => new(
        "The SCR as the number of paths grows",
        [
            new("SCR", Shape.Line, Colour.Navy, [.. points.Select(point => point.Scr)])
            {
                Errors = [.. points.Select(point => 2 * point.StandardError)],
            },
        ])
    {
        Labels = [.. points.Select(point => Show.Fixed(point.Paths, 0))],
        PositionTitle = "Paths",
        ValueTitle = money,
        FromZero = false,
        Levels = [points[^1].Scr],
        Format = value => Entry.Amount(value, scale),
        Figures = SensitivityTables.Convergence(points.Select(point => ("", point))),
    };

    /// <param name="years">Each year's end, and what it brought.</param>
    /// <param name="money">The axis's currency and unit.</param>
    /// <param name="scale">The size of the figures.</param>
    public static Chart Realised(IReadOnlyList<(DateOnly End, TestedYear? Year)> years, string money, double? scale)
    {
        double?[] Values(Func<TestedYear, double?> figure) =>
            [.. years.Select(
                each => each.Year is { } year && Show.Money(year.Currency, year.Unit) == money ? figure(year) : null)];
        Series[] series =
        [
            new("Realised CDR", Shape.Bars, Colour.Sky, Values(year => year.Breach == true ? null : year.RealisedCdr)),
            new("Breach", Shape.Bars, Colour.Red, Values(year => year.Breach == true ? year.RealisedCdr : null)),
            new("SCR set a year before, as a loss", Shape.Dashes, Colour.Navy, Values(year => -year.Scr)),
        ];
        return ByYearEnd("Each year's realised result against the SCR set a year before", years, series) with
        {
            ValueTitle = "Loss (−) or release (+)",
            Format = value => Entry.Amount(value, scale),
        };
    }

    public static Chart Percentiles(IReadOnlyList<(DateOnly End, TestedYear? Year)> years) => ByYearEnd(
        "Where each year's result fell in the predicted distribution",
        years,
        [
            new("Held", Shape.Dots, Colour.Navy, PercentilesOf(years, year => year.Breach == false && !year.IsExtreme())),
            new("Extreme", Shape.Dots, Colour.Amber, PercentilesOf(years, year => year.Breach == false && year.IsExtreme())),
            new("Breach", Shape.Dots, Colour.Red, PercentilesOf(years, year => year.Breach == true)),
        ]) with
    {
        IsPercent = true,
        Levels = [0.5, 1],
        Format = Entry.Percentile,
    };

    // New experience is drawn as its parts.
    private static IEnumerable<Bar> Bars(Movement movement, BridgeStep step) => step.Parts is null || movement.Parts.Count == 0
        ? [new(step.Label, step.Amount, step.StandardError, step.IsWithinNoise)]
        : step.Parts.Select(part => new Bar(part.Label, part.Amount, part.StandardError, part.IsWithinNoise));

    private static double?[] PercentilesOf(IReadOnlyList<(DateOnly End, TestedYear? Year)> years, Func<TestedYear, bool> which) =>
        [.. years.Select(each => each.Year is { } year && which(year) ? year.Percentile : null)];

    /// <summary>The share of the years at or below each percentile. A sound model follows the diagonal.</summary>
    public static Chart AgainstUniform(IReadOnlyList<MethodRecord> methods)
    {
        const int Steps = 20;
        Colour[] colours = [Colour.Navy, Colour.Teal, Colour.Amber, Colour.Plum, Colour.Olive, Colour.Sky];
        double[] levels = [.. Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps)];
        Series Of(MethodRecord method, int index) => new(
            method.Method,
            Shape.Line,
            colours[index % colours.Length],
            [.. levels.Select(level => (double?)method.Percentiles.Count(percentile => percentile <= level) / method.Tested)]);

        Series sound = new("A sound model", Shape.Dashes, Colour.Grey, [.. levels.Select(level => (double?)level)]);
        return new("The percentiles of the realised results against the uniform", [.. methods.Select(Of), sound])
        {
            Labels = [.. levels.Select(level => Show.Percent(level, 0))],
            LabelHeading = "Percentile",
            PositionTitle = "Percentile of the prediction",
            ValueTitle = "Share of years at or below it",
            IsPercent = true,
            Format = share => Entry.Percent(share),
        };
    }

    private static Chart ByYearEnd(string description, IReadOnlyList<(DateOnly End, TestedYear? Year)> years, Series[] series) =>
        new(description, [.. series.Where(each => each.Values.Any(value => value is not null))])
        {
            Labels = [.. years.Select(each => Show.Month(each.End))],
            PositionTitle = "Year ended",
            Gaps = [.. years.Index().Where(each => each.Item.Year?.RealisedCdr is null)
                .Select(each => new Mark(each.Index, "not tested"))],
            HasTableBeside = true,
        };

    private sealed record Bar(string Label, double Amount, double StandardError, bool IsWithinNoise);
}
