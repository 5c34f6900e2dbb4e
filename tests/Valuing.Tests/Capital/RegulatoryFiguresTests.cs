using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Valuing.Tests.Capital.Book;

namespace ReserveRisk.Valuing.Tests.Capital;

public class RegulatoryFiguresTests
{
    private const Segment Motor = Segment.MotorVehicleLiability;

    // Method 2 on the paper's triangle, from R ChainLadder's one-year error.
    private const double PaperUsp = 0.05397533;

    [Fact]
    public void Lines_that_share_a_segment_give_the_USP_of_their_summed_triangle()
    {
        // The second line is in thousands, and has the newest six origins only.
        double?[][] Part(double share) =>
            [.. Paper.Select((row, origin) => row.Select(cell => origin < 3 ? cell : cell * share).ToArray())];
        var large = Line("large", Motor, rows: Part(0.75));
        var small = Line("small", Motor, new() { Unit = 1000 }, [.. Part(0.00025)[3..]]);

        var total = Total(new(), large, small);

        var segment = Assert.Single(total.StandardFormula!.Segments);
        Near.Equal(PaperUsp, segment.Method2.Sigma!.Value, 0, 5e-9);
        Near.Equal(3 * 0.09 * total.BestEstimate!.Value, total.StandardFormula.Charge!.Value, 1e-12);
        Near.Equal(large.Scr() + (1000 * small.Scr()), segment.ModelScr!.Value, 1e-12);
        Assert.Equal(["small"], total.Notice("not-stated-net").Cells);
        Assert.Equal(["small"], total.Notice("segment-triangle-padded").Cells);
    }

    [Fact]
    public void The_more_conservative_method_applies_unless_one_is_chosen_and_then_DIV_is_1()
    {
        var prudent = Total(new(), Line("a", Motor)).StandardFormula!.Segments[0];
        var company =
            new CompanyAssumptions().With(Motor, new() { UspMethod = UspMethod.Method2, Div = 0.2, PremiumVolume = 1e6 });
        var chosen = Total(company, Line("a", Motor)).StandardFormula!;

        Assert.Equal((UspMethod.Method1, HistorySource.ReReserved), (prudent.UspMethod, prudent.Method1Source));
        Assert.True(prudent.UspSigma == prudent.Method1.Sigma && prudent.UspSigma > PaperUsp);
        var (premium, reserve) = (0.08 * 1e6, 0.09 * Reserve);
        Near.Equal(
            [3 * 0.8 * reserve, 3 * PaperUsp * Reserve,
                3 * 0.8 * Math.Sqrt((premium * premium) + (premium * reserve) + (reserve * reserve))],
            [chosen.Charge!.Value, chosen.ChargeWithUsp!.Value, chosen.ChargeWithPremium!.Value],
            1e-7);
    }

    [Fact]
    public void A_given_history_is_summed_over_its_latest_unbroken_years_up_to_the_date()
    {
        static LineBooks Books(params int[] years) => new()
        {
            History = [.. years.Select(
                year => new BookedYear { YearEnd = new(year, 12, 31), Opening = 100, Payments = 40, Closing = year - 1945 })],
            BookedReserves = [new() { Amount = 2_500_000 }],
        };
        var partial = new CompanyAssumptions().With("a", Books(2002, 2004, 2005, 2006, 2007, 2008, 2009, 2010));
        ClosingLine[] lines = [Line("a", Motor), Line("b", Motor)];

        var total = Total(partial.With("b", Books(2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009, 2010)), lines);

        var segment = total.StandardFormula!.Segments[0];
        Assert.Equal(HistorySource.Given, segment.Method1Source);
        Assert.Equal(Enumerable.Range(0, 6).Select(n => new ReserveYear(200, 198 + (2 * n))), segment.Method1History);
        Assert.Equal(["2002", "2003"], total.Notice("usp-history-broken").Cells);
        Near.Equal(81_080.5468 / 2_500_000, segment.Qis5.Method2!.Value, 1e-8);
        Assert.Equal(["b"], Total(partial, lines).Notice("usp-history-partial").Cells);
    }

