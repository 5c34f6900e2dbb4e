using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>Whether the model suits the lines' data.</summary>
internal static class DiagnosticTables
{
    public static ReportTable MackTests(Diagnostics diagnostics)
    {
        (string Name, AssumptionTest? Result)[] tests =
        [
            ("No calendar-year effect", diagnostics.CalendarYearTest),
            ("Successive ratios are uncorrelated", diagnostics.CorrelationTest),
        ];
        return TableBuilder.Of("Mack's tests of the chain ladder's assumptions", tests)
            .Text("Mack's test of the assumption", test => test.Name)
            .Figure("Statistic", test => Entry.Fixed(test.Result?.Statistic, 2))
            .Figure("Range expected",
                test => test.Result is { } found ? $"{Show.Fixed(found.Lower, 2)} to {Show.Fixed(found.Upper, 2)}" : Figures.None)
            .Figure("Range's probability", test => Entry.Percent(test.Result?.Confidence, 0))
            .Label("Outcome", test => test.Result switch
            {
                null => Entry.Status("too few ratios", Tone.Plain),
                { Rejected: true } => Entry.Status("outside the range", Tone.Warning),
                _ => Entry.Status("within the range", Tone.Good),
            });
    }

    public static ReportTable InfluentialLinks(LineResult line, Diagnostics diagnostics) =>
        TableBuilder.Of("The most influential link ratios", diagnostics.InfluentialLinks)
            .Label("Origin", each => each.Link.Origin)
            .Label("Ages", each => $"{each.Link.From}-{each.Link.To}")
            .Figure("Ratio", each => Entry.LinkRatio(each.Ratio))
            .Amount("One-year error without it", each => each.Prediction)
            .Change("Change in the error", each => each.PredictionChange)
            .Change("Change in the best estimate", each => each.BestEstimateChange)
            .InMoneyOf(line);

    public static ReportTable Residuals(string direction, IEnumerable<ResidualGroup> groups) =>
        TableBuilder.Of($"Residuals by {direction}", groups)
            .Label("Group", group => group.Label)
            .Count("Count", group => group.Count)
            .Figure("Mean", group => Entry.Fixed(group.Mean, 2))
            .Figure("Size", group => Entry.Fixed(group.RootMeanSquare, 2));

    public static ReportTable ChecksByLine(long run, IEnumerable<(LineResult Result, Sensitivity? Sensitivity)> lines) =>
        TableBuilder.Of("Checks by line", lines)
            .Text("Line", line => line.Result.Name).Link(line => new Place.Line(run, line.Result.Name))
            .Figure("Simulation less closed form", line => SelfCheckGap(line.Result))
            .Figure("Challengers' SCR", line => ChallengersRange(line.Result))
            .Figure("Largest sensitivity",
                line => Entry.PercentChange(Figures.Share(LargestChange(line.Sensitivity), line.Result.Scr), 0))
            .Label("Calendar-year test", line => line.Result.Diagnostics?.CalendarYearTest switch
            {
                null => Entry.Text(Figures.None),
                { Rejected: true } => Entry.Status("effect found", Tone.Warning),
                _ => Entry.Text("No effect"),
            })
            .Label("Status", line => Statuses.Of(line.Result));

    private static Entry SelfCheckGap(LineResult line)
    {
        var gap = line.Simulation?.SelfCheck?.Gap;
        return Entry.Fixed(gap, 1) with { Aside = gap is null ? null : "× noise" };
    }

    private static double? LargestChange(Sensitivity? sensitivity) =>
        sensitivity?.Cases.MaxBy(each => Math.Abs(each.Change ?? 0))?.Change;

    private static string ChallengersRange(LineResult line) =>
        line.Challengers.Select(each => Figures.Share(each.Simulation?.Scr, line.Scr) - 1)
            .OfType<double>().Order().ToList() switch
        {
            [] => Figures.None,
            [var only] => Show.PercentChange(only, 0),
            var all => $"{Show.PercentChange(all[0], 0)} to {Show.PercentChange(all[^1], 0)}",
        };
}
