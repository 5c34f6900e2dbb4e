using System.Text.RegularExpressions;

namespace ReserveRisk.Persistence.Sources;

/// <summary>Takes a connection string's passwords, users and hosts out of a driver's message.</summary>
internal static partial class ConnectionSecrets
{
    private const string Mask = "***";

    /// <summary>A value this short is masked only as a whole word, since it also occurs inside ordinary ones.</summary>
    private const int ShortValue = 3;

    public static string RemovedFrom(string message, string connectionString)
    {
        // The longest go first, or a user's name inside a password would leave the rest of the password showing.
        foreach (var secret in Of(connectionString).Where(secret => secret.Length > 0).OrderByDescending(secret => secret.Length))
        {
            var pattern = secret.Length > ShortValue ? Regex.Escape(secret) : $@"(?<!\w){Regex.Escape(secret)}(?!\w)";
            message = Regex.Replace(message, pattern, Mask, RegexOptions.IgnoreCase);
        }

        // A data source's own password is not in the connection string.
        return EchoedPassword().Replace(message, $"$1{Mask}");
    }

    private static IEnumerable<string> Of(string connectionString)
    {
        foreach (Match setting in Settings().Matches(connectionString))
        {
            // Text with no key is a path, or the rest of a password with a semicolon in it.
            if (setting.Groups["key"] is { Success: true } key && !PrivateKey().IsMatch(key.Value))
            {
                continue;
            }

            var value = setting.Groups["value"].Value.Trim();
            yield return value;
            if (value is ['{' or '"' or '\'', .. var inner, var closing])
            {
                yield return inner;
                yield return inner.Replace($"{closing}{closing}", $"{closing}", StringComparison.Ordinal);
            }
        }
    }

    /// <summary>A value may stand in braces or quotes, inside which the closing mark is doubled.</summary>
    [GeneratedRegex("""(?:(?<key>[^=;]*)=)?\s*(?<value>\{(?:[^}]|\}\})*\}|"(?:[^"]|"")*"|'(?:[^']|'')*'|[^;]+)""")]
    private static partial Regex Settings();

    [GeneratedRegex(
        "pass|pwd|psw|token|secret|key|credential|user|uid|account|host|server|addr|source|dbq", RegexOptions.IgnoreCase)]
    private static partial Regex PrivateKey();

    [GeneratedRegex(@"((?:pwd|password)\s*=\s*)(?:\{[^}]*\}|[^;\s]+)", RegexOptions.IgnoreCase)]
    private static partial Regex EchoedPassword();
}
