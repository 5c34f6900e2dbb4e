using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>The company's SCR, and the lines that make it up.</summary>
internal static class CompanyTables
{
    public static ReportTable Totals(TotalResult total) => TableBuilder.OfFacts(
            total.IsComplete ? "The company" : "The lines that have a figure (not the company)",
            ("SCR", total.Scr),
            ("Partial SCR", total.PartialScr),
            ("Monte Carlo standard error", total.ScrStandardError),
            (Headings.CalibratedScr, total.CalibratedScr),
            ("Sum of the lines' SCRs", total.UndiversifiedScr),
            ("Diversification benefit", total.DiversificationBenefit),
            ("Standard formula on refused lines, within the SCR", total.FallbackScr),
            ("Expected result, from priors and link rules", total.ExpectedResult),
            ("Expected gains, added back within the SCR", Entry.Amount(total.GainAddedBack > 0 ? total.GainAddedBack : null)),
            (ReserveWords.BestEstimates(total.LacksCaseReserves), total.BestEstimate),
        ("Best estimate before scaling to booked reserves",
            total.ModelBestEstimate == total.BestEstimate ? null : total.ModelBestEstimate),
            ("SCR over best estimate", Entry.Ratio(total.Scr, total.BestEstimate)),
            ("Standard deviation of the CDR", total.Cdr?.Sd),
            ("Expected shortfall", total.ExpectedShortfall),
            ("SCR with the lines joined by their residuals", total.JointResiduals?.Scr),
            ("Standard formula", total.StandardFormula?.Charge),
            ("Standard formula, on the lines that have a segment", total.StandardFormula?.PartialCharge),
            ("Standard formula with own parameters", total.StandardFormula?.ChargeWithUsp),
            ("Discounted best estimate", total.TimeValue?.DiscountedBestEstimate),
            ("Risk margin for reserve risk", total.TimeValue?.RiskMargin?.Amount))
        .Note(total.Dependence)
        .InMoneyOf(total);

    /// <param name="lines">Those to list.</param>
    /// <param name="total">Null if there is none.</param>
    /// <param name="run">The stored run that the names lead to, if any.</param>
    public static ReportTable Lines(IEnumerable<LineResult> lines, TotalResult? total, long? run = null)
    {
        var shares = (total?.Lines ?? []).ToDictionary(share => share.Name);
        var companyMoney = Show.Money(total?.Currency, total?.Unit);
        var companyScale = total is null ? 0 : Show.Scale(total);
        double Scale(LineResult line) => Show.Money(line.Basis.Currency, line.Basis.Unit) == companyMoney
            ? Math.Max(companyScale, Show.Scale(line))
            : Show.Scale(line);
        return TableBuilder.Of("Lines", lines.Select(line => (Line: line, Share: shares.GetValueOrDefault(line.Name))))
            .Text("Line", row => row.Line.Name).Link(row => run is { } id ? new Place.Line(id, row.Line.Name) : null)
            .Money(row => LineBasis.Money(row.Line.Basis.Currency, row.Line.Basis.Unit))
            .Amount(ReserveWords.BestEstimates(total?.LacksCaseReserves == true), row => row.Line.BestEstimate)
            .Amount("SCR", row => row.Line.Scr)
            .Amount(Headings.MonteCarloError, row => row.Line.Simulation?.ScrStandardError).Detail(Media.Page | Media.Brief)
            .Amount(Headings.CalibratedScr, row => row.Line.CalibratedScr)
            .Figure(Headings.ShareOfBestEstimate, row => Entry.Ratio(row.Line.Scr, row.Line.BestEstimate)).Detail(Media.Terminal)
            .Amount("Allocated SCR", row => row.Share?.AllocatedScr / row.Share?.Conversion).Detail(Media.Terminal)
                .Explained("Its allocated SCR is its part of the company's.")
            .Amount("Standard formula", row => row.Share?.StandardFormulaCharge / row.Share?.Conversion)
                .Detail(Media.Terminal | Media.Page)
            .Figure($"Allocated SCR, in {companyMoney}", row => Entry.Amount(row.Share?.AllocatedScr, companyScale))
                .When(shares.Values.Any(share => share.Conversion != 1)).Detail()
            .Amount("Closed form", row => row.Line.ClosedForm?.Total.Prediction)
                .Detail(total?.Cdr is null ? Media.Report : Media.Report | Media.Brief)
            .Amount("Simulated", row => row.Line.Simulation?.Cdr.Sd).Detail(Media.Report | Media.Brief)
                .Explained("Closed form and simulated are standard deviations of the one-year claims development result.")
            .Text("Status", row => row.Share is { IsFallback: true }
                ? Statuses.Of(row.Line) with { Value = "refused; standard formula used" }
                : Statuses.Of(row.Line))
            .Note("Each line stands alone, in its own currency and unit.")
            .Scale(row => Scale(row.Line))
            .WithoutEmptyColumns();
    }

    public static ReportTable Allocation(TotalResult total) => TableBuilder.Of("Each line's part of the SCR", total.Lines)
        .Text("Line", line => Entry.Text(line.Name, line.IsFallback ? "standard formula" : null))
        .Amount(ReserveWords.BestEstimates(total.LacksCaseReserves), line => line.BestEstimate)
        .Amount("SCR", line => line.Scr)
        .Amount("Allocated SCR", line => line.AllocatedScr)
        .InMoneyOf(total);

    public static ReportTable Correlations(IEnumerable<LinePair> pairs) => TableBuilder.Of("Correlations between lines", pairs)
        .Text("Line", pair => pair.First)
        .Text("With", pair => pair.Second)
        .Figure("Estimated", pair => Entry.Fixed(pair.Estimated, 2))
        .Figure("Assumed", pair => Entry.Fixed(pair.Assumed, 2));

    /// <summary>In the company's currency and unit, and with the decimals of its headline figures.</summary>
    public static TableBuilder<T> InMoneyOf<T>(this TableBuilder<T> table, TotalResult total) =>
        table.In(total.Currency, total.Unit).Scale(_ => Show.Scale(total));
}
