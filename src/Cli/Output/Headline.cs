using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli.Output;

/// <summary>The answer, with which the output of <c>calc</c>, <c>run</c> and <c>show</c> begins.</summary>
internal static class Headline
{
    public static IEnumerable<string> Of(RunReport report)
    {
        var total = report.Total ?? new();
        var isOneLine = report.Lines.Count == 1 && total.Lines.Count <= 1;
        string?[] sentences =
        [
            Scr(total, isOneLine ? "SCR" : "Total SCR"),
            report is StoredReport run ? Standing(run) : null,
            Beside(total, isOneLine),
            Drift.InWords(total),
        ];
        return sentences.OfType<string>().SelectMany(Prose.Wrapped);
    }

    /// <summary>The company's other figures, for output that leaves their tables out.</summary>
    public static IEnumerable<string> Further(TotalResult total, bool withViews)
    {
        var views = new[]
        {
            ("Discounted SCR", total.Discounted?.Scr),
            ("SCR net of the treaties", total.Net?.Scr),
            ("Net and discounted", total.NetDiscounted?.Scr),
        };
        var figures = Listed(total,
        [
            .. withViews ? views : [],
            ("Discounted best estimate", total.TimeValue?.DiscountedBestEstimate),
            ("Risk margin", total.TimeValue?.RiskMargin?.Amount),
        ]);
        return figures is null ? [] : Prose.Wrapped(figures);
    }

    private static string Scr(TotalResult total, string name)
    {
        string Amount(double? amount) => Figures.Amount(amount, Show.Scale(total));
        var error = total.ScrStandardError is { } noise ? $" ± {Amount(noise)} (Monte Carlo standard error)" : "";
        if (total.Scr is not null)
        {
            return $"{name} {Amount(total.Scr)}{error}{InMoney(total)}.";
        }

        if (total.PartialScr is not null)
        {
            return $"No total SCR. The lines that have a figure come to {Amount(total.PartialScr)}{error}{InMoney(total)}.";
        }

        return total.IsComplete ? "No total SCR, as nothing was simulated." : "No total SCR.";
    }

    private static string Standing(StoredReport run)
    {
        var standing = $"Run {run.Id} at {run.ValuationDate:O}: {ResultJson.Name(run.Status)}, {ResultJson.Name(run.Standing)}.";
        if (run.Bridge is { FromDate: { } before, Total: { } movement } && run.Total is { } total)
        {
            return $"{standing} The SCR has moved by {Figures.Change(movement.Change, Show.Scale(total))} since {before:O}.";
        }

        return $"{standing} {run.Reason}".TrimEnd();
    }

    private static string? Beside(TotalResult total, bool isOneLine)
    {
        var figures = Listed(total,
        [
            (ReserveWords.BestEstimates(total.LacksCaseReserves), total.BestEstimate),
            ("Calibrated SCR", total.CalibratedScr),
            ("Standard formula", total.StandardFormula?.Charge),
            ("Diversification benefit", isOneLine ? null : total.DiversificationBenefit),
        ]);
        if (figures is null)
        {
            return null;
        }

        var scope = total.IsComplete ? "" : "Part of the company: ";
        var isMoneyStated = total.Scr is not null || total.PartialScr is not null;
        return isMoneyStated ? $"{scope}{figures}" : $"{scope}{figures.TrimEnd('.')}{InMoney(total)}.";
    }

    private static string? Listed(TotalResult total, IEnumerable<(string Name, double? Amount)> figures)
    {
        var known = figures.Where(figure => figure.Amount is not null)
            .Select(figure => $"{figure.Name} {Figures.Amount(figure.Amount, Show.Scale(total))}.").ToList();
        return known.Count == 0 ? null : string.Join(' ', known);
    }

    private static string InMoney(TotalResult total) =>
        LineBasis.Money(total.Currency, total.Unit) is { Length: > 0 } money ? $", in {money}" : "";
}
