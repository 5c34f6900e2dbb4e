using MathNet.Numerics.Statistics;

namespace ReserveRisk.Engine.Tests.Methods;

public class MethodTests
{
    // A trapezoid whose last column pays back.
    private static readonly Triangle WithRecoveries = Examples.Of(
        "1000 1900 2200 2130", "1200 2050 2500 2390", "900 1800 1780 1770", "1100 2300 2600", "1300 2200", "1000");

    // From an independent implementation that reproduces the paper and R, good to about 1%.
    [Theory]
    [InlineData("MW2008", Method.Glm, 128_700, 0.02)]
    [InlineData("MW2008", Method.GlmImproved, 96_500, 0.02)]
    [InlineData("MW2008", Method.GlmReserving, 108_900, 0.02)]
    [InlineData("MW2008", Method.Bayesian, 366_000, 0.03)]
    [InlineData("GenIns", Method.Glm, 3_230_000, 0.02)]
    [InlineData("GenIns", Method.GlmImproved, 1_899_000, 0.02)]
    [InlineData("GenIns", Method.GlmReserving, 2_427_000, 0.02)]
    [InlineData("GenIns", Method.Bayesian, 18_980_000, 0.03)]
    public void The_standard_deviation_is_the_reference_one(string name, Method method, double sd, double tolerance)
    {
        var triangle = name == "MW2008" ? Examples.Paper : Examples.Shared(name);
        var simulation = triangle.Value(null, new SimulationOptions { Count = 100_000, Method = method }).Simulation!;

        Near.Equal(sd, simulation.Cdr.Sd, tolerance);
        Near.Equal(method == Method.Bayesian ? 0 : name == "MW2008" ? 3_558.57 : 52_601.36, simulation.Scale ?? 0, 0, 0.005);
    }

    [Theory]
    [InlineData(Method.Glm)]
    [InlineData(Method.GlmImproved)]
    [InlineData(Method.GlmReserving)]
    public void On_a_trapezoid_with_negative_increments_a_glm_has_the_plain_versions_distribution(Method method)
    {
        var plain = new PlainGlm(WithRecoveries);
        double[] expected = [.. Enumerable.Range(0, 10_000).Select(_ => plain.Cdr(method)).Order()];
        var outcome = WithRecoveries.Try(null, new SimulationOptions { Count = 100_000, Method = method });
        double[] actual = [.. outcome.OrThrow().Paths!.Cdr.ToArray().Order()];

        outcome.Notice("glm-negative-mean");
        Near.Equal(plain.Scale, outcome.OrThrow().Simulation!.Scale!.Value, 1e-12);

        // Kolmogorov and Smirnov's test at the 0.1% level.
        Assert.InRange(
            expected.Index()
                .Max(x => Math.Abs(SortedArrayStatistics.EmpiricalCDF(actual, x.Item) - ((x.Index + 0.5) / expected.Length))),
            0,
            1.95 * Math.Sqrt((1.0 / expected.Length) + (1.0 / actual.Length)));
    }

    [Theory]
    [InlineData(Method.Glm)]
    [InlineData(Method.GlmImproved)]
    [InlineData(Method.GlmReserving)]
    [InlineData(Method.Bayesian)]
    public void A_method_gives_the_same_paths_as_a_challenger_on_any_threads_and_carries_the_tail(Method method)
    {
        var (tail, options) = (new Assumptions { Tail = new GivenTail(1.1, 0.01, 2) }, new SimulationOptions { Count = 20_001 });
        var official = Examples.Paper.Value(tail, options with { Method = method, Threads = 1 }).Simulation!;
        var beside = Examples.Paper.Value(tail, options with { Challengers = [method, Method.Recursive, method], Years = 2 });

        Assert.Equal(official.Digest, Assert.Single(beside.Challengers).Simulation!.Digest);
        Assert.Equal(official.Digest, Assert.Single(beside.PathsByYear(method)).Digest());
        Assert.Contains(beside.Challengers[0].Notices, notice => notice.Code == "one-year-only");
        Near.Equal(0.01 * beside.Reserves[0].Paid, official.ByOrigin[0].Sd, 0.02);
        Near.Equal(official.Cdr.Mean, official.ByOrigin.Sum(origin => origin.Mean), 1e-8);
    }

    [Theory]
    [InlineData(Method.Glm)]
    [InlineData(Method.GlmImproved)]
    [InlineData(Method.GlmReserving)]
    [InlineData(Method.Bayesian)]
    [InlineData(Method.Calibrated)]
    public void Process_and_estimation_variances_add_up_to_about_the_whole(Method method)
    {
        double Variance(ErrorSources errors) => Math.Pow(
            Examples.Paper.Value(null, new SimulationOptions { Count = 40_000, Method = method, Errors = errors })
                .Simulation!.Cdr.Sd, 2);

        Near.Equal(Variance(ErrorSources.All), Variance(ErrorSources.Process) + Variance(ErrorSources.Estimation), 0.03);
    }

