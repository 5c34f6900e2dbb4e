using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Development;

public class SelectedFactorTests
{
    private static readonly Assumptions Selected = new() { SelectedFactors = [new("0", "1", 1.5), new("3", "4", 1.02)] };
    private static readonly SimulationOptions Few = new() { Count = 64, Bayesian = new() { WarmUp = 200, Iterations = 2000 } };

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    // The two figures are an independent implementation's, to their printed digits.
    [Fact]
    public void The_papers_triangle_gives_the_reference_values_and_keeps_its_variances_and_residuals()
    {
        var (fitted, selected) = (Examples.Paper.Value(), Examples.Paper.Value(Selected, paths: 100_000));

        Near.Equal(2_351_687.77, selected.BestEstimate, 0, 0.005);
        Near.Equal(81_378.39, selected.ClosedForm.Total.Prediction, 0, 0.005);
        Near.Equal(81_378.39, selected.Simulation!.Cdr.Sd, 0.01);
        Assert.Equal(fitted.Factors, selected.FittedFactors);
        Assert.Equal(fitted.SigmaSquared, selected.SigmaSquared);
        Assert.Equal(fitted.Diagnostics.Residuals, selected.Diagnostics.Residuals);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Selecting_the_fitted_factors_changes_nothing(Method method)
    {
        var fitted = Examples.Paper.Value(Examples.PaperTail, Few with { Method = method });
        SelectedFactor[] same = [.. fitted.Factors.Select((factor, age) => new SelectedFactor($"{age}", $"{age + 1}", factor))];

        var selected = Examples.Paper.Value(Examples.PaperTail with { SelectedFactors = same }, Few with { Method = method });

        Assert.Equal(fitted.Simulation!.Digest, selected.Simulation!.Digest);
        Assert.Equal(fitted.ClosedForm.Total, selected.ClosedForm.Total);
    }

    [Fact]
    public void A_simple_average_is_of_the_ratios_that_count()
    {
        var triangle = Examples.Of("100 200 220 225", "300 450 500 510", "10 90 99", "50 60", "100");
        var average = new SelectedFactor(triangle.Ages[0], triangle.Ages[1], Factor: null);

        var valuation = triangle.Value(new() { SelectedFactors = [average], ExcludedLinks = [Link.At(triangle, 2, 0)] });

        Near.Equal((2 + 1.5 + 1.2) / 3, valuation.Factors[0], 1e-15);
        Near.Equal(710.0 / 450, valuation.FittedFactors[0], 1e-15);
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(4, 0)]
    [InlineData(6, 1)]
    public void The_back_test_of_a_paths_diagonal_gives_that_paths_result(int? keepLatest, int dropEachEnd)
    {
        var rules = new LinkRules { KeepLatest = keepLatest, DropHighest = dropEachEnd, DropLowest = dropEachEnd };
        var valuation = Examples.Paper.Value(Selected with { Rules = rules }, paths: 20);
        var plain = new PlainActuary(Examples.Paper, Selected with { Rules = rules });

        var realised = Enumerable.Range(0, 20).Select(path => valuation.Rereserve(plain.Diagonal(path)).OrThrow().Cdr);

        Near.Equal(valuation.Paths!.Cdr.ToArray(), realised, 0, 1e-6);
    }

    // The second column's latest two ratios are 1.1 and 1.2. Selecting 1.25 over the fitted 1.15 moves them to 1.2 and 1.3. A
    // year on, the latest two are that 1.3 on 200, and the new 1.1 on 200.
    [Fact]
    public void Link_rules_choose_next_year_among_ratios_that_the_selection_has_moved()
    {
        var triangle = Examples.Of("100 200 300", "100 200 220", "90 200 240", "110 200", "100");
        var valuation = triangle.Value(new()
        {
            Rules = new() { KeepLatest = 2 },
            SelectedFactors = [new(triangle.Ages[1], triangle.Ages[2], 1.25)],
        });
        Dictionary<string, double> diagonal = new() { [triangle.Origins[3]] = 220, [triangle.Origins[4]] = 150 };

        var year = valuation.Rereserve(diagonal);

        Near.Equal(150 * 0.2, year.OrThrow().BestEstimateNext, 1e-12);
    }

    [Fact]
    public void A_selection_is_refused_if_it_matches_nothing_and_questioned_if_no_ratio_comes_near_it()
    {
        var unmatched = Examples.Paper.Try(new() { SelectedFactors = [new("0", "2", 1.5)] });
        var mistyped = Examples.Paper.Try(new() { SelectedFactors = [new("0", "1", 15) { Reason = "Slower settlement" }] });

        Assert.True(unmatched.IsRefused);
        Assert.Equal(["0-2"], unmatched.Notice("factor-unmatched").Cells);
        Assert.Equal(Severity.Warning, mistyped.Notice("factor-outside-ratios").Severity);
        Assert.Contains("Slower settlement", mistyped.Notice("factor-selected").Message);
        Assert.Throws<ArgumentException>(() => Examples.Paper.Try(new() { SelectedFactors = [new("0", "1", double.NaN)] }));
        Assert.Throws<ArgumentException>(
            () => Examples.Paper.Try(new() { SelectedFactors = [new("0", "1", 2), new("0", "1", 3)] }));
    }
}
