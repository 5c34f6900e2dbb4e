using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports;

/// <summary>One of the company's figures as a tile shows it, on a page and in the report alike.</summary>
internal sealed record HeadlineFigure(string Label, string Figure, string? Note)
{
    /// <summary>Those that head a run's page.</summary>
    public static HeadlineFigure[] OfRun(TotalResult total) =>
        [Scr(total), BestEstimate(total), Diversification(total), StandardFormula(total)];

    /// <summary>Those that head the report.</summary>
    public static HeadlineFigure[] ForBoard(TotalResult total) =>
        [Scr(total), Calibrated(total), StandardFormula(total), BestEstimate(total)];

    private static string Amount(TotalResult total, double? amount) => Show.Amount(amount, Show.Scale(total));

    private static string Money(TotalResult total) => Show.Money(total.Currency, total.Unit);

    private static HeadlineFigure Scr(TotalResult total)
    {
        var scr = total.Scr ?? total.PartialScr;
        var note = $"{Money(total)}, ±{Amount(total, total.ScrStandardError ?? 0)} simulation noise";
        var none = total.IsComplete ? "No paths were simulated" : "No line has a simulated figure";
        return new(total.IsComplete ? "SCR" : "Partial SCR, some lines only", Amount(total, scr), scr is null ? none : note);
    }

    private static HeadlineFigure BestEstimate(TotalResult total)
    {
        var share = Figures.Share(total.Scr ?? total.PartialScr, total.BestEstimate);
        return new(
            total.IsComplete ? "Best estimate" : "Those lines' best estimate",
            Amount(total, total.BestEstimate),
            share is null ? Money(total) : $"The SCR is {Show.Percent(share)} of it");
    }

    private static HeadlineFigure Diversification(TotalResult total) => new(
        "Diversification benefit",
        Amount(total, total.DiversificationBenefit),
        $"The lines alone add up to {Amount(total, total.UndiversifiedScr)}");

    private static HeadlineFigure Calibrated(TotalResult total) =>
        Beside(total, "Calibrated SCR", total.CalibratedScr, "It needs the calibrated method to value every line");

    private static HeadlineFigure StandardFormula(TotalResult total) =>
        Beside(total, "Standard formula", total.StandardFormula?.Charge, "It needs a segment and a figure for every line");

    private static HeadlineFigure Beside(TotalResult total, string label, double? figure, string whyNone)
    {
        var comparison = Figures.Share(total.Scr, figure) is { } share ? $"The SCR is {Show.Percent(share, 0)} of it" : null;
        return new(label, Amount(total, figure), figure is null ? whyNone : comparison);
    }
}
