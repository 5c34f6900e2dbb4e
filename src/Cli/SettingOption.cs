using System.CommandLine;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Cli;

/// <summary>Makes one setting's option, with its help, from its definition.</summary>
internal static class SettingOption
{
    /// <summary>The option that the setting's type calls for.</summary>
    /// <param name="setting">A setting that has an option.</param>
    /// <param name="otherwise">What applies without the option, where that is not the setting's default.</param>
    public static Option For(Setting setting, string? otherwise)
    {
        var name = setting.Option!;
        var help = Help(setting.Description, otherwise ?? setting.DefaultInWords);
        var placeholder = PlaceholderOf(setting);
        return setting.Type switch
        {
            var type when type == typeof(bool) && !setting.IsNullableValue => Flag(setting),
            var type when type == typeof(int) => CommonOptions.Of<int?>(name, placeholder, help),
            var type when type == typeof(long) => CommonOptions.Of<long?>(name, placeholder, help),
            var type when type == typeof(double) => CommonOptions.Of<double?>(name, placeholder, help),
            var type => CommonOptions.Spelt<object>(name, type, placeholder, help),
        };
    }

    /// <summary>An option that needs no value, and means true.</summary>
    public static Option<bool> Flag(Setting setting) => new(setting.Option!) { Description = setting.Description };

    /// <summary>An option whose value the command reads by itself, as another type than the setting's.</summary>
    /// <param name="setting">A setting that has an option.</param>
    /// <param name="syntax">A sentence on how the option is written.</param>
    public static Option<T> Of<T>(Setting setting, string? syntax = null) => CommonOptions.Of<T>(
        setting.Option!, PlaceholderOf(setting), Help($"{setting.Description} {syntax}".TrimEnd(), setting.DefaultInWords));

    /// <summary>One option for two settings, whose values have a comma between them.</summary>
    public static Option<string> Pair(Setting first, Setting second) => CommonOptions.Of<string>(
        first.Option!,
        $"{first.Placeholder},{second.Placeholder}",
        Help($"{first.Description} {second.Description}", $"{first.DefaultInWords},{second.DefaultInWords}"));

    private static string Help(string description, string? usual) =>
        usual is null ? description : $"{description} Default: {usual}.";

    private static string PlaceholderOf(Setting setting) => setting switch
    {
        { Placeholder: { } given } => given,
        { OneOf: { } allowed } => string.Join('|', allowed),
        _ when SettingText.Choices(setting.Type) is { Length: > 0 } choices => string.Join('|', choices),
        _ when setting.Type == typeof(DateOnly) => "YYYY-MM-DD",
        _ when setting.Type == typeof(string) => "NAME",
        _ => "N",
    };
}
