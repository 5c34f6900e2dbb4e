using System.Globalization;
using ReserveRisk.Persistence.Jobs;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>The jobs that are owed when another system is to be told something. The webhook does them.</summary>
internal static class Announcements
{
    public const string Kind = "webhook";

    public static JobKey RunEnded(long runId) => new(Kind, runId);

    public static JobKey Overdue(DateOnly date) => new(Kind, 0, date.ToString("O", CultureInfo.InvariantCulture));
}
