using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Tests.Review;

/// <summary>The stated error of a change, against the spread of that change over many seeds.</summary>
public sealed class SharedNoiseTests
{
    private const int Seeds = 60;

    private static readonly ClaimsData Example = ClaimsFile
        .Read(Checkout.File("samples/merz-wuthrich-2008.csv"), new(), CancellationToken.None).Lines[0].Data;

    // Over 60 seeds a standard deviation is itself good to about 9%. Under a copula the stated error is meant to err high.
    [Theory]
    [InlineData("tail", false)]
    [InlineData("law", false)]
    [InlineData("seed", false)]
    [InlineData("paths", false)]
    [InlineData("tail", true)]
    [InlineData("law", true)]
    [InlineData("seed", true)]
    [InlineData("paths", true)]
    public void The_error_is_near_the_spread_over_seeds(string change, bool ofCompany)
    {
        var changes = Enumerable.Range(1, Seeds).Select(seed =>
        {
            var revaluer = new Revaluer(TestContext.Current.CancellationToken);
            RunSettings first = new() { Simulations = 10_000, Seed = seed };
            var second = first with { Seed = change == "seed" ? -seed : seed, Simulations = change == "paths" ? 20_000 : 10_000 };
            LineAssumptions changed = new()
            {
                Tail = change == "tail" ? new() { Mean = 1.01, StandardDeviation = 0.001, Years = 2 } : null,
                ProcessDistribution = change == "law" ? ProcessDistribution.LogNormal : ProcessDistribution.Normal,
            };
            LineFigure Line(string name, RunSettings settings, LineAssumptions assumptions) =>
                revaluer.Value(new(name, Example, null) { Settings = settings, Assumptions = assumptions, Threads = 1 });
            CompanyFigure Company(RunSettings settings, LineAssumptions assumptions) => revaluer.Close(
                [Line("a", settings, assumptions), Line("b", settings, new())],
                new() { Dependence = new() { Correlation = 0.25 } },
                settings, default);
            return ofCompany
                ? WhatIf.Of(SensitivityKind.Preview, "", Company(first, new()), Company(second, changed))
                : WhatIf.Of(SensitivityKind.Preview, "", Line("a", first, new()), Line("a", second, changed));
        }).ToList();

        var mean = changes.Average(each => each.Change!.Value);
        var spread = Math.Sqrt(changes.Sum(each => Math.Pow(each.Change!.Value - mean, 2)) / (Seeds - 1));
        var stated = Math.Sqrt(changes.Average(each => Math.Pow(each.StandardError!.Value, 2)));
        Assert.InRange(stated / spread, 0.8, ofCompany ? 1.8 : 1.4);
    }
}
