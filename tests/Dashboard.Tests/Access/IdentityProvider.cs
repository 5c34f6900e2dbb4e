using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace ReserveRisk.Tests.Dashboard.Access;

/// <summary>An OpenID provider on loopback: discovery, keys, and the code flow with PKCE and a client secret.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    public const string ClientSecret = "client-secret-of-the-tests";

    public const string AccessToken = "access-token-of-the-tests";

    private const string ClientId = "reserverisk";

    private readonly RSA key = RSA.Create(2048);
    private readonly ConcurrentDictionary<string, (IQueryCollection Request, Dictionary<string, object> Claims)> codes = [];
    private readonly WebApplication app;
    private Dictionary<string, object> next = [];

    private IdentityProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => new Dictionary<string, string>
        {
            ["issuer"] = Url,
            ["authorization_endpoint"] = $"{Url}/authorize",
            ["token_endpoint"] = $"{Url}/token",
            ["jwks_uri"] = $"{Url}/keys",
            ["userinfo_endpoint"] = $"{Url}/userinfo",
        });
        var open = key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64UrlEncoder.Encode(open.Modulus), Base64UrlEncoder.Encode(open.Exponent));
        app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = "1", n, e } } });
        app.MapGet("/authorize", Authorize);
        app.MapPost("/token", Redeem);
        app.MapGet("/userinfo", (HttpRequest request) =>
            UserInfo is not null && request.Headers.Authorization == $"Bearer {AccessToken}"
                ? Results.Text(UserInfo, "application/json")
                : Results.Unauthorized());
    }

    public string Url => app.Urls.Single();

    /// <summary>Signs with a key that it has not published.</summary>
    public bool UsesUnpublishedKey { get; set; }

    /// <summary>The JSON that its user-info endpoint gives. Without any, the endpoint refuses.</summary>
    public string? UserInfo { get; set; }

    public (string, string?)[] Variables =>
    [
        ("RESERVERISK_OIDC_AUTHORITY", Url), ("RESERVERISK_OIDC_CLIENT_ID", ClientId),
        ("RESERVERISK_OIDC_CLIENT_SECRET", ClientSecret),
    ];

    public static async Task<IdentityProvider> Start()
    {
        var provider = new IdentityProvider();
        await provider.app.StartAsync(Site.Cancellation);
        return provider;
    }

    /// <summary>Whom the next visit to the provider signs in.</summary>
    public void Expect(string subject, string name, string claim, params string[] values) =>
        next = new() { ["sub"] = subject, ["name"] = name, [claim] = values };

    /// <inheritdoc cref="Expect(string, string, string, string[])"/>
    public void Expect(string claimsAsJson) => next = JsonSerializer.Deserialize<Dictionary<string, object>>(claimsAsJson)!;

    public async Task<Visitor> SignIn(Site site, string subject, params string[] roles)
    {
        Expect(subject, $"Name of {subject}", "roles", [.. roles.Select(role => $"reserverisk.{role}")]);
        var visitor = site.Stranger();
        await RoundTrip(visitor, "/");
        return visitor;
    }

    /// <summary>Opens a page, goes to the provider and comes back. The answer is that of the site's callback.</summary>
    public static async Task<HttpResponseMessage> RoundTrip(Visitor visitor, string page)
    {
        var atProvider = await visitor.Open((await visitor.Open(page)).Headers.Location!.AbsoluteUri);
        return await visitor.Open(atProvider.Headers.Location!.AbsoluteUri);
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        key.Dispose();
    }

    private IResult Authorize(HttpRequest request)
    {
        var code = RandomNumberGenerator.GetHexString(16);
        codes[code] = (new QueryCollection(request.Query.ToDictionary()), next);
        return Results.Redirect($"{request.Query["redirect_uri"]}?code={code}&state={request.Query["state"]}");
    }

    private async Task<IResult> Redeem(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var challenge = Base64UrlEncoder.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString())));
        if (!codes.TryRemove(form["code"].ToString(), out var grant) || form["client_secret"] != ClientSecret
            || challenge != grant.Request["code_challenge"])
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        using var other = UsesUnpublishedKey ? RSA.Create(2048) : null;
        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = ClientId,
            Claims = new Dictionary<string, object>(grant.Claims) { ["nonce"] = grant.Request["nonce"].ToString() },
            SigningCredentials =
                new(new RsaSecurityKey((other ?? key).ExportParameters(true)) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        });
        return Results.Json(
            new Dictionary<string, string> { ["id_token"] = token, ["access_token"] = AccessToken, ["token_type"] = "Bearer" });
    }
}
