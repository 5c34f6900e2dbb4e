using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Dashboard.Pages.Audit;

internal sealed class LogPage : DashboardPage
{
    private const int Size = 50;

    [FromQuery]
    public long? Run { get; set; }

    [FromQuery]
    public LogKind? Kind { get; set; }

    [FromQuery]
    public long? Before { get; set; }

    public IReadOnlyList<LogEntry> Entries { get; private set; } = [];

    public bool HasOlder { get; private set; }

    public ChainHead Head { get; private set; } = ChainHead.Empty;

    protected override void Load()
    {
        var filter = new LogFilter { RunId = Run, Kind = Kind, Before = Before ?? long.MaxValue, Limit = Size + 1 };
        (var entries, Head) = AuditTrail.Read(Store, filter);
        (Entries, HasOlder) = ([.. entries.Take(Size)], entries.Count > Size);
    }
}
