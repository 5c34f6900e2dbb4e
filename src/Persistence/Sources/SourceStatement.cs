using System.Text.RegularExpressions;

namespace ReserveRisk.Persistence.Sources;

/// <summary>A source's query, checked to be a single one, with its parameters in the form that the driver takes.</summary>
/// <param name="Text">The SQL to send.</param>
/// <param name="Parameters">The parameters' names in order of use, repeats included.</param>
internal sealed partial record SourceStatement(string Text, IReadOnlyList<string> Parameters)
{
    public const string Date = "valuationDate";
    public const string Line = "line";

    /// <param name="sql">The query as configured.</param>
    /// <param name="isPositional">ODBC knows parameters only as question marks.</param>
    /// <exception cref="SourceException">It is not one query.</exception>
    public static SourceStatement Of(string sql, bool isPositional)
    {
        // SQL Server's users write ;WITH, in case a statement before it was left open.
        sql = Preamble().Replace(sql, preamble => preamble.Value.Replace(';', ' '));

        // A second statement could end the read-only transaction.
        var bare = Parts()
            .Replace(sql, part => part.Groups["comment"].Success ? " " : "x")
            .Trim()
            .TrimEnd(';', ' ', '\t', '\r', '\n');
        if (bare.Contains(';') || !QueryStart().IsMatch(bare))
        {
            throw new SourceException("A source's query must be one statement that begins with SELECT or WITH.");
        }

        List<string> parameters = [];
        var text = Parts().Replace(sql, part =>
        {
            if (!part.Groups["name"].Success)
            {
                return part.Value;
            }

            parameters.Add(part.Groups["name"].Length == Line.Length ? Line : Date);
            return isPositional ? "?" : $"@{parameters[^1]}";
        });
        return new(text, parameters);
    }

    /// <summary>Comments and quoted text, in which nothing counts, and the two parameters.</summary>
    [GeneratedRegex(
        """(?<comment>--[^\r\n]*|/\*.*?\*/)|'[^']*'|"[^"]*"|(?<![\w@])@(?<name>valuation_?date|line)\b""",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"\A(?>[\s;]|--[^\r\n]*|/\*.*?\*/)+", RegexOptions.Singleline)]
    private static partial Regex Preamble();

    [GeneratedRegex(@"^[\s(]*(select|with)\b", RegexOptions.IgnoreCase)]
    private static partial Regex QueryStart();
}
