using System.CommandLine;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Cli;

/// <summary>
/// The options of a settings record and of the single records within it, made from their definitions and read back.
/// </summary>
internal sealed class SettingOptions
{
    private readonly SettingGroup definition;
    private readonly Dictionary<Setting, Option> made = [];
    private readonly List<Option> all = [];

    /// <param name="definition">The record's settings.</param>
    /// <param name="byHand">Options with a syntax of their own, which the caller reads. They take their settings' places.</param>
    /// <param name="otherwise">What applies without an option, where that is not its setting's default.</param>
    public SettingOptions(SettingGroup definition, IReadOnlyList<Option> byHand, string? otherwise = null)
    {
        this.definition = definition;
        Add(definition, byHand, otherwise);
        all.AddRange(byHand);
    }

    public IEnumerable<Option> All => all.Distinct();

    /// <summary>Whether the option of the setting, or of any of its parts, was given.</summary>
    public bool IsGiven(Setting setting, ParseResult parsed) =>
        Given(setting, parsed) is not null || setting.Parts?.Settings.Any(part => IsGiven(part, parsed)) == true;

    /// <summary>The record, changed by the options that were given.</summary>
    public T Apply<T>(T record, ParseResult parsed)
        where T : class => (T)Apply(definition, record, parsed);

    private void Add(SettingGroup group, IReadOnlyList<Option> byHand, string? otherwise)
    {
        foreach (var setting in group.Settings)
        {
            if (byHand.FirstOrDefault(option => option.Name == setting.Option) is { } own)
            {
                all.Add(own);
            }
            else if (setting.Option is not null)
            {
                made[setting] = SettingOption.For(setting, otherwise);
                all.Add(made[setting]);
            }
            else if (setting.Parts is { } parts && parts.Record == setting.Type)
            {
                Add(parts, byHand, otherwise);
            }
        }
    }

    // An inner record that is null stays so until one of its options is given.
    private object Apply(SettingGroup group, object record, ParseResult parsed)
    {
        foreach (var setting in group.Settings)
        {
            var value = Given(setting, parsed);
            if (setting.Parts is { } parts && parts.Settings.Any(part => IsGiven(part, parsed)))
            {
                value = Apply(parts, setting.ValueIn(record) ?? parts.Usual!, parsed);
            }

            if (value is not null)
            {
                record = setting.With(record, value);
            }
        }

        return record;
    }

    private object? Given(Setting setting, ParseResult parsed) =>
        made.TryGetValue(setting, out var option) && parsed.GetResult(option) is { Implicit: false } result
            ? result.GetValueOrDefault<object>()
            : null;
}
