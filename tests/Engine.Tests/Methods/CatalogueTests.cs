using System.Reflection;

namespace ReserveRisk.Engine.Tests.Methods;

/// <summary>A method does with each assumption and option what its entry declares, and refuses the rest.</summary>
public class CatalogueTests
{
    private static readonly SimulationOptions Few = new() { Count = 64, Bayesian = new() { WarmUp = 200, Iterations = 2000 } };

    // The simulator carries these out for every method alike. The last two are each one method's own.
    private static readonly string[] OptionsThatAreNoChoice =
    [
        nameof(Few.Count), nameof(Few.Seed), nameof(Few.Line), nameof(Few.Threads), nameof(Few.Size), nameof(Few.Method),
        nameof(Few.Challengers), nameof(Few.SamplerVersions), nameof(Few.Bayesian), nameof(Few.Calibrated),
    ];

    private static readonly Triangle Doubled = Triangle.FromCells(
        Examples.Paper.Origins.Select((_, origin) => Examples.Paper.Row(origin).Select(amount => 2 * amount)),
        Examples.Paper.Origins, Examples.Paper.Ages, prior: null);

    private static readonly Dictionary<Choice, (Assumptions Assumptions, SimulationOptions Options)> ExampleOf = new()
    {
        [Choice.Tail] = (Examples.PaperTail, Few),
        [Choice.ExcludedLinks] = (new() { ExcludedLinks = [Link.At(Examples.Paper, 1, 0)] }, Few),
        [Choice.LinkRules] = (new() { Rules = new() { DropHighest = 1 } }, Few),
        [Choice.PriorUltimates] = (new() { BornhuetterFerguson = new(new Dictionary<string, double> { ["8"] = 4e6 }) }, Few),
        [Choice.SelectedFactors] = (new() { SelectedFactors = [new("0", "1", 1.5)] }, Few),
        [Choice.BookedScaling] = (new() { Booked = new(3e6, Scaling.Multiplicative) }, Few),
        [Choice.LogLinearSigma] = (new() { LastSigma = LastSigma.LogLinear }, Few),
        [Choice.PooledVariances] = (new() { PooledWith = [new("earlier", Doubled)] }, Few),
        [Choice.PartYear] = (new() { NewestOriginShare = 0.75 }, Few),
        [Choice.IncurredClaims] = (new() { Paid = Examples.Paper.Map((_, _, amount) => 0.8 * amount) }, Few),
        [Choice.OneSourceOfError] = (new(), Few with { Errors = ErrorSources.Process }),
        [Choice.LaterYears] = (new(), Few with { Years = 2 }),
        [Choice.SkewedProcessError] = (new(), Few with { ProcessDistribution = ProcessDistribution.Gamma }),
    };

