using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>Selected factors by the triangle's labels, where a configuration gives them by age in months.</summary>
internal sealed class FactorOptions
{
    private static readonly Setting Factor = FactorSetting.Definition[nameof(FactorSetting.Factor)];

    private readonly Option<string[]> factors = SettingOption.Of<string[]>(
        Factor, "Write 1-2=1.5, or 1-2=simple or all=simple for the simple average. May be repeated.");

    private readonly Option<string> reason = SettingOption.Of<string>(FactorSetting.Definition[nameof(FactorSetting.Reason)]);

    public IEnumerable<Option> All => [factors, reason];

    /// <exception cref="BadInputException">A selection is badly written, or given twice.</exception>
    public IReadOnlyList<LabelledFactor> Bind(ParseResult parsed)
    {
        var why = parsed.GetValue(reason);
        LabelledFactor[] given = [.. (parsed.GetValue(factors) ?? []).Select(text => Parse(text) with { Reason = why })];
        if (why is not null && given.Length == 0)
        {
            throw new BadInputException("--factor-reason needs --factor.");
        }

        if (given.FirstOrDefault(each => given.Count(other => other.Names(each.Ages)) > 1) is { } twice)
        {
            throw new BadInputException($"--factor is given twice for {twice.Ages}. Keep one.");
        }

        return given;
    }

    private static LabelledFactor Parse(string text)
    {
        var split = text.LastIndexOf('=');
        var average = new LabelledFactor(text[..Math.Max(0, split)].Trim(), Factor: null);
        var value = text[(split + 1)..].Trim();
        if (split > 0 && SettingText.Read(typeof(FactorAverage), value) is not null)
        {
            return average;
        }

        var isNumber = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor);
        if (split > 0 && isNumber && Factor.Limits!.Hold(factor) && !average.Names(LabelledFactor.EveryAge))
        {
            return average with { Factor = factor };
        }

        throw new BadInputException(
            $"--factor takes two ages and a factor {Factor.Limits!.InWords()}, such as 1-2=1.5, or a simple average, as "
            + $"1-2=simple or all=simple, not {text}.");
    }
}
