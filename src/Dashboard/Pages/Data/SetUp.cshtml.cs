using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Pipeline.Review.SetUp;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>Asks for all that the lines lack before their first run, and saves it as one version.</summary>
internal sealed class SetUpPage : DashboardPage
{
    /// <summary>Whether an import was made on the way here.</summary>
    [FromQuery]
    public bool Imported { get; set; }

    public SetUpSheet Sheet => field ??= SetUpSheet.Read(Store, HttpContext.RequestAborted);

    public SetUpForm Form => field ??= new(Sheet, Request.HasFormContentType ? Request.Form : null);

    public IActionResult OnPost() => Act(User.IsInRole(Roles.Run), () =>
    {
        var change = Form.Answers().Save(Store, Sheet, Sent("reason"), Signer(), HttpContext.RequestAborted);
        var hasMore = Sheet.Unlisted.Count > 0 && SetUpSheet.Lacking(Store).Count > 0;
        var saved = change.Stored ? $"&saved={change.Version}" : "";
        return hasMore ? Links.SetUp : Links.NewRun(Sheet.Date!.Value) + saved;
    });

    protected override void Load() => _ = Sheet;
}
