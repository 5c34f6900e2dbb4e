using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Pipeline.Review.Backtests;

namespace ReserveRisk.Dashboard.Pages;

internal sealed class BacktestPage : DashboardPage
{
    [FromQuery]
    public string? Line { get; set; }

    public TrackRecord Record { get; private set; } = null!;

    protected override void Load()
    {
        Record = TrackRecord.Read(Store);
        Line = Line is null ? null : Record.NameOf(Store, Line);
    }
}
