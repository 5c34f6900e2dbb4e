using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>The claims data in a store, and what a file brings to it.</summary>
internal static class ImportTables
{
    public static ReportTable OfFile(IEnumerable<ImportedLine> lines) => TableBuilder.Of("The file's lines", lines)
        .Text("Line", line => line.Name)
        .Label("Data", line => ResultJson.Name(line.Change))
        .Label("Complete through", line => line.CompleteThrough)
        .Count("Version", line => line.Version);

    public static ReportTable Stored(IEnumerable<DataVersion> lines) => TableBuilder.Of("Imported lines", lines)
        .Text("Line", data => data.Line)
        .Label("Complete through", data => data.CompleteThrough)
        .Count("Version", data => data.Version)
        .Text("From", data => data.FileName)
        .Text("SHA-256 of the file", data => Entry.Code(data.FileHash?[..16]))
        .Label("Imported", data => Entry.Moment(data.At))
        .Text("By", data => data.Actor.ToString());
}
