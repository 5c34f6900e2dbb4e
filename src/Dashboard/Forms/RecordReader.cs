using System.Collections;
using System.Runtime.CompilerServices;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>
/// Reads what <see cref="RecordControls"/> send, as changes to the record that they showed. A field that was not sent leaves its
/// setting as it was, and a blank one gives it its default.
/// </summary>
/// <param name="sent">The form.</param>
/// <param name="files">Reads its uploads.</param>
/// <param name="lines">The lines that a setting may name.</param>
internal sealed class RecordReader(SentFields sent, SentFiles files, IReadOnlyList<string> lines)
{
    private readonly List<string> faults = [];

    /// <exception cref="BadInputException">With every field that cannot be read.</exception>
    public T Read<T>(SettingGroup group, string prefix, T record)
        where T : class
    {
        faults.Clear();
        var read = Record(group, prefix, record, within: "");
        return faults.Count == 0 ? (T)read : throw new BadInputException([.. faults]);
    }

    /// <summary>The record with nothing set, even one whose constructor needs values.</summary>
    public static object Blank(SettingGroup group) => group.Usual ?? RuntimeHelpers.GetUninitializedObject(group.Record);

    public static object[] Items(object? list) => [.. ((IEnumerable?)list ?? Array.Empty<object>()).Cast<object>()];

    private static Array ListOf(Setting setting, IReadOnlyList<object> items)
    {
        var list = Array.CreateInstance(setting.Type.GenericTypeArguments[0], items.Count);
        Array.Copy(items.ToArray(), list, items.Count);
        return list;
    }

    private static object Parsed(Type type, string text)
    {
        var value = SettingText.Read(type, text.Trim());
        return value is null || (value is double number && !double.IsFinite(number))
            ? throw new BadInputException($"\"{text}\" cannot be read. It takes {SettingText.Expected(type)}.")
            : value;
    }

    /// <param name="group">The record's definition.</param>
    /// <param name="prefix">The path of its fields.</param>
    /// <param name="shown">Null for a new one.</param>
    /// <param name="within">The labels that lead to it, for a fault.</param>
    private object Record(SettingGroup group, string prefix, object? shown, string within)
    {
        var record = shown ?? Blank(group);
        foreach (var setting in group.Settings)
        {
            var place = within + setting.Label;
            try
            {
                record = setting.With(record, ValueOf(setting, SettingsForm.FieldOf(prefix, setting), shown, place));
                if (setting.Breach(record) is { } allowed)
                {
                    faults.Add($"{place} must be {allowed}. {setting.Hint}".TrimEnd());
                }
            }
            catch (BadInputException refusal)
            {
                faults.AddRange(refusal.Faults.Select(fault => $"{place}: {fault}"));
            }
        }

        return record is CompanyAssumptions company && faults.Count == 0 ? files.WithCurvesRead(company) : record;
    }

    private object? ValueOf(Setting setting, string field, object? shown, string place)
    {
        var held = setting.ValueIn(shown ?? setting.Group.Usual);
        var within = setting.IsSection ? "" : $"{place}, ";
        return setting.Kind(held) switch
        {
            ControlKind.Value => Single(setting, field, held, isNew: shown is null),
            ControlKind.Ticks => Ticks(setting, field, held),
            ControlKind.Record => Inner(setting, field, held, within),
            ControlKind.Rows => Rows(setting, field, held, within),
            ControlKind.Entries => Entries(setting, field, (IDictionary)held!, within),
            ControlKind.Tail => TailForm.Shown((TailSettings?)held, sent).ToSettings(),
            ControlKind.Matrix => new MatrixGrid(field, (CorrelationMatrix?)held, lines).Read(sent, files),
            ControlKind.Rates => RatesText.Read(sent.Text(field), (IReadOnlyList<SpotRate>)held!),
            ControlKind.File when string.IsNullOrEmpty(sent.Text(field)) => files.Keep(sent.File(field)),
            ControlKind.File => throw new BadInputException("Choose a file to upload. A path is not read."),
            ControlKind.Withheld when sent.AnyFilled(field) =>
                throw new BadInputException(OperatorSettings.WhyWithheld(setting, held)!),
            _ => held,
        };
    }

