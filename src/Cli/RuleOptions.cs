using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>The options that stand for the actuary's own reserving rules.</summary>
internal sealed class RuleOptions
{
    private readonly Option<string[]> exclude =
        Of<string[]>("--exclude", "ORIGIN:FROM-TO", "Leave out a link ratio. May be repeated.");
    private readonly Option<string[]> excludeOrigin =
        Of<string[]>("--exclude-origin", "ORIGIN", "Leave out all of an origin's link ratios. May be repeated.");
    private readonly Option<string[]> excludeYear =
        Of<string[]>("--exclude-calendar-year", "YEAR", "Leave out the link ratios paid in a year. May be repeated.");

    private readonly Option<int?> keepLatest = Of<int?>("--keep-latest", "N", "Use only each column's latest N links.");
    private readonly Option<int?> dropHighest = Of<int?>("--drop-highest", "N", "Drop each column's N highest link ratios.");
    private readonly Option<int?> dropLowest = Of<int?>("--drop-lowest", "N", "Drop each column's N lowest link ratios.");
    private readonly Option<double?> residualLimit =
        Of<double?>("--residual-limit", "SIZE", "Drop the link ratios whose residual is further than this from zero.");
    private readonly Option<LastSigma?> lastSigma =
        CommonOptions.Choice<LastSigma>("--last-sigma", "The variance of a column with one link ratio. Default: mack.");

    private readonly Option<string[]> priorUltimate =
        Of<string[]>("--prior-ultimate", "ORIGIN=AMOUNT", "Reserve an origin by Bornhuetter-Ferguson. May be repeated.");
    private readonly Option<string[]> priorPremium =
        Of<string[]>("--prior-premium", "ORIGIN=AMOUNT", "The same, from its premium and --prior-loss-ratio. May be repeated.");
    private readonly Option<double?> lossRatio = Of<double?>("--prior-loss-ratio", "RATIO", "For --prior-premium: 0.7 is 70%.");
    private readonly Option<int?> throughAge =
        Of<int?>("--prior-through-age", "AGE", "Pass an origin to the chain ladder after this development year.");

    public IEnumerable<Option> All => [
        exclude, excludeOrigin, excludeYear, keepLatest, dropHighest, dropLowest, residualLimit, lastSigma, priorUltimate,
        priorPremium, lossRatio, throughAge];

    public LineAssumptions AddTo(LineAssumptions assumptions, ParseResult parsed) => assumptions with
    {
        LastSigma = parsed.GetValue(lastSigma) ?? LastSigma.Mack,
        Rules = new LinkRules
        {
            KeepLatest = parsed.GetValue(keepLatest),
            DropHighest = parsed.GetValue(dropHighest) ?? 0,
            DropLowest = parsed.GetValue(dropLowest) ?? 0,
            ResidualLimit = parsed.GetValue(residualLimit),
        },
    };

    public LineRequest AddExclusions(LineRequest request, ParseResult parsed) => request with
    {
        ExcludedLinks = parsed.GetValue(exclude) ?? [],
        ExcludedOrigins = parsed.GetValue(excludeOrigin) ?? [],
        ExcludedCalendarYears = parsed.GetValue(excludeYear) ?? [],
    };

    /// <exception cref="BadInputException">The priors are badly written, or incomplete.</exception>
    public BornhuetterFerguson? Priors(ParseResult parsed)
    {
        var (premiums, ratio) = (Amounts(parsed, priorPremium), parsed.GetValue(lossRatio));
        (string Origin, double Amount)[] priors =
            [.. Amounts(parsed, priorUltimate), .. premiums.Select(premium => (premium.Origin, premium.Amount * (ratio ?? 0)))];
        var fault = premiums.Length > 0 != ratio is not null ? "--prior-premium and --prior-loss-ratio need each other."
            : priors.DistinctBy(prior => prior.Origin).Count() < priors.Length ? "An origin is given two priors. Give it one."
            : priors.Length == 0 && parsed.GetValue(throughAge) is not null
                ? "--prior-through-age needs --prior-ultimate or --prior-premium."
            : PriorSettings.LossRatioFault(ratio);
        return fault is not null ? throw new BadInputException(fault)
            : priors.Length == 0 ? null
            : new BornhuetterFerguson(priors.ToDictionary()) { ThroughAge = parsed.GetValue(throughAge) };
    }

    private static (string Origin, double Amount)[] Amounts(ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], text => text.LastIndexOf('=') is > 0 and var at
            && double.TryParse(text.AsSpan(at + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
                ? (text[..at].Trim(), amount)
                : throw new BadInputException(
                    $"{option.Name} takes an origin and a plain number, such as 2024=3900000, not {text}."));
}