    [Fact]
    public void A_line_with_no_segment_leaves_the_companys_charge_partial()
    {
        var total = Total(new(), Line("a", Motor), Line("b"));
        Assert.Null(total.StandardFormula!.Charge);
        Near.Equal(3 * 0.09 * Reserve, total.StandardFormula.PartialCharge!.Value, 1e-8);
        Assert.Equal(["b"], total.Notice("segment-missing").Cells);
    }

    [Fact]
    public void The_curve_of_the_date_discounts_the_standard_formula_and_leaves_the_SCR_alone()
    {
        var line = Line("a", Motor);
        var total =
            Total(new() { Curves = [Flat(0.01, Date.AddMonths(-3)), Flat(0.03, Date), Flat(0.05, Date.AddMonths(3))] }, line);

        var discounted = total.TimeValue!.CashFlows.Select((amount, year) => amount / Math.Pow(1.03, year + 0.5)).Sum();
        Near.Equal([Reserve, 1_437_703.56], [total.TimeValue.CashFlows.Sum(), total.TimeValue.CashFlows[0]], 0, 0.005);
        Near.Equal([discounted, 0.27 * discounted],
            [total.TimeValue.DiscountedBestEstimate, total.StandardFormula!.Charge!.Value], 1e-12);
        Assert.Equal(line.Scr(), total.Scr);
        Assert.Empty(total.Notices);
    }

    [Fact]
    public void Future_SCRs_follow_the_one_year_error_or_the_discounted_reserve()
    {
        var line = Line("a");
        var company = new CompanyAssumptions { Curves = [Flat(0.03, Date)] };
        var byError = Total(company, line).TimeValue!;
        var byReserve = Total(company with { RiskMargin = new() { RunOff = ScrRunOff.Reserve, CostOfCapital = 0.03 } }, line)
            .TimeValue!.RiskMargin!;

        // R ChainLadder's run-off of the one-year error.
        Near.Equal([1, 52_222 / 81_081.0, 38_517 / 81_081.0],
            byError.RiskMargin!.FutureScrs.Take(3).Select(scr => scr / line.Scr()), 2e-5);
        Near.Equal(0.06 * byError.RiskMargin.FutureScrs.Select((scr, t) => scr / Math.Pow(1.03, t + 1)).Sum(),
            byError.RiskMargin.Amount, 1e-12);
        var next = (byError.DiscountedBestEstimate * 1.03) - (byError.CashFlows[0] * Math.Sqrt(1.03));
        Near.Equal(line.Scr() * next / byError.DiscountedBestEstimate, byReserve.FutureScrs[1], 1e-12);
        Near.Equal(byError.RiskMargin.ByReserve!.Value / 2, byReserve.Amount, 1e-12);
    }

    [Fact]
    public void A_stale_curve_warns_and_a_later_one_is_never_used()
    {
        Assert.Contains(
            "2009-09-30", Total(new() { Curves = [Flat(0.03, Date.AddMonths(-3))] }, Line("a")).Notice("curve-stale").Message);
        var early = Total(new() { Curves = [Flat(0.03, Date.AddMonths(3))] }, Line("a"));
        Assert.Equal((null, Severity.Warning), (early.TimeValue, early.Notice("curve-missing").Severity));
    }

    [Fact]
    public void Each_currency_is_discounted_on_its_own_curve()
    {
        var company = new CompanyAssumptions
        {
            Currency = "EUR",
            ExchangeRates = [new() { Currency = "USD", Rate = 2 }, new() { Currency = "GBP", Rate = 3 }],
            Curves = [Flat(0, Date), Flat(0.05, Date, "USD")],
        };
        var total = Total(company, Line("a", basis: new() { Currency = "GBP" }), Line("b", basis: new() { Currency = "USD" }));

        var dollars = Total(new() { Curves = [Flat(0.05, Date)] }, Line("b")).TimeValue!.DiscountedBestEstimate;
        Near.Equal([3 * Reserve, 2 * dollars], total.Lines.Select(line => line.DiscountedBestEstimate!.Value), 1e-8);
        Assert.Contains("GBP", total.Notice("curve-borrowed").Message);
    }
}
