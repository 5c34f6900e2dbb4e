namespace ReserveRisk.Valuing.Backtests;

/// <summary>One method's prediction of one year, against what the year brought.</summary>
/// <param name="Method">Its name; <see cref="Forecast.Mixed"/> for a company whose lines are on different methods.</param>
/// <param name="Scr">As predicted.</param>
/// <param name="Percentile">The share of the predicted CDRs below the realised one, counting ties as half.</param>
/// <param name="Breach">Whether the loss exceeded the SCR.</param>
/// <param name="Score">Lower is better.</param>
internal sealed record MethodTest(string Method, double Scr, double Percentile, bool Breach, QuantileScore Score)
{
    /// <param name="forecast">The prediction.</param>
    /// <param name="realised">The realised CDR.</param>
    /// <param name="error">The unit of the score, which all methods of one year share.</param>
    public static MethodTest Of(Forecast forecast, double realised, double error) => new(
        forecast.Method,
        forecast.Scr,
        PercentileOf(forecast.Cdrs.Span, realised),
        realised < -forecast.Scr,
        QuantileScore.Of(forecast.Summary, realised, error));

    /// <param name="cdrs">The predicted CDRs.</param>
    /// <param name="realised">The realised one.</param>
    /// <param name="tie">How near to it a CDR counts as equal.</param>
    public static double PercentileOf(ReadOnlySpan<double> cdrs, double realised, double tie = 0)
    {
        var halves = 0L;
        foreach (var cdr in cdrs)
        {
            halves += (cdr < realised - tie ? 1 : 0) + (cdr <= realised + tie ? 1 : 0);
        }

        return halves / (2.0 * cdrs.Length);
    }
}
