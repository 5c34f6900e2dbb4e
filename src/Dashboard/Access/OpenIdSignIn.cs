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

    private string RoleClaim => Setting("ROLE_CLAIM") ?? "roles";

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

        // The handler checks the nonce after the first of these events, so nobody is let in until the second.
        options.Events.OnTokenValidated = async validated => validated.HttpContext.Items[SchemeName] = await Holder(validated);
        options.Events.OnTicketReceived = received =>
        {
            received.Principal = (ClaimsPrincipal)received.HttpContext.Items[SchemeName]!;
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

    private async Task<ClaimsPrincipal> Holder(TokenValidatedContext validated)
    {
        var token = ProviderClaims.InToken(validated);
        var subject = validated.Principal!.FindFirstValue("sub")!;
        var (held, name) = (token.Values(RoleClaim), NameIn(token));
        var seen = $"The ID token has the claims {Listed(token.Names)}.";
        if (held is null)
        {
            try
            {
                var userInfo = await ProviderClaims.AtUserInfo(validated, subject);
                (held, name) = (userInfo.Values(RoleClaim), name ?? NameIn(userInfo));
                seen += $" The user-info endpoint has {Listed(userInfo.Names)}.";
            }
            catch (HttpRequestException failure)
            {
                seen += $" The user-info endpoint could not be used: {failure.Message}";
            }
        }

        string[] granted = [.. Roles.All.Where(role => held?.Contains(ValueFor(role)) == true)];
        var holder = Roles.Holder(SchemeName, granted, Actor.OpenId(subject, name));
        if (granted.Length == 0)
        {
            var cause = WhyNoRole(token, held);
            holder.Identities.Single().AddClaim(new(Roles.RefusalClaim, cause));
            validated.HttpContext.RequestServices.GetRequiredService<ILogger<OpenIdSignIn>>()
                .HasNoRole(subject, cause, held is null ? seen : $"It holds {Listed(held)}.");
        }

        return holder;
    }

    private string WhyNoRole(ProviderClaims token, string[]? held)
    {
        if (held is not null)
        {
            return $"The identity provider's claim {RoleClaim} holds none of {Listed(Roles.All.Select(ValueFor))}.";
        }

        if (token.HasTooManyGroups)
        {
            return "Entra ID leaves the groups out for someone who is in more than 200. Its administrator can use app roles "
                + "instead, or have it send only the groups that are assigned to the application.";
        }

        return $"The identity provider sent no claim named {RoleClaim}. Either no role is assigned, or the provider "
            + $"sends roles under another name, which {Prefix}ROLE_CLAIM must then give.";
    }

    private static string? NameIn(ProviderClaims claims) =>
        (claims.Values("name") ?? claims.Values("preferred_username") ?? claims.Values("email"))?.FirstOrDefault();

    private static string Listed(IEnumerable<string> values) => string.Join(", ", values.DefaultIfEmpty("nothing"));

    private string ValueFor(string role) => Setting($"{role.ToUpperInvariant()}_ROLE") ?? $"reserverisk.{role}";

    private string? Setting(string name) => environment.Text(Prefix + name);
}
