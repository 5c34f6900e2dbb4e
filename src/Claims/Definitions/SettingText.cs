using System.Globalization;
using System.Text.Json;

namespace ReserveRisk.Claims.Definitions;

/// <summary>A setting's value as it is typed, on the command line and in a form alike.</summary>
internal static class SettingText
{
    private const string DateFormat = "yyyy-MM-dd";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>The choices as they are typed, in order; empty if the type is not a choice.</summary>
    public static string[] Choices(Type type)
    {
        if (type.IsEnum)
        {
            return Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName);
        }

        return type == typeof(bool) ? ["true", "false"] : [];
    }

    public static string Write(object? value) => value switch
    {
        Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        bool flag => flag ? "true" : "false",
        double number when Math.Abs(number) is >= 1e6 or (> 0 and < 1e-4) => WithExponent(number),
        DateOnly date => date.ToString(DateFormat, Invariant),
        '\t' => "tab",
        IEnumerable<string> names => string.Join(',', names),
        _ => Convert.ToString(value, Invariant) ?? "",
    };

    /// <summary>The value that the text spells, or null if it spells none of this type.</summary>
    public static object? Read(Type type, string text) => type switch
    {
        { IsEnum: true } => Choice(type, text),
        _ when type == typeof(string) => text,
        _ when type == typeof(bool) => bool.TryParse(text, out var flag) ? flag : null,
        _ when type == typeof(int) => int.TryParse(text, Invariant, out var whole) ? whole : null,
        _ when type == typeof(long) => long.TryParse(text, Invariant, out var whole) ? whole : null,
        _ when type == typeof(double) => double.TryParse(text, NumberStyles.Float, Invariant, out var number) ? number : null,
        _ when type == typeof(DateOnly) =>
            DateOnly.TryParseExact(text, DateFormat, Invariant, DateTimeStyles.None, out var date) ? date : null,
        _ when type == typeof(char) => Character(text),
        _ when type == typeof(IReadOnlyList<string>) =>
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        _ => throw new NotSupportedException($"A {type.Name} is not typed as one value."),
    };

    /// <summary>What a refused text should have been, to follow the word "takes".</summary>
    public static string Expected(Type type) => type switch
    {
        _ when type == typeof(int) || type == typeof(long) => "a whole number within its limit, with no separators",
        _ when type == typeof(double) => "a number, such as 0.5",
        _ when type == typeof(DateOnly) => "a date such as 2025-12-31",
        _ when type == typeof(char) => "one character, or the word tab",
        _ => $"one of: {string.Join(", ", Choices(type))}",
    };

    // The short form must not round a value that a form will send back.
    private static string WithExponent(double number)
    {
        var text = number.ToString("0.###e0", Invariant);
        return double.Parse(text, Invariant) == number ? text : number.ToString(Invariant);
    }

    private static object? Choice(Type type, string text)
    {
        var name = text.Replace("-", "", StringComparison.Ordinal);
        var isChoice = Enum.GetNames(type).Contains(name, StringComparer.OrdinalIgnoreCase);
        return isChoice ? Enum.Parse(type, name, ignoreCase: true) : null;
    }

    private static char? Character(string text) => text switch
    {
        "tab" or "\\t" => '\t',
        [var character] => character,
        _ => null,
    };
}
