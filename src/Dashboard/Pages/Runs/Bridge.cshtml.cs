using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Comparisons;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class BridgePage : RunPage
{
    public const int MostChanges = 50;

    [FromQuery]
    public string? Line { get; set; }

    public Bridge? Bridge => Report.Bridge;

    public IReadOnlyList<ClauseChange> Changes { get; private set; } = [];

    public bool IsPending { get; private set; }

    protected override void Load()
    {
        // The job is looked for first, so that a bridge stored meanwhile is not taken for one that failed.
        IsPending = Store.Run(Id).HasPendingWork;
        base.Load();
        Changes = ChangedAssumptions.Behind(Store, Report, Line);
    }
}
