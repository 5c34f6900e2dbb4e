using System.Net.Http.Headers;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace ReserveRisk.Dashboard.Access;

/// <summary>What the identity provider says of someone, in their ID token or at its user-info endpoint.</summary>
internal sealed class ProviderClaims(JsonElement claims)
{
    public IEnumerable<string> Names => claims.EnumerateObject().Select(claim => claim.Name);

    /// <summary>Whether Entra ID left the groups out, as it does for someone who is in more than 200.</summary>
    public bool HasTooManyGroups => Find(claims, "_claim_names.groups") is not null || Find(claims, "hasgroups") is not null;

    /// <summary>Of an ID token that has been validated.</summary>
    public static ProviderClaims InToken(TokenValidatedContext validated) =>
        new(JsonElement.Parse(Base64UrlEncoder.Decode(validated.SecurityToken.RawPayload)));

    /// <summary>
    /// The handler could ask for these itself, but a provider whose endpoint refuses it would then let nobody in.
    /// </summary>
    /// <exception cref="HttpRequestException">There is no answer that can be used.</exception>
    public static async Task<ProviderClaims> AtUserInfo(TokenValidatedContext validated, string subject)
    {
        var (options, cancellation) = (validated.Options, validated.HttpContext.RequestAborted);
        var provider = await options.ConfigurationManager!.GetConfigurationAsync(cancellation);
        var accessToken = validated.TokenEndpointResponse?.AccessToken;
        if (string.IsNullOrEmpty(provider.UserInfoEndpoint) || accessToken is null)
        {
            throw new HttpRequestException("The provider has none.");
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, provider.UserInfoEndpoint);
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", accessToken);
        try
        {
            using var response = await options.Backchannel.SendAsync(request, cancellation);
            var text = await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(cancellation);
            var answer = new ProviderClaims(JsonElement.Parse(text));

            // OpenID Connect Core 1.0, section 5.3.2: claims about another subject must not be used.
            return answer.Values("sub") is [var named] && named == subject
                ? answer
                : throw new HttpRequestException("It answered about someone else.");
        }
        catch (Exception error) when (error is JsonException or TaskCanceledException)
        {
            throw new HttpRequestException("It gave no JSON in time.", error);
        }
    }

    /// <summary>The values of a claim, which may be nested, as in realm_access.roles. Null if there is no such claim.</summary>
    public string[]? Values(string path) => Find(claims, path) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(value => value.ToString())],
        { } one => [one.ToString()],
    };

    // A name may itself hold dots, as Auth0's URLs and some clients' ids do.
    private static JsonElement? Find(JsonElement within, string path)
    {
        if (within.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        if (within.TryGetProperty(path, out var whole))
        {
            return whole;
        }

        return within.EnumerateObject()
            .Where(claim => path.StartsWith($"{claim.Name}.", StringComparison.Ordinal))
            .Select(claim => Find(claim.Value, path[(claim.Name.Length + 1)..]))
            .FirstOrDefault(found => found is not null);
    }
}
