using System.Collections;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>
/// A setting's value as a sentence. Whatever <see cref="Phrases"/> does not say is said from its definition, by its label, so
/// a new setting needs no words of its own, even within a record that has some.
/// </summary>
internal static class SettingWords
{
    private const string ReasonName = "Reason";

    /// <summary>Whether the value says anything that the default does not.</summary>
    public static bool IsGiven(Setting setting, object? value) => value switch
    {
        null => false,
        IEnumerable items and not string => items.Cast<object>().Any(),
        _ => setting.Parts is not null || !value.Equals(setting.Default),
    };

    public static string Topic(Setting setting, string? heading) =>
        heading is null ? setting.Label : $"{heading}, {ValueWords.InSentence(setting.Label)}";

    /// <param name="setting">The setting.</param>
    /// <param name="value">Its value, or one item or entry of it.</param>
    /// <param name="heading">The group that it is in, where its label does not say enough.</param>
    public static string Of(Setting setting, object value, string? heading = null)
    {
        var topic = Topic(setting, heading);
        if (setting.Parts is not { } parts)
        {
            return Phrases.OfValue(setting, value) ?? $"{topic}: {Value(setting, value)}.";
        }

        if (Phrases.OfRecord(value) is not var (sentence, said))
        {
            return $"{topic}: {Parts(parts, value, except: [ReasonName]) ?? "yes"}.";
        }

        var rest = Parts(parts, value, except: [.. said, ReasonName]);
        return rest is null ? sentence : $"{sentence} {ValueWords.Capitalised(rest)}.";
    }

    /// <summary>What holds while the setting is not given.</summary>
    public static string Otherwise(Setting setting, string? heading)
    {
        if (setting.Default is { } usual)
        {
            return Of(setting, usual, heading);
        }

        return Phrases.OfNone(setting) ?? $"{Topic(setting, heading)}: {setting.Otherwise ?? "none given"}.";
    }

    public static string? ReasonIn(Setting setting, object value) =>
        setting.Parts?.Settings.FirstOrDefault(part => part.Name == ReasonName)?.ValueIn(value) as string;

    private static string? Parts(SettingGroup group, object record, string[] except)
    {
        var given = group.Settings.Where(part => !except.Contains(part.Name) && IsGiven(part, part.ValueIn(record)))
            .Select(part => $"{ValueWords.InSentence(part.Label)}: {Value(part, part.ValueIn(record)!)}").ToList();
        return given.Count == 0 ? null : string.Join("; ", given);
    }

    private static string Value(Setting setting, object value) => value switch
    {
        DictionaryEntry entry => $"{Value(setting, entry.Value!)} for {ValueWords.Of(entry.Key)}",
        IDictionary entries => ValueWords.List(
            entries.Keys.Cast<object>().Select(key => Value(setting, new DictionaryEntry(key, entries[key])))),
        IEnumerable items and not string => ValueWords.List(items.Cast<object>().Select(item => Value(setting, item))),
        Claims.DateRange range => ValueWords.Period(range),
        _ when setting.Parts is { } parts => $"({Parts(parts, value, except: [])})",

        // A hint such as "Write 6% as 0.06" marks a figure that people read as a percentage.
        double share when setting.Hint?.Contains('%', StringComparison.Ordinal) == true => ValueWords.Percent(share),
        _ => ValueWords.Of(value),
    };
}
