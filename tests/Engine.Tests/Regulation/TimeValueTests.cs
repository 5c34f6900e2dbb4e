namespace ReserveRisk.Engine.Tests.Regulation;

public class TimeValueTests
{
    private static readonly SpotCurve Flat = new(new SpotRate(1, 0.03));

    // England's reproduction of England, Verrall and Wüthrich (2019), on Taylor and Ashe's triangle.
    [Fact]
    public void The_published_discounted_reserve_and_risk_margin_are_met_to_the_unit()
    {
        var flows = CashFlows.Of(Examples.Shared("GenIns").Value());
        var scrs = flows.Select((_, year) => 4_826_390 * Flat.PresentValue(flows, year) / Flat.PresentValue(flows));

        Near.Equal(17_381_602, Flat.PresentValue(flows), 0, 0.5);
        Near.Equal(811_153, RiskMarginRegime.At(new(2026, 12, 31)).Margin(scrs, Flat), 0, 0.5);
    }

    [Theory]
    [InlineData("2027-01-29", Jurisdiction.Eu, 0.06, 1)]
    [InlineData("2027-01-30", Jurisdiction.Eu, 0.0475, 0.96)]
    [InlineData("2023-12-30", Jurisdiction.Uk, 0.06, 1)]
    [InlineData("2023-12-31", Jurisdiction.Uk, 0.04, 1)]
    [InlineData("2027-06-30", Jurisdiction.Uk, 0.04, 1)]
    public void The_regime_is_that_of_the_date(string date, Jurisdiction jurisdiction, double cost, double lambda) => Near.Equal(
        cost * Enumerable.Range(0, 30).Sum(t => Math.Max(Math.Pow(lambda, t), 0.5) * 100 / Math.Pow(1.03, t + 1)),
        RiskMarginRegime.At(DateOnly.ParseExact(date, "yyyy-MM-dd"), jurisdiction).Margin(Enumerable.Repeat(100.0, 30), Flat),
        1e-13);

    [Fact]
    public void A_curve_passes_through_its_points_with_constant_forward_rates_between()
    {
        var curve = new SpotCurve(new(5, 0.04), new(1, -0.005), new(3, 0.02));
        double[] years = [0, 0.5, 1, 3, 4, 5, 20];
        double[] expected =
            [1, Math.Pow(0.995, -0.5), 1 / 0.995, Math.Pow(1.02, -3), Math.Sqrt(Math.Pow(1.02, -3) * Math.Pow(1.04, -5)),
                Math.Pow(1.04, -5), Math.Pow(1.04, -20)];
        Near.Equal(expected, years.Select(curve.DiscountFactor), 1e-14);
    }

    [Fact]
    public void The_tail_is_paid_over_its_years_from_each_origins_last_age()
    {
        // The ultimates before the tail are 300 each, and the tail adds 15 a year for two years. The oldest has had one.
        var valuation =
            Examples.Of("100 200 300", "100 200 300", "100 200", "100").Value(new() { Tail = new GivenTail(1.1, 0, 2) });
        Near.Equal([30 + 100 + 100, 15 + 15 + 100, 15 + 15, 15], CashFlows.Of(valuation), 1e-12);
    }

    [Fact]
    public void Cash_flows_add_up_to_the_best_estimate_and_start_with_next_years_payments() => Examples.Random.Holds(triangle =>
    {
        var runOff = triangle.Origins.Count > 6 ? triangle.Rows(..^2) : triangle;
        foreach (var valuation in new[] { triangle.Value(new() { NewestOriginShare = 0.75 }), runOff.Value() })
        {
            Near.Equal(valuation.BestEstimate, CashFlows.Of(valuation).Sum(), 1e-10);
            Near.Equal(valuation.ExpectedPayments, CashFlows.Of(valuation)[0], 1e-10);
        }

        var tailed =
            triangle.Map((_, _, cell) => cell, new PriorClaims("prior", 500)).Value(new() { Tail = new GivenTail(1.2, 0.1, 7) });
        Near.Equal(tailed.BestEstimate, CashFlows.Of(tailed).Sum(), 1e-10);
    });
}
