namespace ReserveRisk.Claims.Definitions;

/// <summary>The definitions of one record's settings, in the order in which the help and the forms show them.</summary>
internal sealed class SettingGroup
{
    public SettingGroup(Type record, IReadOnlyList<Setting> settings)
    {
        Record = record;
        Settings = settings;
        foreach (var setting in settings)
        {
            setting.Group = this;
        }
    }

    public Type Record { get; }

    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>The record with nothing set, which holds the defaults; null if its constructor needs values.</summary>
    public object? Usual => field ??= Record.GetConstructor(Type.EmptyTypes)?.Invoke(null);

    /// <param name="name">The property's name.</param>
    public Setting this[string name] => Settings.Single(setting => setting.Name == name);

    /// <summary>
    /// A fault for each of the record's values that is outside its limits. A record whose values the Engine checks does not ask.
    /// </summary>
    /// <param name="record">The record to check.</param>
    /// <param name="subject">What the message calls a setting; by default its key.</param>
    public IEnumerable<string> Faults(object record, Func<Setting, string>? subject = null)
    {
        foreach (var setting in Settings)
        {
            if (setting.Breach(record) is { } allowed)
            {
                yield return $"{subject?.Invoke(setting) ?? setting.Key} must be {allowed}. {setting.Hint}".TrimEnd();
            }
        }
    }
}
