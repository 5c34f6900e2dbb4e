using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class RunListPage : DashboardPage
{
    [FromQuery]
    public DateOnly? Date { get; set; }

    /// <summary>Newest date first.</summary>
    public IReadOnlyList<RunSummary> Runs { get; private set; } = [];

    protected override void Load() => Runs = [.. RunResults.AllRuns(Store).Reverse()];
}
