using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using ReserveRisk.Dashboard.Access;

namespace ReserveRisk.Dashboard.Pages;

[AllowAnonymous]
internal sealed class SignInPage(AccessSettings access) : PageModel
{
    public bool UsesOpenId => access.OpenId is not null;

    public bool WasRefused { get; private set; }

    /// <summary>The provider is asked to have them sign in afresh, so that they can also choose another account.</summary>
    public IActionResult OnGetAgain() => UsesOpenId
        ? Challenge(new OpenIdConnectChallengeProperties { RedirectUri = "/", Prompt = "login" }, OpenIdSignIn.SchemeName)
        : Redirect("/signin");

    public async Task<IActionResult> OnPostAsync([FromForm] string? token, string? back)
    {
        WasRefused = !await SharedToken.SignIn(HttpContext, token);
        return WasRefused ? new PageResult { StatusCode = StatusCodes.Status401Unauthorized } : Redirect(Door.OnThisSite(back));
    }

    public async Task<IActionResult> OnPostOutAsync()
    {
        await HttpContext.SignOutAsync(Door.Cookie);
        return Redirect("/signin");
    }
}
