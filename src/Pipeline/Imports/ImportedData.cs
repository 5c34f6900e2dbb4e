using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Inputs;

namespace ReserveRisk.Pipeline.Imports;

/// <summary>What has been imported so far.</summary>
internal static class ImportedData
{
    /// <summary>Each line's newest version, the latest import first.</summary>
    public static IReadOnlyList<DataVersion> Lines(Store store) => [.. store.Read(db => db.LatestData()).Values
        .OrderByDescending(data => data.At).ThenBy(data => data.Line, StringComparer.OrdinalIgnoreCase)];

    /// <summary>The last date through which some line is complete; null before any import.</summary>
    public static DateOnly? LatestDate(Store store) => Lines(store).Max(data => (DateOnly?)data.CompleteThrough);
}
