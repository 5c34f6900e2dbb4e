using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Development;

public class ScalingTests
{
    private const double Booked = 3e6;

    private static readonly SimulationOptions Few =
        new() { Count = 200, Years = 3, Bayesian = new() { WarmUp = 200, Iterations = 2000 } };

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    // Merz and Wüthrich's reserve of 2,237,826.11, and the paper's error of 81,080.6106.
    [Fact]
    public void Multiplying_keeps_the_coefficient_of_variation_and_adding_keeps_the_error()
    {
        var multiplied = Examples.Paper.Value(new() { Booked = new(Booked, Scaling.Multiplicative) }, paths: 50_000);
        var added = Examples.Paper.Value(new() { Booked = new(Booked, Scaling.Additive) });

        Near.Equal(81_080.6106 / 2_237_826.11, multiplied.ClosedForm.Total.Prediction / Booked, 1e-8);
        Near.Equal(81_080.6106, added.ClosedForm.Total.Prediction, 0, 5e-5);
        Assert.InRange(multiplied.Simulation!.SelfCheck!.Gap, -4, 4);
        Assert.All([multiplied, added], valuation =>
        {
            Assert.Equal(Booked, valuation.BestEstimate);
            Near.Equal(2_237_826.11, valuation.ModelBestEstimate, 0, 0.005);
            Near.Equal(Booked, valuation.Reserves.Sum(origin => origin.Reserve), 1e-12);
            Near.Equal(Booked, CashFlows.Of(valuation).Sum(), 1e-12);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Multiplying_gives_what_a_larger_triangle_gives_and_adding_moves_only_the_reserves(Method method)
    {
        var options = Few with { Method = method };
        var model = Examples.Paper.Value(Examples.PaperTail, options);
        var (ratio, gap) = (Booked / model.BestEstimate, Booked - model.BestEstimate);

        var multiplied = Examples.Paper.Value(Examples.PaperTail with { Booked = new(Booked, Scaling.Multiplicative) }, options);
        var added = Examples.Paper.Value(Examples.PaperTail with { Booked = new(Booked, Scaling.Additive) }, options);

        var larger = Examples.Paper.Map((_, _, amount) => ratio * amount).Value(Examples.PaperTail);
        Near.Equal(larger.ClosedForm.RunOff, multiplied.ClosedForm.RunOff, 1e-9);
        Near.Equal(larger.ClosedForm.LogNormalScr!.Value, multiplied.ClosedForm.LogNormalScr!.Value, 1e-9);
        Near.Equal(larger.ExpectedPayments, multiplied.ExpectedPayments, 1e-9);
        Near.Equal(larger.Reserves.Select(each => each.Reserve), multiplied.Reserves.Select(each => each.Reserve), 1e-9);
        Near.Equal(model.Simulation!.ByOrigin.Select(x => ratio * x.Sd), multiplied.Simulation!.ByOrigin.Select(x => x.Sd), 1e-9);
        Assert.All(model.PathsByYear(method), (year, index) =>
        {
            var (times, plus) = (multiplied.PathsByYear(method)[index], added.PathsByYear(method)[index]);
            Near.Equal(year.Cdr.ToArray().Select(cdr => ratio * cdr), times.Cdr.ToArray(), 1e-12);
            Near.Equal(year.BestEstimateNext.ToArray().Select(next => ratio * next), times.BestEstimateNext.ToArray(), 0, 1e-6);
            Assert.Equal(year.Cdr.ToArray(), plus.Cdr.ToArray());
            Near.Equal(year.BestEstimateNext.ToArray().Select(next => next + gap), plus.BestEstimateNext.ToArray(), 0, 1e-6);
        });
    }

    [Theory]
    [InlineData(Scaling.Multiplicative)]
    [InlineData(Scaling.Additive)]
    public void The_back_test_of_a_paths_diagonal_gives_that_paths_three_figures(Scaling scaling)
    {
        var valuation = Examples.Paper.Value(new() { Booked = new(Booked, scaling) }, paths: 1);

        var year = valuation.Rereserve(new PlainActuary(Examples.Paper, new()).Diagonal(path: 0)).OrThrow();

        var paths = valuation.Paths!;
        double[] expected = [paths.Cdr.Span[0], paths.Payments.Span[0], paths.BestEstimateNext.Span[0]];
        Near.Equal(expected, [year.Cdr, year.Payments, year.BestEstimateNext], 0, 1e-6);
    }

    [Fact]
    public void A_reserve_that_is_not_above_zero_can_be_moved_but_not_multiplied()
    {
        var falling = Examples.Of("100 90 85", "110 100 92", "120 105", "130");

        var multiplied = falling.Try(new() { Booked = new(10, Scaling.Multiplicative) });
        var toNothing = Examples.Paper.Try(new() { Booked = new(0, Scaling.Multiplicative) });
        var added = falling.Value(new() { Booked = new(10, Scaling.Additive) });

        Assert.All([multiplied, toNothing], outcome => Assert.Equal("scaling-impossible", outcome.Notices[^1].Code));
        Near.Equal(10, added.Reserves.Sum(origin => origin.Reserve), 1e-12);
        Examples.Paper.Try(new() { Booked = new(1e6, Scaling.Additive) }).Notice("booked-below-payments");
        Assert.Throws<ArgumentException>(() => Examples.Paper.Try(new() { Booked = new(double.NaN, Scaling.Additive) }));
    }
}
