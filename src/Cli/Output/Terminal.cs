using System.Globalization;
using System.Text.Json;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;

namespace ReserveRisk.Cli.Output;

/// <summary>Results go to standard output, and progress and messages to standard error.</summary>
internal static class Terminal
{
    public static void Line(string text = "") => Console.Out.WriteLine(Plain(text));

    public static void Message(string text) => Console.Error.WriteLine(Plain(text));

    public static void Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }
    }

    public static void Notices(IEnumerable<Notice> notices) => Lines(notices.Select(Text));

    public static string Text(Notice notice) => $"{ResultJson.Name(notice.Severity)} [{notice.Code}]: {notice.Message}";

    public static void Json<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, ResultJson.Indented);
        output.WriteByte((byte)'\n');
    }

    /// <summary>Writes what is meant for a file, which must be UTF-8 whatever the console's encoding is.</summary>
    public static void Utf8(ReadOnlySpan<byte> text)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(text);
    }

    /// <summary>Users' text must not move the cursor, start a line of its own, or reverse what follows it.</summary>
    public static string Plain(string text) =>
        text.Any(IsUnsafe) ? string.Concat(text.Select(c => IsUnsafe(c) ? '\uFFFD' : c)) : text;

    private static bool IsUnsafe(char c) => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
}
