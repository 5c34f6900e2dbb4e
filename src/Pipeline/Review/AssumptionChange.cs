using ReserveRisk.Claims.Definitions;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>
/// A change to one setting, which can be made to any version. A list, or a record that may be absent such as a tail, is one
/// setting, because its parts make sense only together.
/// </summary>
/// <param name="Line">The line's original name, which outlasts a renaming; null for a setting of no one line.</param>
/// <param name="Path">Leads to the setting from the whole configuration, or from the line's settings or its books.</param>
/// <param name="Before">The value that its author saw.</param>
/// <param name="After">The value that they gave.</param>
internal sealed record AssumptionChange(string? Line, IReadOnlyList<Setting> Path, object? Before, object? After)
{
    public Guid Id { get; init; } = Guid.NewGuid();

    public string? Reason { get; init; }

    private bool IsOfBooks => Path[0].Group == LineBooks.Definition;

    /// <summary>The changes that lead from one configuration to another with the same names for its lines.</summary>
    public static IEnumerable<AssumptionChange> Between(Settings before, Settings after)
    {
        var changes = Within(Settings.Definition, line: null, [], before, after).ToList();
        foreach (var name in after.Lines.Keys)
        {
            var line = after.OriginalName(name);
            changes.AddRange(Within(LineSettings.Definition, line, [], before.For(name), after.For(name)));
            changes.AddRange(Within(LineBooks.Definition, line, [], before.BooksOf(name), after.BooksOf(name)));
        }

        return changes;
    }

    /// <summary>Compares by content, which records that hold lists do not.</summary>
    public static bool Same(object? one, object? other) =>
        Equals(one, other) || ResultJson.ToBytes(one).AsSpan().SequenceEqual(ResultJson.ToBytes(other));

    public bool IsOfSameSetting(AssumptionChange other) => Line == other.Line && Path.SequenceEqual(other.Path);

    /// <summary>What these settings call the line.</summary>
    public string? LineIn(Settings settings) => Line is null ? null : settings.NamesByOriginal().GetValueOrDefault(Line, Line);

    public object? ValueIn(Settings settings) =>
        Path.Aggregate((object?)RootIn(settings), (record, step) => step.ValueIn(record));

    public Settings ApplyTo(Settings settings)
    {
        var changed = Changed(RootIn(settings), depth: 0);
        return changed switch
        {
            LineSettings line => settings.WithLine(LineIn(settings)!, line),
            LineBooks books => settings.WithBooks(LineIn(settings)!, books),
            _ => (Settings)changed,
        };
    }

    private static IEnumerable<AssumptionChange> Within(
        SettingGroup group, string? line, Setting[] path, object before, object after)
    {
        foreach (var setting in group.Settings.Where(setting => !setting.IsByLine))
        {
            var (old, fresh) = (setting.ValueIn(before), setting.ValueIn(after));
            if (setting.IsSection)
            {
                foreach (var change in Within(setting.Parts!, line, [.. path, setting], old!, fresh!))
                {
                    yield return change;
                }
            }
            else if (!Same(old, fresh))
            {
                yield return new(line, [.. path, setting], old, fresh);
            }
        }
    }

    private object RootIn(Settings settings)
    {
        if (LineIn(settings) is not { } name)
        {
            return settings;
        }

        return IsOfBooks ? settings.BooksOf(name) : settings.For(name);
    }

    private object Changed(object record, int depth)
    {
        var step = Path[depth];
        return step.With(record, depth == Path.Count - 1 ? After : Changed(step.ValueIn(record)!, depth + 1));
    }
}
