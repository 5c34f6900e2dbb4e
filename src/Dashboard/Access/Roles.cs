using System.Security.Claims;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Dashboard.Access;

/// <summary>What someone may do. Each role is also the name of the policy that asks for it.</summary>
internal static class Roles
{
    public const string View = "view";

    /// <summary>Import, change assumptions, start and cancel runs, comment.</summary>
    public const string Run = "run";

    /// <summary>Approve and comment.</summary>
    public const string Approve = "approve";

    /// <summary>The claim that tells someone who has no role why not.</summary>
    public const string RefusalClaim = "refusal";

    public static IReadOnlyList<string> All { get; } = [View, Run, Approve];

    /// <summary>Someone who holds these roles. Whoever may act may also view.</summary>
    /// <param name="scheme">How they came in.</param>
    /// <param name="roles">Their roles.</param>
    /// <param name="person">Who the identity provider says they are; null for a holder of the shared token.</param>
    public static ClaimsPrincipal Holder(string scheme, IReadOnlyList<string> roles, Actor? person = null)
    {
        var identity = new ClaimsIdentity(
            roles.Union(roles.Count > 0 ? [View] : []).Select(role => new Claim(ClaimTypes.Role, role)), scheme);

        // Anti-forgery tokens are tied to this claim.
        identity.AddClaim(new(ClaimTypes.NameIdentifier, person?.Id ?? SharedToken.SchemeName));
        identity.AddClaims(person is null ? [] : [new(ClaimTypes.Name, person.Name)]);
        return new(identity);
    }

    public static bool MayAct(this ClaimsPrincipal user) => user.IsInRole(Run) || user.IsInRole(Approve);

    /// <summary>Null unless an identity provider vouched for them.</summary>
    public static Actor? Person(this ClaimsPrincipal user) =>
        user.Identity?.Name is { } name ? Actor.OpenId(user.FindFirstValue(ClaimTypes.NameIdentifier)!, name) : null;
}
