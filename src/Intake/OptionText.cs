using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Intake;

/// <summary>
/// Reading options as they are typed after a command, so that a reading can be pasted back, stored and compared.
/// </summary>
internal static partial class OptionText
{
    public const string Incremental = "--incremental";

    public static string Write(ReadOptions options) =>
        string.Join(' ', ReadOptions.Definition.Settings.Select(setting => Write(setting, options)).Where(text => text != ""));

    /// <summary>One setting's option with its value, or nothing if it is not set.</summary>
    public static string Write(Setting setting, ReadOptions options) => setting.ValueIn(options) switch
    {
        null or IReadOnlyList<string> { Count: 0 } => "",
        true => setting.Option!,
        false => setting.IsNullableValue ? Incremental : "",
        IReadOnlyList<string> conditions when setting.Name == nameof(ReadOptions.Where) =>
            string.Join(' ', conditions.Select(condition => $"{setting.Option} {Quote(condition)}")),
        var value => $"{setting.Option} {Quote(SettingText.Write(value))}",
    };

    /// <summary>The options, changed by those in the text.</summary>
    /// <exception cref="BadInputException">The text is not such as <see cref="Write(ReadOptions)"/> gives.</exception>
    public static ReadOptions Apply(string text, ReadOptions options)
    {
        var words = new Queue<string>(Word().Matches(text).Select(word => string.Concat(word.Groups["part"].Captures)));
        while (words.TryDequeue(out var option))
        {
            if (option == Incremental)
            {
                options = options with { Cumulative = false };
                continue;
            }

            var setting = ReadOptions.Definition.Settings.FirstOrDefault(each => each.Option == option)
                ?? throw new BadInputException($"{Faults.Quote(option)} is not an option for reading a file.");
            var typed = setting.Type == typeof(bool) ? "true" : words.TryDequeue(out var next) ? next : "";
            var value = setting.Name == nameof(ReadOptions.Where)
                ? options.Where.Append(typed).Distinct().ToArray()
                : SettingText.Read(setting.Type, typed);
            options = setting.With(
                options, value ?? throw new BadInputException($"{option} takes {SettingText.Expected(setting.Type)}."));
        }

        return options;
    }

    /// <summary>
    /// A value as a shell takes it. It may come from the file, so nothing in it may be left for the shell to obey.
    /// </summary>
    public static string Quote(string value)
    {
        value = Faults.Printable(value);
        if (value.Length > 0 && value.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or ':' or '=' or '+' or '/'))
        {
            return value;
        }

        if (value.Contains('\'') && !value.AsSpan().ContainsAny("\"$`\\!"))
        {
            return $"\"{value}\"";
        }

        return $"'{value.Replace("'", "'\"'\"'")}'";
    }

    [GeneratedRegex("""(?:'(?<part>[^']*)'|"(?<part>[^"]*)"|(?<part>[^ '"]+))+""")]
    private static partial Regex Word();
}
