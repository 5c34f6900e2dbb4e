using ReserveRisk.Engine;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>The assumptions, and their versions.</summary>
internal static class AssumptionTables
{
    public static ReportTable Since(Bridge bridge, IEnumerable<ClauseChange> changes) =>
        Changes(changes, $"What changed in the assumptions since run {bridge.FromRun}");

    public static ReportTable Changes(IEnumerable<ClauseChange> changes, string subject = "What this version changed") =>
        TableBuilder.Of(subject, changes)
            .Text("Concerns", change => change.Subject)
            .Text("Before", change => change.Before ?? Figures.None)
            .Text("After", change => change.After ?? "Removed.");

    public static ReportTable Lines(Settings settings) =>
        TableBuilder.Of("Each line's assumptions", settings.Lines.Append(new("Any other line", settings.OtherLines)))
            .Text("Line", line => line.Key)
            .Text("Basis", line => line.Value.Basis.Describe())
            .Label("Method", line => line.Value.Assumptions.Method.Name())
            .Label("Tail", line => line.Value.Assumptions.Tail switch
            {
                null => "None",
                { Mean: { } factor } => $"Given, {Figures.Factor(factor)}",
                var fitted => $"Fitted to age {fitted.UltimateAge}",
            })
            .Count("Exclusions", line => line.Value.Assumptions.Exclusions.Count)
            .Label("Data", line => line.Value.Source is null ? "Imported" : "SQL query")
            .Text("Merged into", line => line.Value.Basis.MergeInto)
            .Label("Retired after", line => line.Value.Basis.LastValuationDate)
            .WithoutEmptyColumns();

    public static ReportTable Versions(IEnumerable<ConfigurationVersion> versions) =>
        TableBuilder.Of("Versions of the assumptions", versions)
            .Label("Version", version => $"Version {version.Version}").Link(version => new Place.Assumptions(version.Version))
            .Label("Applies to", version => Dates(version))
            .Label("Stored", version => Entry.Moment(version.At))
            .Text("By", version => version.Actor.ToString())
            .Text("Reason", version => version.Reason);

    public static string Dates(ConfigurationVersion version) =>
        version.EffectiveFrom is { } date ? $"dates from {date:O}" : "every date";
}
