using CsCheck;
using ReserveRisk.Engine.Tests.Views;

namespace ReserveRisk.Engine.Tests.Stresses;

public class StressTests
{
    private const int Paths = 16;

    private static readonly GivenTail LongTail = new(1.1, 0.02, 3);
    private static readonly ExtraInflation ThreeYears = new(0.05, 3);

    private static readonly Dictionary<string, Func<Triangle, Assumptions>> Cases = new()
    {
        ["the chain ladder"] = _ => new(),
        ["a fitted tail"] = _ => new() { Tail = new FittedTail { Years = 5 } },
        ["a part year"] = _ => new() { NewestOriginShare = 0.75 },
        ["priors"] = t => new() { BornhuetterFerguson = Priors(t) },
        ["a given tail"] = _ => new() { Tail = LongTail },
        ["a part year and a tail"] = _ => new() { NewestOriginShare = 0.75, Tail = LongTail },
        ["priors and a tail"] = t => new() { BornhuetterFerguson = Priors(t), Tail = LongTail },
        ["priors and a part year"] = t => new() { BornhuetterFerguson = Priors(t), NewestOriginShare = 0.75 },
        ["all at once"] = t => new() { NewestOriginShare = 0.75, Tail = LongTail, BornhuetterFerguson = Priors(t) },
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_path_agrees_with_inflating_each_payment(string name) =>
        Examples.Random.Where(triangle => triangle.Ages.Count > 5).Holds(count: 4, property: triangle =>
        {
            var assumptions = Cases[name](triangle);
            var stressed = Apply(new() { Inflation = ThreeYears }, triangle.Value(assumptions, Paths));

            // The plain version multiplies each year's payments by a curve's factor, so this one's factors are the price levels.
            var levels = Enumerable.Range(0, 40).Select(year =>
                new SpotRate(year + 0.5, Math.Pow(PriceLevel(0.05, 3, year), -1 / (year + 0.5)) - 1));
            var (plain, terms) = (new PlainViews(triangle, assumptions), new ViewTerms { Curve = new([.. levels]) });
            for (var path = 0; path < Paths; path++)
            {
                var expected = plain.Path(path, terms, ViewKind.Discounted);
                Near.Equal(
                    [expected.BestEstimate, expected.Cdr, expected.Payments],
                    [stressed.BestEstimate, stressed.Paths!.Cdr.Span[path], stressed.Paths.Payments.Span[path]],
                    0,
                    1e-10 * expected.BestEstimate);
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_path_agrees_with_the_plain_one_on_a_moved_factor(string name) =>
        Examples.Random.Where(triangle => triangle.Ages.Count > 5).Holds(count: 2, property: triangle =>
        {
            var assumptions = Cases[name](triangle);
            var line = triangle.Value(assumptions, Paths);
            var stressed = Apply(new() { FactorChanges = new Dictionary<int, double> { [2] = 0.05 } }, line);

            var plain = new PlainViews(triangle, assumptions with
            {
                SelectedFactors = [new(triangle.Ages[1], triangle.Ages[2], line.Factors[1] + 0.05)],
                Tail = assumptions.Tail is null ? null : GivenTail.Like(line.Tail),
            });
            var expected = Enumerable.Range(0, Paths).Select(path => plain.Path(path, new(), ViewKind.Net)).ToList();
            Near.Equal(expected[0].BestEstimate, stressed.BestEstimate, 1e-10);
            Near.Equal(expected.Select(year => year.Cdr), stressed.Paths!.Cdr.ToArray(), 0, 1e-10 * line.BestEstimate);
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stress_of_nothing_changes_no_path(string name)
    {
        var line = Examples.Paper.Value(Cases[name](Examples.Paper), 2000);

        var stressed = Apply(new() { Inflation = new(0), FactorChanges = new Dictionary<int, double> { [2] = 0 } }, line);

        Near.Equal(line.BestEstimate, stressed.BestEstimate, 1e-12);
        Near.Equal(line.Paths!.Cdr.ToArray(), stressed.Paths!.Cdr.ToArray(), 0, 1e-6);
        Near.Equal(line.Simulation!.Scr, stressed.Simulation!.Scr, 1e-10);
    }

    [Fact]
    public void A_moved_factor_and_tail_give_the_reserve_of_the_moved_pattern_and_the_tail_is_not_fitted_again()
    {
        var line = Examples.Paper.Value(Examples.PaperTail, 2000);
        double[] factors = [line.Factors[0] + 0.05, .. line.Factors.Skip(1)];
        var expected = line.Reserves.Reverse().Select((origin, age) =>
            origin.Paid * (factors[age..].Aggregate(line.Tail.Factor + 0.01, (product, factor) => product * factor) - 1));

        var stressed = Apply(new() { FactorChanges = new Dictionary<int, double> { [1] = 0.05 }, TailChange = 0.01 }, line);

        Near.Equal(expected.Sum(), stressed.BestEstimate, 1e-12);
        Near.Equal(line.Tail.Variance, stressed.BeforeInflation.Tail.Variance, 1e-12);
        Near.Equal(line.Tail.SharesPaid(), stressed.BeforeInflation.Tail.SharesPaid(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_moved_tail_gives_the_paths_of_a_line_that_was_given_that_tail(string name)
    {
        var assumptions = Cases[name](Examples.Paper) with { Tail = LongTail };
        var expected = Examples.Paper.Value(assumptions with { Tail = LongTail with { Mean = 1.13 } }, 500);

        var stressed = Apply(new() { TailChange = 0.03 }, Examples.Paper.Value(assumptions, 500));

        Near.Equal(expected.BestEstimate, stressed.BestEstimate, 1e-12);
        Near.Equal(expected.Paths!.Cdr.ToArray(), stressed.Paths!.Cdr.ToArray(), 0, 1e-6);
    }

    [Theory]
    [InlineData(Scaling.Multiplicative)]
    [InlineData(Scaling.Additive)]
    public void Scaling_to_the_booked_reserve_does_not_undo_a_stress(Scaling scaling)
    {
        const double Booked = 3_000_000;
        var model = Examples.Paper.Value(Examples.PaperTail, 2000);
        var line = Examples.Paper.Value(Examples.PaperTail with { Booked = new(Booked, scaling) }, 2000);
        var ratio = scaling == Scaling.Multiplicative ? Booked / model.BestEstimate : 1;
        var stress = new Stress { TailChange = 0.01 };

        var (plain, scaled) = (Apply(stress, model), Apply(stress, line));

        Near.Equal(Booked + (ratio * (plain.BestEstimate - model.BestEstimate)), scaled.BestEstimate, 1e-12);
        Near.Equal(ratio * plain.Simulation!.Scr, scaled.Simulation!.Scr, 1e-10);
        AssertUsesUpTheScr(line);
        AssertOriginsAddUp(LossScenario.Of("a", line, Cancellation).OrThrow());
    }

    [Theory]
    [InlineData(9, 0.01, "only 8 factors")]
    [InlineData(1, -2, "must be above 0")]
    public void A_factor_that_cannot_be_moved_is_refused(int place, double change, string cause)
    {
        var stress = new Stress { FactorChanges = new Dictionary<int, double> { [place] = change } };

        Assert.Contains(cause, stress.ApplyTo(Examples.Paper.Value(), Cancellation).Notice("stress-impossible").Message);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_reverse_rate_adds_the_SCR_to_the_best_estimate(string name) =>
        AssertUsesUpTheScr(Examples.Paper.Value(Cases[name](Examples.Paper), 2000));

    [Fact]
    public void The_reverse_rate_of_one_payment_is_known_and_none_is_made_up()
    {
        Near.Equal(Math.Pow(1.1, 1 / 2.5) - 1, ExtraInflation.Costing(10, [0, 0, 100])!.Rate, 1e-12);
        Near.Equal(0.1, ExtraInflation.Costing(10, [0, 0, 100], years: 1)!.Rate, 1e-12);
        Assert.Null(ExtraInflation.Costing(50, [100]));
        Assert.Null(ExtraInflation.Costing(0, [100]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_scenarios_parts_add_up_to_the_loss_at_the_SCR(string name)
    {
        var line = Examples.Paper.Value(Cases[name](Examples.Paper), 3000);

        var scenario = LossScenario.Of("a", line, Cancellation).OrThrow();

        Near.Equal(line.Simulation!.Scr - line.Simulation.GainAddedBack, scenario.Loss, 1e-12);
        AssertOriginsAddUp(scenario);
    }

    // For normal parts, each one's mean given the sum is its share of the sum's variance. The oldest origin's CDR is C·(T − T′),
    // and the tail T′ moves the whole ultimate U, so that covariance is C·U·σ²/T.
    [Fact]
    public void The_oldest_origins_part_is_its_share_of_the_variance()
    {
        var line = Examples.Paper.Value(new() { Tail = new GivenTail(1.05, 0.003, 2) }, 200_000);
        var covariance = line.Reserves[0].Paid * line.Reserves.Sum(origin => origin.Ultimate) * line.Tail.Variance / 1.05;

        var scenario = LossScenario.Of("a", line, Cancellation).OrThrow();

        // The mean of 1,000 paths errs by about 1%.
        var share = scenario.Lines[0].Origins[0].Loss / scenario.Loss;
        Near.Equal(covariance / Math.Pow(line.ClosedForm.Total.Exact, 2), share, 0.04);
    }

    // Independent normal lines share the loss as their variances do: here as 1 to 4.
    [Fact]
    public void A_totals_scenario_follows_each_line_back_to_its_own_paths()
    {
        var options = new SimulationOptions { Count = 100_000 };
        var lines = "a b".Split(' ')
            .ToDictionary(name => name, name => Examples.Paper.Value(null, options with { Line = name }));
        PortfolioLine[] members = [new("a", () => lines["a"].Paths!), new("b", () => lines["b"].Paths!) { Conversion = 2 }];
        var portfolio = Portfolio.Of(members, new Dependence { Correlation = 0 }, options, Cancellation).OrThrow();

        var scenario = LossScenario.OfTotal(portfolio, name => lines[name], Cancellation).OrThrow();

        Near.Equal(portfolio.Summary.Scr, scenario.Loss, 1e-12);
        Near.Equal([0.2, 0.8], scenario.Lines.Select(line => line.Loss / scenario.Loss), 0, 0.025);
        AssertOriginsAddUp(scenario);
    }

    private static double PriceLevel(double rate, double years, int year) => Math.Pow(1 + rate, Math.Min(year + 0.5, years));

    private static StressedLine Apply(Stress stress, Valuation line) => stress.ApplyTo(line, Cancellation).OrThrow();

    private static BornhuetterFerguson Priors(Triangle triangle) =>
        new(triangle.Value().Reserves.TakeLast(3).ToDictionary(origin => origin.Origin, origin => 1.1 * origin.Ultimate));

    private static void AssertUsesUpTheScr(Valuation line)
    {
        var (scr, flows) = (line.Simulation!.Scr, CashFlows.Of(line));
        var inflation = ExtraInflation.Costing(scr, flows)!;

        var inflated = flows.Select((flow, year) => flow * PriceLevel(inflation.Rate, double.MaxValue, year));
        Near.Equal(line.BestEstimate + scr, inflated.Sum(), 1e-11);
        Near.Equal(line.BestEstimate + scr, Apply(new() { Inflation = inflation }, line).BestEstimate, 1e-11);
    }

    private static void AssertOriginsAddUp(LossScenario scenario)
    {
        Near.Equal(scenario.Loss, scenario.Lines.Sum(line => line.Loss), 1e-12);
        Assert.All(scenario.Lines, line => Near.Equal(line.Loss, line.Origins.Sum(origin => origin.Loss), 1e-10));
    }
}
