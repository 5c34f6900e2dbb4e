using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>The methods' options that have a syntax of their own: a list, and pairs of numbers.</summary>
internal sealed class MethodOptions
{
    private const string Every = "all";

    // Scripts rely on what "all" gives, so a new method does not join it.
    private static readonly Method[] OfThePaper =
        [Method.Recursive, Method.Glm, Method.GlmImproved, Method.GlmReserving, Method.Bayesian];

    private readonly Option<string[]> challengers =
        SettingOption.Of<string[]>(LineAssumptions.Definition[nameof(LineAssumptions.Challengers)]);

    private readonly Option<string> tau = PairOf(nameof(BayesianSettings.TauShape), nameof(BayesianSettings.TauRate));
    private readonly Option<string> mu = PairOf(nameof(BayesianSettings.MuMean), nameof(BayesianSettings.MuVariance));
    private readonly Option<string> tauTheta =
        PairOf(nameof(BayesianSettings.TauThetaShape), nameof(BayesianSettings.TauThetaRate));

    public IEnumerable<Option> All => [challengers, tau, mu, tauTheta];

    /// <exception cref="BadInputException">An option is badly written, or sets up a method that will not run.</exception>
    public LineAssumptions AddTo(LineAssumptions given, ParseResult parsed)
    {
        var assumptions = given with
        {
            Challengers = [.. (parsed.GetValue(challengers) ?? []).SelectMany(list => list.Split(',')).SelectMany(Named)],
            Bayesian = WithPriors(given.Bayesian ?? new(), parsed),
        };
        Method[] methods = [assumptions.Method, .. assumptions.Challengers];
        if (assumptions.Bayesian != new BayesianSettings() && !methods.Contains(Method.Bayesian))
        {
            throw new BadInputException("The chains and their priors need --method bayesian or --challengers bayesian.");
        }

        if (assumptions.Calibrated is { } constants && constants != new CalibratedSettings()
            && !methods.Contains(Method.Calibrated))
        {
            throw new BadInputException(
                "The calibrated method's constants need --method calibrated or --challengers calibrated.");
        }

        return assumptions;
    }

    private static Option<string> PairOf(string first, string second) =>
        SettingOption.Pair(EngineSettings.Bayesian[first], EngineSettings.Bayesian[second]);

    private static Method[] Named(string text)
    {
        var (name, methods) = (text.Trim().ToLowerInvariant(), Enum.GetValues<Method>());
        if (name == Every)
        {
            return OfThePaper;
        }

        return Array.FindAll(methods, each => name == each.Name()) is { Length: > 0 } found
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

    private BayesianSettings WithPriors(BayesianSettings usual, ParseResult parsed)
    {
        var (tauShape, tauRate) = Pair(parsed, tau) ?? (usual.TauShape, usual.TauRate);
        var (muMean, muVariance) = Pair(parsed, mu) ?? (usual.MuMean, usual.MuVariance);
        var (tauThetaShape, tauThetaRate) = Pair(parsed, tauTheta) ?? (usual.TauThetaShape, usual.TauThetaRate);
        return usual with
        {
            TauShape = tauShape,
            TauRate = tauRate,
            MuMean = muMean,
            MuVariance = muVariance,
            TauThetaShape = tauThetaShape,
            TauThetaRate = tauThetaRate,
        };
    }
}
