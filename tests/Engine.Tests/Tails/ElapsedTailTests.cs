namespace ReserveRisk.Engine.Tests.Tails;

/// <summary>An origin that is k years past the last age carries (T − T_k)/(T − 1) of the tail.</summary>
public class ElapsedTailTests
{
    private static readonly Assumptions Given = new() { Tail = new GivenTail(1.2, 0.05, 4) };

    // Three origins are past the last age, by three years, two and one, and each has paid 1,000.
    private static readonly Triangle Trapezoid = Examples.Of(
        "500 820 950 1000", "480 800 960 1000", "510 790 940 1000", "520 830 955 1000", "490 810 945", "505 805", "495");

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    // From an independent implementation.
    [Fact]
    public void The_trapezoid_of_Merz_and_Wuethrich_has_its_reference_values()
    {
        var valuation = Examples.Shared("MW2014_trapezoid_17x10").Value(new() { Tail = new FittedTail { Years = 7 } });

        Near.Equal(20_936.83, valuation.BestEstimate, 0, 0.005);
        Near.Equal(2_016.57, valuation.ClosedForm.Total.Prediction, 0, 0.005);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_charges_only_the_years_of_a_given_tail_that_are_left(Method method)
    {
        var valuation = Trapezoid.Value(Given, new SimulationOptions { Count = 20_000, Method = method });

        Near.Equal([50, 100, 150, 200], valuation.Reserves.Take(4).Select(origin => origin.Reserve), 1e-12);
        Near.Equal([12.5, 25, 37.5, 50], valuation.ClosedForm.ByOrigin.Take(4).Select(errors => errors.Prediction), 1e-12);
        Near.Equal([12.5, 25, 37.5, 50], valuation.Simulation!.ByOrigin.Take(4).Select(cdr => cdr.Sd), 0.02);
    }

    [Fact]
    public void Nothing_is_charged_past_the_ultimate_age_and_a_missing_last_cell_does_not_matter_there()
    {
        var valuation = Trapezoid.With(0, 3, null).Value(new() { Tail = new FittedTail { UltimateAge = 6 } });

        Assert.Equal([false, false, true, true], valuation.Reserves.Take(4).Select(origin => origin.Reserve > 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.6)]
    public void Later_years_pay_the_cash_flows_and_leave_no_reserve(double share)
    {
        var withPrior = Trapezoid.Map((_, _, amount) => amount, new PriorClaims("older", 400));
        var assumptions = new Assumptions { Tail = new GivenTail(1.2, 0.05, 6), NewestOriginShare = share };
        var valuation = withPrior.Value(assumptions, new SimulationOptions { Count = 20_000, Years = 9 });
        var flows = CashFlows.Of(valuation);
        var paid = valuation.Simulation!.ByYear.Select(year => year.Payments.Mean).ToList();

        // The paths keep the first year's instalments in the reserve, and make them up in the second.
        Near.Equal([flows[0] + flows[1], .. flows.Skip(2)], [paid[0] + paid[1], .. paid.Skip(2)], 0.01);
        Assert.All(valuation.PathsByYear(Method.Recursive)[^1].BestEstimateNext.ToArray(), left => Near.Equal(0, left, 0, 1e-8));
    }

    [Fact]
    public void Older_claims_keep_their_age_when_empty_origins_are_dropped()
    {
        var withEmptyYear = Trapezoid.Map((origin, _, amount) => origin == 0 ? 0 : amount, new PriorClaims("older", 1000));

        var valuation = withEmptyYear.Value(new() { Tail = new GivenTail(1.2, 0, 5) });

        Near.Equal(200.0 / 5, valuation.Reserves[0].Reserve, 1e-12);
        Near.Equal(valuation.BestEstimate, CashFlows.Of(valuation).Sum(), 1e-12);
    }

    [Fact]
    public void The_back_test_sets_payments_past_the_last_age_against_that_years_instalment()
    {
        var valuation = Trapezoid.Value(Given);
        var amounts = AsExpected(valuation);
        Near.Equal(0, valuation.Rereserve(amounts).OrThrow().Cdr, 0, 1e-9);

        amounts["2"] = 1000 + 50;
        amounts["4"] = 1000 + 350;
        var year = valuation.Rereserve(amounts).OrThrow();

        Near.Equal([0, 0, 0, -300, 0, 0, 0], year.CdrByOrigin, 0, 1e-9);
        Near.Equal([-300, 0, 0], [year.FromPayments, year.FromRereserving, year.PaymentsPastLastAge], 0, 1e-9);
    }

    [Fact]
    public void With_no_tail_they_are_reported_beside_the_result()
    {
        var valuation = Trapezoid.Value();
        var amounts = AsExpected(valuation);
        amounts["4"] = 1000 + 350;

        var year = valuation.Rereserve(amounts).OrThrow();

        Near.Equal([0, 350], [year.Cdr, year.PaymentsPastLastAge], 0, 1e-9);
    }

    private static Dictionary<string, double> AsExpected(Valuation valuation) => valuation.Reserves.Index().Skip(4)
        .ToDictionary(each => each.Item.Origin, each => each.Item.Paid * valuation.Factors[Trapezoid.LatestAge(each.Index)]);
}
