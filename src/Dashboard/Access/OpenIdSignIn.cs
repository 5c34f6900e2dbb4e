using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Dashboard.Access;

/// <summary>Sign-in at the company's identity provider: the authorization code flow with PKCE.</summary>
internal sealed class OpenIdSignIn
{
    public const string SchemeName = "openid";

    private const string Prefix = "RESERVERISK_OIDC_";

    private readonly IConfiguration environment;
    private readonly Uri authority;

    private OpenIdSignIn(IConfiguration environment, Uri authority) =>
        (this.environment, this.authority) = (environment, authority);

    public string Origin => $"{authority.Scheme}://{authority.Authority}";

    /// <summary>Null if the environment names no provider.</summary>
    /// <exception cref="BadInputException">It names one by halves, which must not leave the shared token in charge.</exception>
    public static OpenIdSignIn? From(IConfiguration environment)
    {
        if (!environment.AsEnumerable().Any(variable =>
            variable.Key.StartsWith(Prefix, StringComparison.Ordinal) && !string.IsNullOrWhiteSpace(variable.Value)))
        {
            return null;
        }

        if (!Uri.TryCreate(environment.Text(Prefix + "AUTHORITY"), UriKind.Absolute, out var authority)
            || !(authority.Scheme == "https" || (authority.Scheme == "http" && authority.IsLoopback)))
        {
            throw new BadInputException($"{Prefix}AUTHORITY must be the identity provider's address, starting with https://.");
        }

        return environment.Text(Prefix + "CLIENT_ID") is null
            ? throw new BadInputException(
                $"{Prefix}CLIENT_ID must be the id under which the identity provider knows the dashboard.")
            : new(environment, authority);
    }

    public void Configure(OpenIdConnectOptions options)
    {
        options.Authority = authority.OriginalString;
        options.RequireHttpsMetadata = !authority.IsLoopback;
        options.ClientId = Setting("CLIENT_ID");
        options.ClientSecret = Setting("CLIENT_SECRET");
        options.SignInScheme = Door.Cookie;
        options.MapInboundClaims = false;
        Array.ForEach(Setting("SCOPES")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [], options.Scope.Add);

        // The code comes back in a redirect rather than a cross-site POST, so these cookies need not be sent to other sites.
        (options.ResponseType, options.ResponseMode) = ("code", "query");
        foreach (var cookie in new[] { options.NonceCookie, options.CorrelationCookie })
        {
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        }

        // Front-channel sign-out would let any site sign a user out.
        (options.RemoteSignOutPath, options.SignedOutCallbackPath) = (PathString.Empty, PathString.Empty);
        options.Events.OnTicketReceived = received =>
        {
            received.Principal = Holder(received.Principal!);
            return Task.CompletedTask;
        };
        options.Events.OnRemoteFailure = failure =>
        {
            failure.HttpContext.RequestServices.GetRequiredService<ILogger<OpenIdSignIn>>()
                .SignInFailed(failure.Failure?.Message);
            failure.HandleResponse();
            return new Problem(401, "Sign-in failed", "The identity provider did not confirm who you are. Try signing in again.")
                .Write(failure.HttpContext);
        };
    }

    private ClaimsPrincipal Holder(ClaimsPrincipal claims)
    {
        var held = claims.FindAll(Setting("ROLE_CLAIM") ?? "roles").Select(claim => claim.Value).ToHashSet();
        string[] roles = [Roles.View, Roles.Run, Roles.Approve];
        var name = claims.FindFirstValue("name") ?? claims.FindFirstValue("preferred_username") ?? claims.FindFirstValue("email");
        return Roles.Holder(
            SchemeName,
            [.. roles.Where(role => held.Contains(Setting($"{role.ToUpperInvariant()}_ROLE") ?? $"reserverisk.{role}"))],
            Actor.OpenId(claims.FindFirstValue("sub")!, name));
    }

    private string? Setting(string name) => environment.Text(Prefix + name);
}
