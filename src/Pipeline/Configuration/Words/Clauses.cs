using System.Collections;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>Splits a configuration into its clauses, by walking the definitions of its settings.</summary>
internal static class Clauses
{
    private const string Configuration = "Configuration";

    /// <summary>All that departs from the defaults, in the order of the definitions.</summary>
    public static IReadOnlyList<Clause> Of(Settings settings)
    {
        var whole = new Place(Configuration, Line: null, Path: "", Heading: null, changed => (Settings)changed!);
        return [.. InRecord(Settings.Definition, PinnedDefaults.Current.Fill(settings), whole)];
    }

    /// <summary>As if exactly these lines were named, each with the settings that apply to it.</summary>
    public static IReadOnlyList<Clause> Of(Settings settings, IEnumerable<string> lines) =>
        Of(settings with { Lines = lines.Distinct().ToDictionary(line => line, settings.For), OtherLines = new() });

    private static IEnumerable<Clause> InRecord(SettingGroup group, object record, Place place) =>
        group.Settings.SelectMany(setting =>
            InSetting(setting, setting.ValueIn(record), place.Inside(setting.Key, value => setting.With(record, value))));

    private static IEnumerable<Clause> InSetting(Setting setting, object? value, Place place)
    {
        if (!SettingWords.IsGiven(setting, value))
        {
            return [];
        }

        if (place.Subject == Configuration && setting.Parts is not null)
        {
            place = place with { Subject = setting.Label };
        }

        if (value is IDictionary entries)
        {
            return entries.Keys.Cast<object>().SelectMany(key => InEntry(setting, entries, key, place));
        }

        if (setting.Parts is { } parts && value is IEnumerable list)
        {
            object[] items = [.. list.Cast<object>()];
            return items.Select((item, index) =>
                Make(setting, item, place, () => ListWithout(setting, items, index), otherwise: null) with { IsItem = true });
        }

        var usual = setting.ValueIn(setting.Group.Usual);
        if (setting.Parts is not null && (usual is not null || IsLooseGroup(value!)))
        {
            return InRecord(setting.Parts, value!, IsSection(setting) ? place : place with { Heading = setting.Label });
        }

        return [Make(setting, value!, place, () => usual, SettingWords.Otherwise(setting, place.Heading))];
    }

    private static IEnumerable<Clause> InEntry(Setting setting, IDictionary entries, object key, Place place)
    {
        var keyInJson = key is Enum ? ConfigurationJson.Text(key).Trim('"') : SettingText.Write(key);
        var inside = place.Inside(keyInJson, value => DictionaryWith(setting, entries, key, value));
        if (setting.Parts is null)
        {
            var entry = new DictionaryEntry(key, entries[key]);
            return [Make(setting, entry, inside, () => null, otherwise: null)];
        }

        // Settings that are held by name are a line's.
        return InRecord(setting.Parts, entries[key]!, key is string line
            ? inside with { Subject = line, Line = line }
            : inside with { Heading = ValueWords.Capitalised(ValueWords.Of(key)) });
    }

    private static Clause Make(Setting setting, object value, Place place, Func<object?> replacement, string? otherwise) => new()
    {
        Subject = place.Subject,
        Line = place.Line,
        Topic = SettingWords.Topic(setting, place.Heading),
        Words = SettingWords.Of(setting, value, place.Heading),
        Otherwise = otherwise,
        Reason = SettingWords.ReasonIn(setting, value),
        Setting = setting,
        Value = value,
        Path = place.Path,
        Content = ConfigurationJson.Text(value is DictionaryEntry entry ? entry.Value! : value),
        IsItem = false,
        Without = () => place.Put(replacement()),
    };

    // These are null until something in them is given, yet each of their settings stands alone.
    private static bool IsLooseGroup(object value) => value is LinkRules or BayesianSettings or CalibratedSettings;

    // Their labels would add nothing to those of their settings.
    private static bool IsSection(Setting setting) =>
        setting.Group == Settings.Definition || setting.Group == LineSettings.Definition;

    private static Array ListWithout(Setting setting, object[] items, int index)
    {
        object[] kept = [.. items[..index], .. items[(index + 1)..]];
        var list = Array.CreateInstance(setting.Type.GenericTypeArguments[0], kept.Length);
        kept.CopyTo(list, 0);
        return list;
    }

    private static IDictionary DictionaryWith(Setting setting, IDictionary entries, object key, object? value)
    {
        var type = typeof(Dictionary<,>).MakeGenericType(setting.Type.GenericTypeArguments);
        var copy = (IDictionary)Activator.CreateInstance(type, entries)!;
        if (value is null)
        {
            copy.Remove(key);
        }
        else
        {
            copy[key] = value;
        }

        return copy;
    }

    /// <summary>Where the walk has come to. <c>Put</c> gives the whole configuration with another value there.</summary>
    private sealed record Place(string Subject, string? Line, string Path, string? Heading, Func<object?, Settings> Put)
    {
        public Place Inside(string key, Func<object?, object> holding) =>
            this with { Path = Path.Length == 0 ? key : $"{Path}.{key}", Put = value => Put(holding(value)) };
    }
}
