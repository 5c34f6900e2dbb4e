using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.SetUp;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>
/// A page on the store. It loads what it shows whenever it is shown, so a refused form comes back on the same page.
/// </summary>
internal abstract class DashboardPage : PageModel
{
    private const string NameCookie = "reserverisk-name";
    private const int LongestName = 100;

    /// <summary>Why the form that was sent was refused.</summary>
    public IReadOnlyList<string> Faults { get; private set; } = [];

    /// <summary>The name that a holder of the shared token gave, now or last time.</summary>
    public string? GivenName => Sent("by") ?? Request.Cookies[NameCookie];

    public string? CompanyName => NamedCompany.In(Store);

    public IReadOnlyList<string> LinesToSetUp => field ??= SetUpSheet.Lacking(Store);

    protected Store Store => HttpContext.RequestServices.GetRequiredService<Store>();

    public IActionResult OnGet() => Shown();

    /// <summary>A field of the form that was sent; null if it was left blank.</summary>
    public string? Sent(string field) =>
        Request.HasFormContentType && Request.Form[field].ToString().Trim() is { Length: > 0 } text ? text : null;

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        if (context.HandlerMethod is null)
        {
            context.Result = StatusCode(StatusCodes.Status405MethodNotAllowed);
        }

        // A value that cannot be read must not pass for one that was left out.
        Faults = [.. ModelState.Where(field => field.Value is { Errors.Count: > 0, AttemptedValue.Length: > 0 })
            .Select(field => $"\"{field.Value!.AttemptedValue}\" cannot be read as a value for {field.Key}.")];
        if (Faults.Count > 0 && !Request.HasFormContentType)
        {
            throw new BadInputException(Faults);
        }
    }

    protected abstract void Load();

    protected PageResult Shown()
    {
        Load();
        return new() { StatusCode = Faults.Count > 0 ? StatusCodes.Status400BadRequest : null };
    }

    /// <summary>Does what a form asks, if the user may.</summary>
    /// <param name="permitted">Whether they hold the role for it.</param>
    /// <param name="action">Returns the address to go to, or null to show this page again.</param>
    protected IActionResult Act(bool permitted, Func<string?> action)
    {
        if (!permitted)
        {
            return Forbid();
        }

        try
        {
            if (Faults.Count == 0 && action() is { } next)
            {
                return LocalRedirect(next);
            }
        }
        catch (BadInputException refusal)
        {
            Faults = refusal.Faults;
        }

        return Shown();
    }

    /// <summary>Who is acting, for the record.</summary>
    protected Actor Signer()
    {
        if (User.Person() is { } person)
        {
            return person;
        }

        if (Sent("by") is not { Length: <= LongestName } name || name.Any(char.IsControl))
        {
            throw new BadInputException($"Give your name for the record, in at most {LongestName} characters.");
        }

        // The log shows the scheduler and the workers without the mark of an unverified name.
        if (name.StartsWith("reserverisk:", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException("That name belongs to the program. Give your own.");
        }

        Response.Cookies.Append(
            NameCookie, name, new() { HttpOnly = true, Secure = Request.IsHttps, SameSite = SameSiteMode.Lax });
        return Actor.Unverified(UserText.AsStored(name));
    }
}
