using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;
using Npgsql;

namespace ReserveRisk.Persistence.Databases;

/// <summary>Reads where a PostgreSQL store is, from Npgsql's connection string or from a URL as libpq and psql take it.</summary>
internal static partial class PostgreSqlLocation
{
    /// <summary>Begins the name under which the server lists this program's sessions.</summary>
    public const string Application = "reserverisk";

    // Twenty million paths are 160 MB a vector: the default of 30 s is too short.
    private const int CommandSeconds = 600;
    private const int LongestConnectSeconds = 1024;

    // From "Parameter Key Words" in libpq's manual, to Npgsql's keywords.
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["krbsrvname"] = "Kerberos Service Name",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslnegotiation"] = "SSL Negotiation",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <exception cref="StoreRefusedException">The location is not understood. The message never quotes a password.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string location)
    {
        try
        {
            var parsed = Url().Match(location) is { Success: true } url ? FromUrl(url) : new(location);
            if (parsed.Host is { Length: > 0 } host && !host.Contains('=', StringComparison.Ordinal))
            {
                parsed.CommandTimeout = parsed.ShouldSerialize("Command Timeout") ? parsed.CommandTimeout : CommandSeconds;
                parsed.ApplicationName ??= $"{Application} {Environment.MachineName} {Environment.ProcessId}";
                return parsed;
            }
        }
        catch (Exception error) when (IsMalformed(error))
        {
            // The driver's message may quote the text, and the text may hold a password.
        }

        throw NotUnderstood();
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string? Part(string name) => url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;
        var parsed = new NpgsqlConnectionStringBuilder
        {
            Host = Part("host") ?? Part("hosts"),
            Port = Part("port") is { } port ? int.Parse(port, CultureInfo.InvariantCulture) : NpgsqlConnection.DefaultPort,
            Database = Part("database"),
            Username = Part("user"),
            Password = Part("password"),
        };
        var query = HttpUtility.ParseQueryString(url.Groups["query"].Value);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            try
            {
                Set(parsed, key, query[key]!);
            }
            catch (Exception error) when (IsMalformed(error))
            {
                // With an @ after it, what looks like a parameter may be the rest of a password.
                throw url.Groups["query"].Value.Contains('@', StringComparison.Ordinal)
                    ? NotUnderstood()
                    : new($"The parameter {key} in the database's URL is not supported, or has a value that it cannot take. "
                        + "Correct it, or leave it out.");
            }
        }

        // As in libpq, naming the authorities to trust has the server's certificate checked.
        if (query["sslrootcert"] == "system")
        {
            parsed.RootCertificate = null;
            parsed.SslMode = SslMode.VerifyFull;
        }
        else if (parsed is { RootCertificate: not null, SslMode: SslMode.Require })
        {
            parsed.SslMode = SslMode.VerifyCA;
        }

        return parsed;
    }

    private static void Set(NpgsqlConnectionStringBuilder parsed, string key, string value)
    {
        switch (key)
        {
            case "sslmode":
                parsed[key] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case "connect_timeout":
                parsed.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestConnectSeconds);
                break;
            case "keepalives":
                parsed.TcpKeepAlive = value != "0";
                break;
            case "target_session_attrs" when value == "any":
                break;
            default:
                parsed[Keywords.GetValueOrDefault(key, key)] = value;
                break;
        }
    }

    private static bool IsMalformed(Exception error) =>
        error is ArgumentException or FormatException or OverflowException or KeyNotFoundException;

    private static StoreRefusedException NotUnderstood() => new(
        "The database's location is not understood. Give a SQLite path such as ./reserverisk.db, or a PostgreSQL connection "
        + "string such as Host=db.example.com;Database=reserverisk;Username=me;Password=...");

    /// <summary>There may be no host, where the query names a socket's folder, or several with commas between.</summary>
    [GeneratedRegex(
        """
        ^postgres[a-z0-9+]*://
        (?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?
        (?:(?<host>\[[0-9a-f:.]+\]|[^:,@/?]*)(?::(?<port>[0-9]+))?|(?<hosts>[^,@/?]+(?:,[^,@/?]+)+))
        (?:/(?<database>[^?]*))?
        (?:\?(?<query>.*))?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();
}
