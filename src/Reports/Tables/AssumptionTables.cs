using ReserveRisk.Engine;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>The assumptions, and their versions.</summary>
internal static class AssumptionTables
{
    public static ReportTable Departures(RunPack pack)
    {
        var usual = PinnedDefaults.Current.Fill(new LineAssumptions());
        var ofLines = pack.Run.Lines.SelectMany(line =>
            Departures(line.Name, usual, pack.Configuration.For(line.Name).Assumptions));
        var ofCompany = Departures(Headings.Company, new(), pack.Configuration.Company with { Curves = [], Stresses = [] });
        return TableBuilder.Of("Assumptions that differ from the defaults", ofLines.Concat(ofCompany))
            .Text("Line", row => row.Subject)
            .Text("Setting", row => Entry.Code(row.Setting.Path))
            .Text("Value", row => row.Setting.After?.Trim('"') ?? "not set");
    }

    public static ReportTable Changes(IEnumerable<JsonDifference> differences) =>
        TableBuilder.Of("What this version changed", differences)
            .Text("Setting", each => Entry.Code(each.Path))
            .Text("Before", each => each.Before ?? "not set")
            .Text("After", each => each.After ?? "not set");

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
            .Label("Data", line => line.Value.Source is null ? "Imported" : "SQL query");

    public static ReportTable Versions(IEnumerable<ConfigurationVersion> versions) =>
        TableBuilder.Of("Versions of the assumptions", versions)
            .Label("Version", version => $"Version {version.Version}").Link(version => new Place.Assumptions(version.Version))
            .Label("Applies to", version => Dates(version))
            .Label("Stored", version => Entry.Moment(version.At))
            .Text("By", version => version.Actor.ToString())
            .Text("Reason", version => version.Reason);

    public static string Dates(ConfigurationVersion version) =>
        version.EffectiveFrom is { } date ? $"dates from {date:O}" : "every date";

    private static IEnumerable<(string Subject, JsonDifference Setting)> Departures<T>(string subject, T defaults, T chosen) =>
        JsonDifference.Between(ResultJson.ToBytes(defaults), ResultJson.ToBytes(chosen)).Select(setting => (subject, setting));
}
