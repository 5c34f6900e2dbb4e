using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>The jobs' traces and metrics.</summary>
internal static class Telemetry
{
    /// <summary>The name of the activity source and of the meter.</summary>
    public const string Name = "ReserveRisk";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Activities { get; } = new(Name);

    public static Histogram<double> JobDuration { get; } =
        Meter.CreateHistogram<double>("reserverisk.job.duration", "s", "How long jobs took, by kind and outcome.");

    public static Counter<long> Lines { get; } =
        Meter.CreateCounter<long>("reserverisk.lines", "{line}", "Line results, by status.");

    public static Counter<long> Runs { get; } = Meter.CreateCounter<long>("reserverisk.runs", "{run}", "Runs ended, by status.");
}
