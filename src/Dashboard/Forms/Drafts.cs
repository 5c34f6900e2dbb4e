using System.Collections.Concurrent;
using System.Security.Cryptography;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Pipeline.Review;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>
/// Each person's draft, in memory. Holders of the shared token are all one user to the server, so theirs go by browser.
/// </summary>
internal sealed class Drafts
{
    private const string Cookie = "reserverisk-draft";

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    private readonly ConcurrentDictionary<string, (AssumptionDraft Draft, DateTime At)> kept = [];

    public static Drafts In(HttpContext context) => context.RequestServices.GetRequiredService<Drafts>();

    public AssumptionDraft Of(HttpContext context) =>
        Owner(context) is { } owner && kept.TryGetValue(owner, out var found) ? found.Draft : new();

    public void Keep(HttpContext context, AssumptionDraft draft)
    {
        if (Owner(context) is null)
        {
            var browser = RandomNumberGenerator.GetHexString(32, lowercase: true);
            context.Items[Cookie] = browser;
            context.Response.Cookies.Append(
                Cookie, browser, new() { HttpOnly = true, Secure = context.Request.IsHttps, SameSite = SameSiteMode.Lax });
        }

        kept[Owner(context)!] = (draft, DateTime.UtcNow);
        var oldest = DateTime.UtcNow - KeptFor;
        foreach (var spent in kept.Where(each => each.Value.Draft.Changes.Count == 0 || each.Value.At < oldest))
        {
            kept.TryRemove(spent);
        }
    }

    private static string? Owner(HttpContext context)
    {
        if (context.User.Person() is { } person)
        {
            return $"person {person.Id}";
        }

        return (context.Items[Cookie] ?? context.Request.Cookies[Cookie]) is string browser ? $"browser {browser}" : null;
    }
}
