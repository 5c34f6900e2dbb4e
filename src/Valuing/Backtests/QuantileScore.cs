using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>
/// How well a distribution foresaw one year's loss, by the quantile score. Lower is better, and the true quantiles have the
/// lowest mean. A count of breaches alone would favour the widest model.
/// </summary>
/// <param name="AtScr">The score at 99.5%.</param>
/// <param name="All">The sum of the scores at all of <see cref="Levels"/>.</param>
internal sealed record QuantileScore(double AtScr, double All)
{
    public const double ScrLevel = 0.995;

    // A loss of more than this many standard errors counts by its logarithm, so that a few wild lines do not decide a mean.
    private const double Damping = 3;

    /// <summary>Levels of the loss, which is minus the CDR.</summary>
    public static IReadOnlyList<double> Levels { get; } = [0.005, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, ScrLevel];

    /// <param name="cdr">The predicted distribution.</param>
    /// <param name="realisedCdr">What the year brought; a loss is negative.</param>
    /// <param name="error">The closed form's exact error, above zero. Methods that are compared must share it.</param>
    public static QuantileScore Of(Distribution cdr, double realisedCdr, double error)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(error);

        double Damped(double loss) => Damping * Math.Asinh(loss / (Damping * error));
        double At(double level)
        {
            var (predicted, loss) = (LossAt(cdr, level), -realisedCdr);
            var isCovered = loss <= predicted ? 1 : 0;
            return (isCovered - level) * (Damped(predicted) - Damped(loss));
        }

        return new QuantileScore(At(ScrLevel), Levels.Sum(At));
    }

    /// <summary>The loss that the distribution passes with a chance of 1 − level, for one of <see cref="Levels"/>.</summary>
    public static double LossAt(Distribution cdr, double level) =>
        -cdr.Quantiles.Single(quantile => Math.Abs(quantile.Level + level - 1) < 1e-9).Value;
}
