using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Configuration;
using ReserveRisk.Claims;

namespace ReserveRisk.Dashboard.Access;

/// <summary>Who is let in, as the environment sets it. It is not a record, so that printing it shows no secret.</summary>
internal sealed class AccessSettings
{
    public const string TokenVariable = "RESERVERISK_TOKEN";

    /// <summary>Null when people sign in with OpenID Connect and no token was given for programs.</summary>
    public required string? Token { get; init; }

    /// <summary>Whether the token came from the environment. Such a token outlives the process, and is never printed.</summary>
    public required bool TokenIsFixed { get; init; }

    public required OpenIdSignIn? OpenId { get; init; }

    /// <summary>Where the keys behind cookies are kept. Without it they last as long as the process.</summary>
    public required string? KeyFolder { get; init; }

    /// <exception cref="BadInputException">A variable cannot be used.</exception>
    public static AccessSettings From(IConfiguration environment)
    {
        var (given, openId) = (environment.Text(TokenVariable), OpenIdSignIn.From(environment));
        if (given?.Any(character => character is < ' ' or > '~') == true)
        {
            throw new BadInputException($"{TokenVariable} travels in a header, so it may hold printable ASCII characters only.");
        }

        return new()
        {
            Token = given ?? (openId is null ? RandomNumberGenerator.GetHexString(48, lowercase: true) : null),
            TokenIsFixed = given is not null,
            OpenId = openId,
            KeyFolder = environment.Text("RESERVERISK_KEYS"),
        };
    }

    /// <summary>Hashes are compared, so that the time taken tells neither the token's length nor any part of it.</summary>
    public bool Accepts(string? offered) =>
        Token is not null && offered is not null && CryptographicOperations.FixedTimeEquals(Hash(offered.Trim()), Hash(Token));

    public static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}

internal static class Variables
{
    /// <summary>A variable that is blank is not set.</summary>
    public static string? Text(this IConfiguration environment, string name) =>
        environment[name]?.Trim() is { Length: > 0 } value ? value : null;
}