    [Fact]
    public void A_glm_that_cannot_honour_an_assumption_refuses_the_line_only_if_it_is_official() => Assert.All<Assumptions>(
        [
            new() { ExcludedLinks = [Link.At(Examples.Paper, 1, 0)] },
            new() { Rules = new() { DropHighest = 1 } },
            new() { BornhuetterFerguson = new(new Dictionary<string, double> { ["8"] = 4e6 }) },
        ],
        assumptions =>
        {
            var official = Examples.Paper.Try(assumptions, new SimulationOptions { Count = 100, Method = Method.GlmImproved });
            var beside = Examples.Paper.Try(
                assumptions, new SimulationOptions { Count = 100, Challengers = [Method.Glm, Method.Bayesian] });

            Assert.True(official.IsRefused);
            official.Notice("method-cannot-honour");
            beside.Notice("challenger-refused");
            Assert.Equal([false, true], beside.OrThrow().Challengers.Select(challenger => challenger.Simulation is not null));
        });

    [Fact]
    public void Every_method_values_or_refuses_each_real_triangle_with_a_cause()
    {
        var options = new SimulationOptions
        {
            Count = 64,
            Years = 3,
            Threads = 1,
            ProcessDistribution = ProcessDistribution.Gamma,
            Challengers = Enum.GetValues<Method>(),
            Bayesian = new() { WarmUp = 200, Iterations = 800 },
        };
        var valued = Examples.LossReserveDatabase().Values.Select(triangle => triangle.Try(null, options).Value)
            .OfType<Valuation>().ToList();

        Assert.Equal(599, valued.Count);
        Assert.Subset(
            new HashSet<string> { "glm-too-few-cells", "not-converged" },
            valued.SelectMany(line => line.Challengers).Where(c => c.Simulation is null).Select(c => c.Notices[^1].Code)
                .ToHashSet());
    }

    [Theory]
    [InlineData("RAA", Method.Bayesian, true)]
    [InlineData("RAA", Method.Recursive, false)]
    [InlineData("MW2008", Method.Bayesian, false)]
    public void An_SCR_far_above_both_the_reserve_and_the_closed_form_is_flagged(string name, Method method, bool isFlagged)
    {
        var notices = Examples.Shared(name).Try(null, new SimulationOptions { Count = 10_000, Method = method }).Notices;

        Assert.Equal(isFlagged, notices.Any(notice => notice is { Code: "scr-out-of-proportion", Severity: Severity.Warning }));
    }

    // The first column is so small beside its residuals that some pseudo-triangles divide by almost nothing.
    [Fact]
    public void A_deviation_that_a_few_paths_swamp_is_flagged()
    {
        var options = new SimulationOptions { Count = 20_000, Method = Method.Glm };

        Examples.Of("1 900 1000 1010", "60 300 900 930", "2 800 820", "1 700", "20").Try(null, options)
            .Notice("deviation-unsteady");
        Assert.DoesNotContain(Examples.Paper.Try(null, options).Notices, notice => notice.Code == "deviation-unsteady");
    }

    [Theory]
    [InlineData(Method.Recursive)]
    [InlineData(Method.Glm)]
    [InlineData(Method.GlmImproved)]
    [InlineData(Method.Bayesian)]
    [InlineData(Method.Calibrated)]
    public void A_sampler_allocates_nothing_after_its_first_block(Method method)
    {
        var rules = method == Method.Recursive ? new LinkRules { DropHighest = 1, ResidualLimit = 1.5 } : new();
        var projection = Examples.Paper.Value(Examples.PaperTail with { Rules = rules }).Projection;
        var options = new SimulationOptions { Years = 4, ProcessDistribution = ProcessDistribution.Gamma };
        var model = MethodCatalogue.Standard[method].Fit(projection, options, TestContext.Current.CancellationToken).OrThrow();
        var sampler = model.NewSampler();
        var block = new PathBlock(projection.Origins.Count, options.Years);
        block.Reset(StreamKey.Of(1, ""), PathBlock.Size);
        sampler(block);

        var before = GC.GetAllocatedBytesForCurrentThread();
        sampler(block);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    // A released sampler never changes, or stored runs would not replay. These digests were recorded, not derived.
    [Theory]
    [InlineData(Method.Recursive, ProcessDistribution.Normal, "330be21edfd64ae6")]
    [InlineData(Method.Recursive, ProcessDistribution.Gamma, "5fef324c186340b3")]
    [InlineData(Method.Recursive, ProcessDistribution.LogNormal, "98db8e8b96fbb78a")]
    [InlineData(Method.Glm, ProcessDistribution.Normal, "93279af4da2b8df8")]
    [InlineData(Method.GlmImproved, ProcessDistribution.Normal, "e2b5b5fe5043a36a")]
    [InlineData(Method.GlmReserving, ProcessDistribution.Normal, "d1ecf8e4afaa8041")]
    [InlineData(Method.Bayesian, ProcessDistribution.Normal, "cc3b141eba857a67")]
    [InlineData(Method.Calibrated, ProcessDistribution.Normal, "6247f13a199574c3")]
    public void A_samplers_paths_stay_as_released(Method method, ProcessDistribution law, string digest)
    {
        var options = new SimulationOptions { Count = 2000, Years = 2, Method = method, ProcessDistribution = law };

        Assert.Equal(digest, Examples.Paper.Value(Examples.PaperTail, options).Simulation!.ByYear[^1].Digest[..16]);
    }
}
