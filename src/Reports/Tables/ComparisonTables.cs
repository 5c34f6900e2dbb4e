using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Tables;

/// <summary>Two runs side by side.</summary>
internal static class ComparisonTables
{
    public static ReportTable Inputs(RunComparison runs, bool differ) =>
        TableBuilder.Of(
                $"Inputs that {(differ ? "differ" : "are the same")}", runs.InputsInWords.Where(each => each.Differs == differ))
            .Text("Input", input => input.Label)
            .Text($"Run {runs.FirstRun}", input => input.First ?? "none")
            .Text($"Run {runs.SecondRun}", input => input.Second ?? "none");

    public static ReportTable Company(RunComparison runs, bool withChange = true) =>
        Amounts("The company", runs, runs.Total, withChange);

    public static ReportTable Lines(RunComparison runs) => Amounts("The lines", runs, runs.Lines, withChange: true);

    private static ReportTable Amounts(
        string subject, RunComparison runs, IEnumerable<ComparedFigure> figures, bool withChange) =>
        TableBuilder.Of(subject, figures)
            .Text("Line", figure => figure.Line)
            .Text("Figure", figure => figure.Label)
            .Money(figure => figure.Money)
            .Amount($"Run {runs.FirstRun}", figure => figure.First)
            .Amount($"Run {runs.SecondRun}", figure => figure.Second)
            .Figure("Change", figure => figure.Differs ? Entry.Change(figure.Change) with { IsStrong = true } : "same")
                .When(withChange)
            .Figure(Headings.RelativeChange, figure => figure.Differs ? Entry.PercentChange(figure.RelativeChange) : Entry.Blank)
                .When(withChange)
            .WithoutEmptyColumns();
}
