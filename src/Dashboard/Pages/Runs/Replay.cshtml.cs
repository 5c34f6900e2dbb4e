using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;

namespace ReserveRisk.Dashboard.Pages.Runs;

/// <summary>
/// Replaying writes nothing, so any viewer may. It is followed on a page of its own, since reloading would empty the approval.
/// </summary>
[Authorize(Policy = Roles.View)]
internal sealed class ReplayPage : RunPage
{
    /// <summary>This run's latest replay since the server started, if any.</summary>
    public ReplayState? Latest { get; private set; }

    /// <summary>The replay of another run, for which this one must wait.</summary>
    public ReplayState? Other { get; private set; }

    private Replays Replays => HttpContext.RequestServices.GetRequiredService<Replays>();

    public IActionResult OnPostStart()
    {
        base.Load();
        return Act(permitted: true, () =>
        {
            Replays.Start(Id);
            return Links.Run(Id, "replay");
        });
    }

    public IActionResult OnPostCancel() => Act(permitted: true, () =>
    {
        Replays.Cancel(Id);
        return Links.Run(Id, "replay");
    });

    protected override void Load()
    {
        base.Load();
        Latest = Replays.Of(Id);
        Other = Replays.UnderWay is { } replay && replay.RunId != Id ? replay : null;
    }
}
