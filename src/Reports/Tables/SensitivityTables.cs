using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>How far an SCR rests on its paths and on single judgements.</summary>
internal static class SensitivityTables
{
    // A page is about the company or about one line, so it needs no column to say which.
    public static ReportTable Cases(params IEnumerable<Sensitivity> sensitivities) =>
        TableBuilder.Of("Sensitivity of the SCR", sensitivities.SelectMany(EachCase))
            .Text("Line", row => row.Of.Name ?? Headings.Company).Detail(Media.Page)
            .Text("With", row => row.Case.Label)
            .Amount("SCR", row => row.Case.Scr)
            .Change("Change", row => row.Case.Change)
            .Figure(Headings.RelativeChange, row => Entry.PercentChange(Figures.Share(row.Case.Change, row.Of.Scr)))
            .Amount(Headings.MonteCarloError, row => row.Case.StandardError)
            .Text("Remark", row => row.Case.Scr is null
                ? Entry.Text("cannot be valued") with { Details = string.Join('\n', row.Case.Notices.Select(why => why.Message)) }
                : Entry.Blank)
            .Note("One thing is changed at a time, on the same random numbers. Each line is in its own currency and unit.")
            .WithoutEmptyColumns();

    public static ReportTable Convergence(ScrConvergence convergence, double? scale = null) =>
        Convergence(convergence.Lines.Prepend(new(Headings.Company, convergence.Total))
            .SelectMany(line => line.Value.Select(point => (line.Key, point))), scale);

    public static ReportTable Convergence(IEnumerable<(string Line, ConvergencePoint Point)> points, double? scale = null) =>
        TableBuilder.Of("The SCR as the paths grow", points)
            .Text("Line", row => row.Line).Detail(Media.Page)
            .Count("Paths", row => row.Point.Paths)
            .Amount("SCR", row => row.Point.Scr)
            .Amount(Headings.MonteCarloError, row => row.Point.StandardError)
            .Scale(_ => scale);

    private static IEnumerable<(Sensitivity Of, WhatIf Case)> EachCase(Sensitivity sensitivity) =>
        sensitivity.Cases.Select(each => (sensitivity, each));
}
