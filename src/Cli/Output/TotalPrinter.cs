using ReserveRisk.Reports;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints the company's figures, but for what the headline or the result of its only line has said.</summary>
internal static class TotalPrinter
{
    // With more lines or pairs than this, they are left to the JSON.
    private const int MostRows = 30;

    public static void Print(RunReport report)
    {
        if (report.Total is not { } total)
        {
            return;
        }

        string Amount(double? amount) => Figures.Amount(amount, Show.Scale(total));
        var isItsLine = report.Lines.Count == 1 && total.Lines is [] or [{ IsFallback: false, Conversion: 1 }];
        if (!isItsLine)
        {
            PrintDiversification(total, Amount);
            ViewTables.OfCompany(total)?.Print();
            ViewTables.ByLine(total.Lines.Count <= MostRows ? report.Lines : [])?.Print();
        }

        if (CalibratedGap.InWords(total) is { } gap)
        {
            Terminal.Line(gap);
        }

        if (total.JointResiduals is { } joint)
        {
            PrintJoint(joint, Amount);
        }

        if (total.StandardFormula is { } formula)
        {
            CapitalTables.Segments(total, formula).Print();
            if (formula.ChargeWithPremium is not null)
            {
                Terminal.Line($"With premium risk, the standard formula gives {Amount(formula.ChargeWithPremium)}.");
            }

            CapitalTables.Usps(formula).Print();
            CapitalTables.Qis5(formula).Print();
        }

        if (total.TimeValue is { } timeValue)
        {
            PrintTimeValue(total, timeValue, Amount);
        }

        foreach (var table in StressTables.Of(total, isBrief: true))
        {
            table.Print();
        }

        Terminal.Notices(total.Notices.Where(notice => !isItsLine || notice.Code != "total-incomplete"));
    }

    private static void PrintDiversification(TotalResult total, Func<double?, string> amount)
    {
        if (total.Dependence is not null)
        {
            Terminal.Line();
            Terminal.Line($"{total.Dependence}.");
            Terminal.Line($"Undiversified {amount(total.UndiversifiedScr)}; "
                + $"diversification benefit {amount(total.DiversificationBenefit)}.");
        }

        if (total.Lines.Count is > 1 and <= MostRows && total.DiversificationBenefit is not null)
        {
            CompanyTables.Allocation(total).Print();
        }
    }

    private static void PrintJoint(JointResidualResult joint, Func<double?, string> amount)
    {
        Terminal.Line($"Challenger, with residuals resampled jointly from {joint.CommonCells} common cells: "
            + $"SCR {amount(joint.Scr)} ± {amount(joint.ScrStandardError)}");
        if (joint.Pairs.Count <= MostRows)
        {
            CompanyTables.Correlations(joint.Pairs).Print();
        }
    }

    private static void PrintTimeValue(TotalResult total, TimeValueResult timeValue, Func<double?, string> amount)
    {
        var date = timeValue.CurveDate is { } day ? $" of {day:yyyy-MM-dd}" : "";
        var margin = timeValue.RiskMargin;
        Terminal.Line();
        Terminal.Line($"On the spot curve{date}, the best estimate of {amount(total.BestEstimate)} "
            + $"is worth {amount(timeValue.DiscountedBestEstimate)}.");
        if (timeValue.CurveSource is { } source)
        {
            Terminal.Line($"The curve is from {source}.");
        }

        CapitalTables.CashFlows(total).Print();
        if (margin is null)
        {
            Terminal.Line("There is no risk margin without a total SCR.");
            return;
        }

        Terminal.Line($"Risk margin for reserve risk {amount(margin.Amount)} ({margin.Regime.Name}; "
            + $"cost of capital {Figures.Percent(margin.Regime.CostOfCapital, 2)}).");
        Terminal.Line($"It is {amount(margin.ByOneYearError)} if the SCR runs off with the one-year error, "
            + $"and {amount(margin.ByReserve)} with the reserve.");
    }
}
