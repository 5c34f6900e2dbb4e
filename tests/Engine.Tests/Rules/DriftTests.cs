namespace ReserveRisk.Engine.Tests.Rules;

/// <summary>An expected loss stays in the SCR, and an expected gain never lowers it.</summary>
public class DriftTests
{
    private const int Paths = 20_001;

    [Theory]
    [InlineData(4_400_000, true)]
    [InlineData(2_400_000, false)]
    public void A_prior_adds_back_its_expected_gain_in_every_year(double prior, bool isGain)
    {
        var valuation = Examples.Paper.Value(WithPrior(prior), new SimulationOptions { Count = Paths, Years = 2 });
        var simulation = valuation.Simulation!;
        var cdrs = valuation.Paths!.Cdr.ToArray();
        var gain = isGain ? cdrs.Average() : 0;

        Assert.Equal(isGain, cdrs.Average() > 0);
        Near.Equal(cdrs.Average(), simulation.ExpectedResult!.Value, 1e-9);
        Near.Equal(gain - cdrs.Order().Take(101).Average(), simulation.ExpectedShortfall, 1e-9);
        Near.Equal(valuation.PathsByYear(Method.Recursive).Select(PlainScr), simulation.ByYear.Select(year => year.Scr), 1e-9);
        Assert.Equal(simulation.ByYear[0].Scr, simulation.Scr);
    }

    [Theory]
    [InlineData(Method.Recursive)]
    [InlineData(Method.Bayesian)]
    public void So_does_a_rule_that_chooses_link_ratios(Method method)
    {
        var rule = new Assumptions { Rules = new() { DropHighest = 2 }, Tail = Examples.PaperTail.Tail };

        var valuation = Examples.Paper.Value(rule, new SimulationOptions { Count = Paths, Method = method });

        Assert.True(valuation.Simulation!.GainAddedBack > 0);
        Near.Equal(PlainScr(valuation.Paths!), valuation.Simulation.Scr, 1e-9);
    }

    [Fact]
    public void The_chain_ladder_adds_nothing_back()
    {
        var simulation = Examples.Paper.Value(paths: Paths).Simulation!;

        Assert.Equal((null, 0), (simulation.ExpectedResult, simulation.GainAddedBack));
    }

    [Fact]
    public void One_lines_gain_does_not_offset_anothers_loss_in_the_total_or_its_allocation()
    {
        Valuation Line(string name, double prior) =>
            Examples.Paper.Value(WithPrior(prior), new SimulationOptions { Count = Paths, Line = name });
        var (gaining, losing) = (Line("gaining", 4_400_000), Line("losing", 2_400_000));
        PortfolioLine[] lines =
        [
            PortfolioLine.Of("gaining", gaining, Segment.OtherMotor) with { Conversion = 2 },
            PortfolioLine.Of("losing", losing, Segment.OtherMotor),
        ];

        var dependence = new Dependence { Correlation = 0.25 };
        var total = Portfolio.Of(lines, dependence, new() { Count = Paths }, TestContext.Current.CancellationToken).OrThrow();

        var gain = 2 * gaining.Paths!.Cdr.ToArray().Average();
        Near.Equal(gain - total.Paths.Cdr.ToArray().Order().ElementAt(100), total.Summary.Scr, 1e-9);
        Near.Equal(total.Summary.Scr, total.Allocation.Values.Sum(), 1e-9);
        Near.Equal(total.Summary.Scr, total.SharedSegments[Segment.OtherMotor].Scr, 1e-9);
        Assert.InRange(total.Allocation["gaining"], gaining.Simulation!.Scr, 2 * gaining.Simulation.Scr);
    }

    private static Assumptions WithPrior(double prior) =>
        new() { BornhuetterFerguson = new(new Dictionary<string, double> { [Examples.Paper.Origins[^1]] = prior }) };

    // Of 20,001 paths, the 0.5% quantile is the 101st.
    private static double PlainScr(SimulatedPaths paths)
    {
        var cdrs = paths.Cdr.ToArray();
        return Math.Max(0, cdrs.Average()) - cdrs.Order().ElementAt(100);
    }
}
