using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>The options that say how to value the lines of a file.</summary>
internal sealed class ModelOptions
{
    private readonly Option<int?> tailYears =
        Of<int?>(
            "--tail-years", "N", "Fit a tail for N years past the last age; with --tail-mean, the years over which it is paid.");

    private readonly Option<int?> tailFitFrom =
        Of<int?>("--tail-fit-from", "AGE", "Fit the tail from this age on, counted from 1.");
    private readonly Option<int?> tailFitTo =
        Of<int?>("--tail-fit-to", "AGE", "Fit the tail up to the factor that starts at this age.");
    private readonly Option<TailCurve?> tailCurve =
        CommonOptions.Choice<TailCurve>("--tail-curve", "The curve of a fitted tail. Default: exponential.");
    private readonly Option<double?> tailMean = Of<double?>("--tail-mean", "FACTOR", "Give the tail factor by hand.");
    private readonly Option<double?> tailSd = Of<double?>("--tail-sd", "SD", "The standard deviation of a tail given by hand.");
    private readonly Option<TailDistribution?> tailDistribution =
        CommonOptions.Choice<TailDistribution>("--tail-distribution", "The law of the simulated tail factor. Default: normal.");

    private readonly Option<int?> simulations =
        Of<int?>("--simulations", "N", "Paths; 0 for the closed form only. Default: 300000.");
    private readonly Option<long?> seed = Of<long?>("--seed", "N", "The seed of the random numbers. Default: 1.");
    private readonly Option<ErrorSources?> errors =
        CommonOptions.Choice<ErrorSources>("--errors", "What to simulate. Default: all.");
    private readonly Option<int?> years = Years();
    private readonly Option<double?> newestShare =
        Of<double?>("--newest-share", "SHARE", "How much of the newest origin has occurred. Default: its months / 12.");

    private readonly Option<int?> threads = Of<int?>("--threads", "N", "The most threads to use. It changes no result.");

    private readonly MethodOptions methods = new();
    private readonly RuleOptions rules = new();

    public static Option<int?> Years() => Of<int?>("--years", "K", "Simulate K future years, reserving again after each.");

    public void AddTo(Command command)
    {
        Option[] options = [
            simulations, seed, errors, years, threads, tailYears, tailCurve, tailFitFrom, tailFitTo, tailMean, tailSd,
            tailDistribution, newestShare, .. rules.All, .. methods.All];
        Array.ForEach(options, command.Options.Add);
    }

    /// <summary>Checks the options before any file is read, and returns what makes the request for each line.</summary>
    /// <exception cref="BadInputException">With every fault in the options.</exception>
    public Func<LineReading, DateOnly?, LineRequest> Bind(ParseResult parsed)
    {
        var settings = new RunSettings
        {
            Simulations = parsed.GetValue(simulations) ?? SimulationOptions.DefaultCount,
            Seed = parsed.GetValue(seed) ?? SimulationOptions.DefaultSeed,
            Errors = parsed.GetValue(errors) ?? ErrorSources.All,
            Years = parsed.GetValue(years) ?? 1,
        };
        var assumptions = rules.AddTo(methods.Bind(parsed), parsed) with
        {
            Tail = Tail(parsed),
            NewestOriginShare =
                parsed.GetValue(newestShare) is { } share ? Enumerable.Range(1, 12).ToDictionary(m => m, _ => share) : [],
        };
        var priors = rules.Priors(parsed);
        string[] faults = [.. settings.For("", assumptions, parsed.GetValue(threads)).Faults()
            .Union(assumptions.Faults(isStored: false)).Union(priors?.Faults() ?? [])];
        if (faults.Length > 0)
        {
            throw new BadInputException(faults);
        }

        return (line, date) => rules.AddExclusions(new LineRequest(line.Name, line.Data, date), parsed) with
        {
            Assumptions = assumptions,
            Settings = settings,
            Notices = line.Notices,
            Priors = priors,
            Threads = parsed.GetValue(threads),
        };
    }

    private TailSettings? Tail(ParseResult parsed)
    {
        var tail = new TailSettings
        {
            Years = parsed.GetValue(tailYears),
            Curve = parsed.GetValue(tailCurve),
            FitFrom = parsed.GetValue(tailFitFrom),
            FitTo = parsed.GetValue(tailFitTo),
            Mean = parsed.GetValue(tailMean),
            StandardDeviation = parsed.GetValue(tailSd),
            Distribution = parsed.GetValue(tailDistribution) ?? TailDistribution.Normal,
        };
        return tail == new TailSettings() ? null
            : tail.Years is null ? throw new BadInputException("A tail needs its length in years: add --tail-years N.")
            : tail;
    }
}
