using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>Each line's figures and the company's, as a run stored them and as other assumptions would make them.</summary>
internal static class PreviewTable
{
    public static ReportTable Of(AssumptionPreview preview)
    {
        var lines = preview.Lines.Select(line => new Row(
            line.Name,
            OfLine(line.Before, preview.Before, otherwise: "Merged"),
            OfLine(line.After, preview.After, otherwise: line.MergedInto is { } host ? $"Merged into {host}" : "Left out"),
            line.StandardError));
        var company = new Row(Headings.Company, OfTotal(preview.Before), OfTotal(preview.After), preview.StandardError);
        return TableBuilder.Of("The effect of the draft", lines.Append(company))
            .Text("Line", row => row.Name)
            .Figure("SCR before", row => row.Before.ScrEntry)
            .Figure("SCR after", row => row.After.ScrEntry)
            .Change("Change", row => row.Change)
            .Figure(Headings.RelativeChange, row => Entry.PercentChange(Figures.Share(row.Change, row.Before.Scr)))
            .Amount(Headings.MonteCarloError, row => row.Change is null or 0 ? null : row.StandardError)
            .Amount("Best estimate before", row => row.Before.BestEstimate)
            .Amount("Best estimate after", row => row.After.BestEstimate)
            .Money(row => row.Money)
            .TotalRows(row => ReferenceEquals(row, company));
    }

    private static Side OfLine(LineResult? line, TotalResult total, string otherwise)
    {
        if (line is null)
        {
            return new(Money: null, Scr: null, BestEstimate: null, otherwise);
        }

        var money = Show.Money(line.Basis.Currency, line.Basis.Unit);
        if (total.Lines.FirstOrDefault(share => share.Name == line.Name) is { IsFallback: true } charged)
        {
            return new(money, charged.Scr / charged.Conversion, charged.BestEstimate / charged.Conversion, "Standard formula");
        }

        return new(money, line.Scr, line.BestEstimate, line.Status == LineStatus.Valued ? null : Show.Words(line.Status));
    }

    // A sum that lacks a line is no figure of the company's.
    private static Side OfTotal(TotalResult total) => total.IsComplete
        ? new(Show.Money(total.Currency, total.Unit), total.Scr, total.BestEstimate, Remark: null)
        : new(Show.Money(total.Currency, total.Unit), Scr: null, BestEstimate: null, "Incomplete");

    private sealed record Side(string? Money, double? Scr, double? BestEstimate, string? Remark)
    {
        public Entry ScrEntry => Scr is null ? Entry.Text(Remark) : Entry.Amount(Scr) with { Aside = Remark };
    }

    private sealed record Row(string Name, Side Before, Side After, double? StandardError)
    {
        public string Money => IsInOneMoney ? Before.Money ?? After.Money! : $"{Before.Money} before, {After.Money} after";

        public double? Change => IsInOneMoney ? After.Scr - Before.Scr : null;

        private bool IsInOneMoney => Before.Money is null || After.Money is null || After.Money == Before.Money;
    }
}
