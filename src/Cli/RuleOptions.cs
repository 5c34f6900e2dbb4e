using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>Exclusions and priors by the triangle's labels, where a configuration gives them by date.</summary>
internal sealed class RuleOptions
{
    private readonly Option<string[]> exclude =
        Of<string[]>("--exclude", "ORIGIN:FROM-TO", "Leave out a link ratio. May be repeated.");
    private readonly Option<string[]> excludeOrigin =
        Of<string[]>("--exclude-origin", "ORIGIN", "Leave out all of an origin's link ratios. May be repeated.");
    private readonly Option<string[]> excludeYear =
        Of<string[]>("--exclude-calendar-year", "YEAR", "Leave out the link ratios paid in a year. May be repeated.");

    private readonly Option<string[]> priorUltimate =
        SettingOption.Of<string[]>(PriorPeriod.Definition[nameof(PriorPeriod.Ultimate)], "May be repeated.");
    private readonly Option<string[]> priorPremium =
        SettingOption.Of<string[]>(PriorPeriod.Definition[nameof(PriorPeriod.Premium)], "May be repeated.");
    private readonly Option<double?> lossRatio = SettingOption.Of<double?>(PriorPeriod.Definition[nameof(PriorPeriod.LossRatio)]);
    private readonly Option<int?> throughAge = SettingOption.Of<int?>(PriorSettings.Definition[nameof(PriorSettings.ThroughAge)]);

    public IEnumerable<Option> All => [exclude, excludeOrigin, excludeYear, priorUltimate, priorPremium, lossRatio, throughAge];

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
            : LossRatioFault(ratio);
        return fault is not null ? throw new BadInputException(fault)
            : priors.Length == 0 ? null
            : new BornhuetterFerguson(priors.ToDictionary()) { ThroughAge = parsed.GetValue(throughAge) };
    }

    private static string? LossRatioFault(double? ratio) => PriorPeriod.Definition
        .Faults(new PriorPeriod { From = default, To = default, LossRatio = ratio }, setting => setting.Option!)
        .FirstOrDefault();

    private static (string Origin, double Amount)[] Amounts(ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], text => text.LastIndexOf('=') is > 0 and var at
            && double.TryParse(text.AsSpan(at + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
                ? (text[..at].Trim(), amount)
                : throw new BadInputException(
                    $"{option.Name} takes an origin and a plain number, such as 2024=3900000, not {text}."));
}