    private static readonly MethodEntry Recursive = MethodCatalogue.Standard[Method.Recursive];

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Fact]
    public void Every_assumption_and_option_is_classified()
    {
        var properties = PropertiesOf<Assumptions>().Concat(PropertiesOf<SimulationOptions>()).Select(property => property.Name);
        var classified = Choice.All.Select(choice => choice.Property).Distinct().Concat(OptionsThatAreNoChoice);

        Assert.Equal(properties.Order(), classified.Order());
    }

    [Fact]
    public void Every_link_rule_makes_the_choice_of_link_rules() => Assert.All(PropertiesOf<LinkRules>(), rule =>
    {
        var rules = new LinkRules();
        var type = Nullable.GetUnderlyingType(rule.PropertyType) ?? rule.PropertyType;
        rule.SetValue(rules, Convert.ChangeType(2, type, provider: null));

        Assert.True(Choice.LinkRules.IsMade(Examples.Paper.Value(new() { Rules = rules }).Projection, Few));
    });

    [Fact]
    public void A_method_that_declares_nothing_runs_the_plain_line_and_refuses_every_choice()
    {
        var catalogue = new MethodCatalogue(Recursive with { Scope = new MethodScope() });

        Assert.False(Run(catalogue, new(), Few).IsRefused);
        Assert.All(Choice.All, choice =>
        {
            var outcome = Run(catalogue, ExampleOf[choice].Assumptions, ExampleOf[choice].Options);

            Assert.True(outcome.IsRefused);
            Assert.StartsWith(
                $"The recursive method cannot honour {choice.Words}. ", outcome.Notice("method-cannot-honour").Message);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_choice_moves_the_paths_if_and_only_if_the_method_declares_that_it_honours_it(Method method)
    {
        var scope = MethodCatalogue.Standard[method].Scope;
        var plain = Examples.Paper.Value(null, Few with { Method = method }).Simulation!.Digest;

        Assert.All(Choice.All, choice =>
        {
            var outcome = Examples.Paper.Try(ExampleOf[choice].Assumptions, ExampleOf[choice].Options with { Method = method });
            var lastYear = outcome.Value?.Simulation!.ByYear[^1].Digest;
            if (scope.Honours.Contains(choice))
            {
                Assert.NotNull(lastYear);
                Assert.NotEqual(plain, lastYear);
            }
            else if (scope.HasNoUseFor.Contains(choice))
            {
                Assert.Equal(plain, lastYear);
            }
            else if (scope.SetsAside.SingleOrDefault(aside => aside.Choice == choice) is { } aside)
            {
                Assert.Equal(plain, lastYear);
                Assert.Equal(Severity.Warning, outcome.Notice(aside.Notice.Code).Severity);
            }
            else
            {
                Assert.True(outcome.IsRefused);
                outcome.Notice("method-cannot-honour");
            }
        });
    }

    // Stored results hold their notices, and a replay compares them.
    [Fact]
    public void A_glm_refuses_in_the_words_that_were_released()
    {
        var assumptions = ExampleOf[Choice.PriorUltimates].Assumptions with
        {
            ExcludedLinks = [Link.At(Examples.Paper, 1, 0)],
            Rules = new() { DropLowest = 1 },
        };

        Assert.Equal(
            "The glm-improved method models every increment, so it cannot honour excluded links or rules that choose link ratios "
            + "or Bornhuetter-Ferguson reserves. Use the recursive or the bayesian method, or value the line without them.",
            Examples.Paper.Try(assumptions, Few with { Method = Method.GlmImproved }).Notice("method-cannot-honour").Message);
    }

    [Fact]
    public void A_known_limit_is_not_given_as_the_reason_for_another_refusal()
    {
        var catalogue = new MethodCatalogue(MethodCatalogue.Standard[Method.Glm] with { Scope = new MethodScope() });
        var outcome = Run(catalogue, Examples.PaperTail, Few with { Method = Method.Glm });

        Assert.StartsWith("The glm method cannot honour a tail. ", outcome.Notice("method-cannot-honour").Message);
    }

    [Fact]
    public void A_method_with_no_entry_does_not_run()
    {
        var glmAlone = new MethodCatalogue(MethodCatalogue.Standard[Method.Glm]);

        Assert.Throws<InvalidOperationException>(() => Run(glmAlone, new(), Few with { Method = Method.GlmReserving }));
        Assert.Throws<ArgumentException>(() => Examples.Paper.Try(null, Few with { Method = (Method)99 }));
        Assert.Throws<ArgumentException>(() => Examples.Paper.Try(null, Few with { Challengers = [(Method)99] }));
    }

    // The GLM stands in for a second version of the recursive sampler, so that each version's paths are known.
    [Theory]
    [InlineData(1, 1, Method.Recursive)]
    [InlineData(2, 2, Method.Glm)]
    [InlineData(null, 2, Method.Glm)]
    public void The_version_asked_for_or_else_the_newest_draws_the_paths(int? asked, int ran, Method drawsLike)
    {
        var samplers = new Dictionary<int, ModelFitter>
        {
            [2] = MethodCatalogue.Standard[Method.Glm].Samplers[1],
            [1] = Recursive.Samplers[1],
        };
        var options = asked is { } version ? Asking(Method.Recursive, version) : Asking(Method.Bayesian, 1);
        var catalogue = new MethodCatalogue(Recursive with { Samplers = samplers });
        var simulation = Run(catalogue, new(), options).OrThrow();

        Assert.Equal(ran, simulation.SamplerVersion);
        Assert.Equal(Examples.Paper.Value(null, Asking(drawsLike, 1) with { Method = drawsLike }).Simulation!.Digest,
            simulation.Digest);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(99)]
    public void An_unknown_version_refuses_the_line_only_if_its_method_is_official(int version)
    {
        var official = Examples.Paper.Try(null, Asking(Method.Glm, version) with { Method = Method.Glm });
        var beside = Examples.Paper.Try(null, Asking(Method.Glm, version) with { Challengers = [Method.Glm] });

        Assert.True(official.IsRefused);
        Assert.Contains($"glm method has no sampler of version {version}", official.Notice("unknown-sampler").Message);
        beside.Notice("challenger-refused");
        Assert.Equal("unknown-sampler", Assert.Single(beside.OrThrow().Challengers[0].Notices).Code);
    }

    [Fact]
    public void Options_that_ask_for_no_version_are_equal() => Assert.Equal(new SimulationOptions(), new SimulationOptions());

    private static PropertyInfo[] PropertiesOf<T>() => typeof(T).GetProperties();

    private static SimulationOptions Asking(Method method, int version) =>
        Few with { SamplerVersions = new Dictionary<Method, int> { [method] = version } };

    private static Outcome<Simulation> Run(MethodCatalogue catalogue, Assumptions assumptions, SimulationOptions options)
    {
        var projection = Examples.Paper.Value(assumptions).Projection;
        return Simulator.Run(catalogue, projection, options, null, TestContext.Current.CancellationToken)
            .Then(simulations => Outcome.Of(simulations.Results[0].Summary));
    }
}
