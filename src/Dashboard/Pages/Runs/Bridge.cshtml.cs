using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Review.Bridges;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class BridgePage : RunPage
{
    [FromQuery]
    public string? Line { get; set; }

    public Bridge? Bridge => Report.Bridge;

    public bool IsPending { get; private set; }

    protected override void Load()
    {
        // The job is looked for first, so that a bridge stored meanwhile is not taken for one that failed.
        IsPending = Store.Run(Id).HasPendingWork;
        base.Load();
    }
}
