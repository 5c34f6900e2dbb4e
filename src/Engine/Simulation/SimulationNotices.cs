using System.Globalization;
using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>Says how far a simulation can be trusted.</summary>
internal static class SimulationNotices
{
    private const double LargestGap = 4;
    private const double ManyNegative = 0.01;

    // A mean of this many standard deviations moves a normal SCR by about 4%.
    private const double LargeMean = 0.1;

    // At 10,000 paths, a Monte Carlo error of this share of the standard deviation takes a kurtosis of 400.
    private const double Unsteady = 0.1;

    // A normal SCR is 2.6 standard errors. This many is about four times as much, which skewness alone seldom explains.
    private const double WildScr = 10;

    // Fewer than this leaves under fifty paths beyond the SCR.
    private const int EnoughPaths = 10_000;

    /// <summary>Null where the paths have no spread to measure a gap by, as with a single path.</summary>
    public static SelfCheck? Check(Distribution cdr, double exact)
    {
        if (exact == 0 && cdr.Sd == 0)
        {
            return new SelfCheck(0, 0);
        }

        return cdr.SdStandardError > 0 ? new SelfCheck(exact, (cdr.Sd - exact) / cdr.SdStandardError) : null;
    }

    public static IEnumerable<Notice> OfMean(Simulation simulation, double bestEstimate)
    {
        var (mean, sd) = (simulation.Cdr.Mean, simulation.Cdr.Sd);
        var noise = (LargestGap * sd / Math.Sqrt(simulation.Count)) + (1e-9 * Math.Abs(bestEstimate));
        if (simulation.Count > 1 && Math.Abs(mean) > noise)
        {
            var (result, effect) = mean < 0 ? ("loss", "is higher by it") : ("gain", "is lower by it");
            if (simulation.GainAddedBack > 0)
            {
                effect = "takes no credit for it";
            }

            var amount = mean.ToString(Math.Abs(mean) < 1000 ? "G3" : "N0", CultureInfo.InvariantCulture);
            yield return new Notice(
                "mean-cdr-not-zero",
                Math.Abs(mean) > LargeMean * sd ? Severity.Warning : Severity.Info,
                $"The mean CDR is {amount}, not zero: the method and its rules expect a {result} on today's best estimate, "
                + $"and the SCR {effect}.");
        }
    }

    public static IEnumerable<Notice> OfProportion(Simulation simulation, Projection projection)
    {
        var bestEstimate = projection.Rescaling.BestEstimate;
        if (simulation.Scr > Math.Abs(bestEstimate)
            && new ClosedFormErrors(projection).Prediction() is var error
            && simulation.Scr > WildScr * error)
        {
            yield return Notice.Warning("scr-out-of-proportion", Invariant(
                $"The SCR of {simulation.Scr:N0} is above the whole best estimate, {bestEstimate:N0}, and over ")
                + Invariant($"{WildScr} times the closed-form error, {error:N0}. The method or its assumptions do not suit ")
                + "this triangle. Do not report this SCR: compare it with the other methods.");
        }
    }

    public static IEnumerable<Notice> OfPaths(Simulation simulation)
    {
        if (simulation.SelfCheck is { } check && Math.Abs(check.Gap) > LargestGap)
        {
            yield return Notice.Warning("self-check-failed", Invariant(
                $"The simulated standard deviation, {simulation.Cdr.Sd:G6}, is {Math.Abs(check.Gap):0.0} Monte Carlo errors ")
                + Invariant($"from its exact value, {check.Exact:G6}. Run more paths before relying on the SCR."));
        }

        if (simulation is { SelfCheck: null, Count: >= EnoughPaths }
            && simulation.Cdr.SdStandardError > Unsteady * simulation.Cdr.Sd)
        {
            yield return Notice.Warning(
                "deviation-unsteady",
                "A few extreme paths swamp the mean and the standard deviation. Go by the quantiles, which they hardly move.");
        }

        if (simulation.NegativePaths > 0)
        {
            var share = (double)simulation.NegativePaths / simulation.Count;
            var message = Invariant($"On {simulation.NegativePaths:N0} of {simulation.Count:N0} paths ")
                + "a simulated cumulative amount is below zero. They are kept as drawn.";
            var advice = simulation.ProcessDistribution == ProcessDistribution.Normal
                ? "The line is too volatile for normal process error: choose gamma process error."
                : "The line is too volatile for this method, and its result may be unstable. Compare it with another.";
            yield return share > ManyNegative
                ? Notice.Warning("negative-paths", $"{message} {advice}")
                : Notice.Info("negative-paths", message);
        }

        if (simulation.Count < EnoughPaths)
        {
            yield return Notice.Warning("few-paths", Invariant(
                $"With {simulation.Count:N0} paths, few lie beyond the SCR and it is rough. Use at least {EnoughPaths:N0}."));
        }

        if (simulation.Errors != ErrorSources.All)
        {
            yield return Notice.Warning(
                "partial-errors", $"Only {(simulation.Errors == ErrorSources.Process ? "process" : "estimation")} "
                + "error is simulated, so this SCR understates the risk. It is for analysis, not for reporting.");
        }
    }
}
