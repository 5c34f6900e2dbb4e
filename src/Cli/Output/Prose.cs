namespace ReserveRisk.Cli.Output;

/// <summary>Fits sentences to a terminal.</summary>
internal static class Prose
{
    public const int Width = 120;

    // Later lines are indented, so that users' text cannot pass for a message of its own.
    private const string Indent = "    ";

    /// <summary>Breaks between words. A word that is longer than a line is kept whole.</summary>
    public static IEnumerable<string> Wrapped(string text)
    {
        var words = text.Split(' ');
        var line = words[0];
        foreach (var word in words.Skip(1))
        {
            if (line.Length + 1 + word.Length > Width)
            {
                yield return line;
                line = Indent + word;
            }
            else
            {
                line += $" {word}";
            }
        }

        yield return line;
    }
}
