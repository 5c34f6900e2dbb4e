using System.CommandLine;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Cli;

/// <summary>Kinds of option that several commands have.</summary>
internal static class CommonOptions
{
    public static Option<T> Of<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON alone on standard output." };

    public static Option<bool> Details() => new("--details") { Description = "Print every table and notice, not one screen." };

    /// <summary>One of an enum's members, spelt in lower case with hyphens; null when the option is not given.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum => Spelt<T?>(name, typeof(T), string.Join('|', SettingText.Choices(typeof(T))), description);

    /// <summary>An option whose value is typed as a setting of that type is.</summary>
    public static Option<T?> Spelt<T>(string name, Type type, string helpName, string description) => new(name)
    {
        HelpName = helpName,
        Description = description,
        CustomParser = result =>
        {
            if (SettingText.Read(type, result.Tokens[0].Value) is T value)
            {
                return value;
            }

            result.AddError($"{name} takes {SettingText.Expected(type)}.");
            return default;
        },
    };
}
