using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports.Tables;

/// <summary>The standard formula, the undertaking-specific parameters and the run-off behind the risk margin.</summary>
internal static class CapitalTables
{
    public static ReportTable Segments(TotalResult total, StandardFormulaResult formula)
    {
        var isWhole = formula.Charge is not null;
        return TableBuilder.Of("Standard formula for reserve risk", formula.Segments)
            .Text("Segment", each => each.Name).Total(isWhole ? Headings.Company : "These segments only")
            .Amount("Volume", each => each.Volume).Total(formula.Volume)
            .Figure("Standard σ", each => Entry.Sigma(each.StandardSigma)).Total(Entry.Sigma(formula.Sigma))
            .Amount("Charge", each => each.Charge).Total(formula.Charge ?? formula.PartialCharge)
            .Figure(Headings.UspSigma, each => Entry.Sigma(each.UspSigma))
            .Amount("Charge with USP", each => each.ChargeWithUsp).Total(formula.ChargeWithUsp)
            .Figure("Model σ", each => Entry.Sigma(each.ModelSigma)).Total(Entry.Sigma(isWhole ? formula.ModelSigma : null))
            .Amount("Model SCR", each => each.ModelScr).Total(isWhole ? total.Scr ?? total.PartialScr : null)
            .Amount("Charge with premium risk", each => each.ChargeWithPremium).Total(formula.ChargeWithPremium)
                .When(formula.ChargeWithPremium is not null).Detail()
            .Count("USP method", each => (int?)each.UspMethod + 1).Detail()
            .Figure("DIV", each => Entry.Fixed(each.Div, 2)).When(formula.Segments.Any(each => each.Div != 1)).Detail()
            .Count("Lines", each => each.Lines.Count).Detail()
            .Note($"Volumes are {(formula.IsDiscounted ? "" : "un")}discounted best estimates.")
            .InMoneyOf(total)
            .WithoutEmptyColumns();
    }

    public static ReportTable Usps(StandardFormulaResult formula)
    {
        static (string Segment, string Method, UspEstimate Usp)[] Methods(SegmentResult segment) =>
        [
            (segment.Name, segment.Method1Source == HistorySource.Given ? "1, on a given history" : "1, re-reserved",
                segment.Method1),
            (segment.Name, "2", segment.Method2),
        ];
        return TableBuilder.Of("Undertaking-specific parameters", formula.Segments.SelectMany(Methods))
            .Label("Segment", row => row.Segment)
            .Label("Method", row => row.Method)
            .Count("Years", row => row.Usp.Years)
            .Figure(Headings.OwnSigma, row => Entry.Sigma(row.Usp.OwnSigma))
            .Figure("Credibility", row => Entry.Percent(row.Usp.Credibility, 0))
            .Figure(Headings.UspSigma, row => Entry.Sigma(row.Usp.Sigma))
            .Text("Data requirements", row => row.Usp.Unmet.Count == 0
                ? Entry.Status("met", Tone.Good)
                : Entry.Status("not met", Tone.Warning, string.Join(' ', row.Usp.Unmet))).Detail()
            .Note($"{Headings.OwnSigma} is the undertaking's estimate, and {Headings.UspSigma} its blend with the standard σ.");
    }

    public static ReportTable Qis5(StandardFormulaResult formula) => TableBuilder.Of("The QIS5 estimators", formula.Segments)
        .Text("Segment", each => each.Name)
        .Figure("Method 1", each => Entry.Sigma(each.Qis5.Method1))
        .Figure("Method 2", each => Entry.Sigma(each.Qis5.Method2))
        .Figure("Method 3", each => Entry.Sigma(each.Qis5.Method3))
        .Label("1 and 2 are on", each => each.IsQis5OnBookedReserve ? "the booked reserve" : "the best estimate");

    public static ReportTable CashFlows(TotalResult total)
    {
        var (payments, scrs) = (total.TimeValue?.CashFlows ?? [], total.TimeValue?.RiskMargin?.FutureScrs);
        return TableBuilder.Of("Run-off", Enumerable.Range(0, Math.Max(payments.Count, scrs?.Count ?? 0)))
            .Count("Year", year => year + 1)
            .Amount("Expected payments", year => payments.ElementAtOrDefault(year))
            .Amount("SCR at the year's start", year => scrs?.ElementAtOrDefault(year))
            .InMoneyOf(total)
            .WithoutEmptyColumns();
    }
}