    private object? Single(Setting setting, string field, object? held, bool isNew)
    {
        var shown = isNew ? "" : SettingText.Write(held).ReplaceLineEndings("\n");
        var text = sent.Text(field) ?? shown;
        if (string.IsNullOrWhiteSpace(text))
        {
            return setting.IsRequired ? throw new BadInputException("Fill this in.") : setting.ValueIn(setting.Group.Usual);
        }

        var value = text == shown ? held : Parsed(setting.Type, text);
        if (setting == OperatorSettings.RunSize && (long)value! > OperatorSettings.MostRunSize((long)held!))
        {
            throw new BadInputException(OperatorSettings.RunSizeRule((long)held));
        }

        return value;
    }

    private Array Ticks(Setting setting, string field, object? held)
    {
        var before = Items(held);
        if (!sent.Has(field))
        {
            return ListOf(setting, before);
        }

        var type = setting.Type.GenericTypeArguments[0];
        var ticked = Array.ConvertAll(sent.Ticked(field), text => Parsed(type, text));
        if (ticked.Except(before).OfType<string>().Except(lines).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"There is no line named {unknown}.");
        }

        return ListOf(setting, [.. before.Where(ticked.Contains), .. ticked.Except(before)]);
    }

    private object? Inner(Setting setting, string field, object? held, string within)
    {
        if (setting.IsSection || OperatorSettings.IsSource(setting))
        {
            return sent.Removes(field)
                ? throw new BadInputException("A form cannot remove this.")
                : Record(setting.Parts!, field, held, within);
        }

        var isAllSent = setting.Parts!.Settings.All(part => sent.Has(SettingsForm.FieldOf(field, part)));
        var isBlank = !sent.AnyFilled(field) && (held is null || isAllSent);
        if (sent.Removes(field) || isBlank)
        {
            return null;
        }

        return Record(setting.Parts, field, held, within);
    }

    private Array Rows(Setting setting, string field, object? held, string within)
    {
        var before = Items(held);
        var records = RowsSent(field, before.Length)
            .Select(row => Record(setting.Parts!, $"{field}.{row}", before.ElementAtOrDefault(row), $"{within}row {row + 1}, "))
            .ToList();
        if (setting.TakesTable() && sent.File($"{field}.{SentFields.Upload}") is { } file)
        {
            var uploaded = files.Rows(file, setting.Parts!);
            records.RemoveAll(record => uploaded.Any(other => RowFile.IsOfSameDate(setting.Parts!, record, other)));
            records.AddRange(uploaded);
        }

        return ListOf(setting, records);
    }

    private IDictionary Entries(Setting setting, string field, IDictionary held, string within)
    {
        var types = setting.Type.GenericTypeArguments;
        var entries = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(types))!;
        var keys = Items(held.Keys);
        foreach (var row in RowsSent(field, keys.Length))
        {
            var (path, oldKey) = ($"{field}.{row}", keys.ElementAtOrDefault(row));
            var oldValue = oldKey is null ? null : held[oldKey];
            var key = Filled(types[0], $"{path}.{SentFields.Key}", oldKey, setting.KeyLabel!);
            if (entries.Contains(key))
            {
                throw new BadInputException($"{setting.KeyLabel} {SettingText.Write(key)} has two rows. Keep one.");
            }

            entries[key] = setting.Parts is { } parts
                ? Record(parts, path, oldValue, $"{within}row {row + 1}, ")
                : Filled(types[1], $"{path}.{SentFields.Value}", oldValue, setting.Label);
        }

        return entries;
    }

    private object Filled(Type type, string field, object? held, string label) =>
        (sent.Text(field) ?? SettingText.Write(held)) is { Length: > 0 } text
            ? Parsed(type, text)
            : throw new BadInputException($"Fill in \"{label}\" in each row, or remove the row.");

    private IEnumerable<int> RowsSent(string field, int held) =>
        Enumerable.Range(0, held).Where(row => !sent.Removes($"{field}.{row}")).Concat(sent.NewRows(field, held));
}
