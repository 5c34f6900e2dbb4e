using ReserveRisk.Engine;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Valuing.Tests.Backtests;

public class QuantileScoreTests
{
    // Against so large an error nothing is damped, and the score is the plain pinball loss over that error.
    private const double Huge = 1e9;

    [Theory]
    [InlineData(-1200, 0.995 * (1200 - 995))]
    [InlineData(-900, 0.005 * (995 - 900))]
    public void A_breach_costs_199_times_as_much_as_capital_to_spare(double realisedCdr, double pinball) =>
        Near.Equal(pinball / Huge, QuantileScore.Of(UniformLosses(0, 1000), realisedCdr, Huge).AtScr, 1e-9);

    [Fact]
    public void A_wild_loss_counts_by_its_logarithm() => Near.Equal(
        0.995 * 3 * Math.Log(1e6 / 995), QuantileScore.Of(UniformLosses(0, 1000), -1e6, error: 0.01).AtScr, 1e-6);

    [Theory]
    [InlineData(100, 900)]
    [InlineData(-100, 1100)]
    [InlineData(50, 1050)]
    public void The_true_distribution_scores_better_than_a_narrower_a_wider_or_a_shifted_one(double least, double most)
    {
        static double MeanScore(Distribution predicted) =>
            Enumerable.Range(0, 1000).Average(loss => QuantileScore.Of(predicted, -(loss + 0.5), error: 300).All);

        Assert.True(MeanScore(UniformLosses(0, 1000)) < MeanScore(UniformLosses(least, most)));
    }

    private static Distribution UniformLosses(double least, double most)
    {
        double[] cdrs = [.. Enumerable.Range(0, 1001).Select(step => -(least + ((most - least) * step / 1000)))];
        return PathSummary.Of(new SimulatedPaths(cdrs, cdrs, cdrs)).OrThrow().Cdr;
    }
}
