using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Imports;

/// <summary>What has been imported so far.</summary>
internal static class ImportedData
{
    /// <summary>Each line's newest version, under its present name, the latest import first.</summary>
    public static IReadOnlyList<DataVersion> Lines(Store store) => store.Read(db =>
    {
        var names = LineNames.Read(db);
        return db.LatestData().Values.Select(data => data with { Line = names.Current(data.Line)! })
            .OrderByDescending(data => data.At).ThenBy(data => data.Line, StringComparer.OrdinalIgnoreCase).ToList();
    });

    /// <summary>The last date through which some line is complete; null before any import.</summary>
    public static DateOnly? LatestDate(Store store) => Lines(store).Max(data => (DateOnly?)data.CompleteThrough);

    /// <summary>What was noticed when a version was imported.</summary>
    public static Notice[] Notices(DbConnection db, string line, int version) =>
        ResultJson.FromBytes<Notice[]>(db.ReadDocument(Version(db, line, version).NoticesHash));

    public static DataVersion Version(DbConnection db, string line, int version) =>
        db.FindData(line, version).OrDamaged($"version {version} of line {line}");
}
