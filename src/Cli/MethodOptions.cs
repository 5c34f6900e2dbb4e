using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>The options that choose the methods and set them up.</summary>
internal sealed class MethodOptions
{
    private const string Every = "all";

    private readonly Option<Method?> method =
        CommonOptions.Choice<Method>("--method", "The official method. Default: recursive.");
    private readonly Option<string[]> challengers =
        Of<string[]>("--challengers", "METHOD,...", $"Methods to run beside the official one, or {Every}.");
    private readonly Option<ProcessDistribution?> process = CommonOptions.Choice<ProcessDistribution>(
        "--process-distribution", "The recursive bootstrap's process error. Default: normal.");

    private readonly Option<int?> chains = Of<int?>("--chains", "N", "Bayesian: Markov chains. Default: 4.");
    private readonly Option<int?> warmUp = Of<int?>("--warm-up", "N", "Bayesian: iterations to discard. Default: 2000.");
    private readonly Option<int?> iterations = Of<int?>("--iterations", "N", "Bayesian: iterations to keep. Default: 25000.");
    private readonly Option<string> tau =
        Of<string>("--tau", "SHAPE,RATE", "Bayesian: the gamma prior of the ratios' precision. Default: 1e-6,1e-6.");
    private readonly Option<string> mu =
        Of<string>("--mu", "MEAN,VARIANCE", "Bayesian: the normal prior of the factors' mean. Default: 1,1e6.");
    private readonly Option<string> tauTheta =
        Of<string>("--tau-theta", "SHAPE,RATE", "Bayesian: the gamma prior of the factors' precision. Default: 1e-6,1e-6.");

    public IEnumerable<Option> All => [method, challengers, process, chains, warmUp, iterations, tau, mu, tauTheta];

    /// <exception cref="BadInputException">An option is badly written, or sets up a method that will not run.</exception>
    public LineAssumptions Bind(ParseResult parsed)
    {
        var assumptions = new LineAssumptions
        {
            Method = parsed.GetValue(method) ?? Method.Recursive,
            Challengers = [.. (parsed.GetValue(challengers) ?? []).SelectMany(list => list.Split(',')).SelectMany(Named)],
            ProcessDistribution = parsed.GetValue(process) ?? ProcessDistribution.Normal,
            Bayesian = Bayesian(parsed),
        };
        return assumptions.Bayesian == new BayesianSettings()
            || assumptions.Challengers.Append(assumptions.Method).Contains(Method.Bayesian)
            ? assumptions
            : throw new BadInputException("The chains and their priors need --method bayesian or --challengers bayesian.");
    }

    private static Method[] Named(string text)
    {
        var (name, methods) = (text.Trim().ToLowerInvariant(), Enum.GetValues<Method>());
        return Array.FindAll(methods, each => name == Every || name == each.Name()) is { Length: > 0 } found
            ? found
            : throw new BadInputException(
                $"--challengers takes {Every}, or some of: {string.Join(", ", methods.Select(MethodNames.Name))}.");
    }

    private static (double, double)? Pair(ParseResult parsed, Option<string> option) => parsed.GetValue(option)?.Split(',') switch
    {
        null => null,
        [var first, var second] when double.TryParse(first, CultureInfo.InvariantCulture, out var x)
            && double.TryParse(second, CultureInfo.InvariantCulture, out var y) => (x, y),
        _ => throw new BadInputException($"{option.Name} takes two numbers with a comma between them: {option.HelpName}."),
    };

    private BayesianSettings Bayesian(ParseResult parsed)
    {
        var usual = new BayesianSettings();
        var (tauShape, tauRate) = Pair(parsed, tau) ?? (usual.TauShape, usual.TauRate);
        var (muMean, muVariance) = Pair(parsed, mu) ?? (usual.MuMean, usual.MuVariance);
        var (tauThetaShape, tauThetaRate) = Pair(parsed, tauTheta) ?? (usual.TauThetaShape, usual.TauThetaRate);
        return new BayesianSettings
        {
            TauShape = tauShape,
            TauRate = tauRate,
            MuMean = muMean,
            MuVariance = muVariance,
            TauThetaShape = tauThetaShape,
            TauThetaRate = tauThetaRate,
            Chains = parsed.GetValue(chains) ?? usual.Chains,
            WarmUp = parsed.GetValue(warmUp) ?? usual.WarmUp,
            Iterations = parsed.GetValue(iterations) ?? usual.Iterations,
        };
    }
}
