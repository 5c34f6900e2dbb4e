using System.Text.Json;

namespace ReserveRisk.Cli.Tests;

/// <summary>Incurred claims from the command line, on the synthetic property line.</summary>
public sealed class IncurredTests : IDisposable
{
    private static readonly string[] File = [Checkout.File("samples/synthetic-case-reserves.csv"), "--simulations", "2000"];
    private static readonly string[] Both = [.. File, "--case-reserves", "case_reserves"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Each_projection_is_shown_beside_the_other_and_the_paid_one_is_what_it_was_alone()
    {
        var (alone, paid, incurred) = (Line("calc", File), Line("calc", Both), Line("calc", [.. Both, "--project", "incurred"]));

        Assert.False(alone.TryGetProperty("paidAndIncurred", out _));
        Assert.Equal(alone.Text("simulation.digest"), paid.Text("simulation.digest"));
        Assert.Equal(paid.Number("simulation.scr"), incurred.Number("paidAndIncurred.other.scr"));
        Assert.Equal(incurred.Number("bestEstimate"), paid.Number("paidAndIncurred.other.bestEstimate"));
        Assert.Equal(paid.Number("simulation.payments.mean"), incurred.Number("simulation.payments.mean"));
    }

    [Fact]
    public void Pooled_variances_are_those_of_both_triangles()
    {
        var paid = Line("calc", [.. File, "--variances", "pooled"]);
        var incurred = Line("calc", [.. Both, "--variances", "pooled", "--project", "incurred"]);
        var latest = Line("calc", [.. Both, "--project", "incurred"]);

        Assert.Equal(paid.Number("simulation.payments.sd"), incurred.Number("simulation.payments.sd"));
        Assert.Equal(
            latest.At("sigmaSquared")[0].GetDouble(), incurred.At("varianceEstimates")[0].At("sigmaSquared")[0].GetDouble());
        Assert.NotEqual(latest.Number("simulation.scr"), incurred.Number("simulation.scr"));
    }

    [Fact]
    public void The_back_test_sets_the_earlier_best_estimate_against_the_cash_that_was_paid()
    {
        var (paid, incurred) = (Line("backtest", Both), Line("backtest", [.. Both, "--project", "incurred"]));
        var opening = Line("calc", [.. Both, "--project", "incurred", "--date", "2025-09-30"]);

        Assert.Equal(opening.Number("bestEstimate"), incurred.Number("bestEstimate"));
        Near.Equal(paid.Number("payments"), incurred.Number("payments"), 1e-12);
    }

    private JsonElement Line(string command, string[] arguments) =>
        tool.Run([command, .. arguments, "--json"]).Expect(0).Json.At("lines")[0];
}
