using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class NewRunPage : DashboardPage
{
    [BindProperty(SupportsGet = true)]
    public DateOnly? Date { get; set; }

    [BindProperty]
    public int? Simulations { get; set; }

    /// <summary>The version of the assumptions that was saved on the way here.</summary>
    [FromQuery]
    public int? Saved { get; set; }

    public IActionResult OnPost() => Act(User.IsInRole(Roles.Run), () => Links.Run(RunStart.Start(
        Store,
        Date ?? throw new BadInputException("Give the valuation date."),
        Signer(),
        settings => settings with { Simulations = Simulations ?? settings.Simulations }).Id));

    protected override void Load() => Date ??= ImportedData.LatestDate(Store);
}
