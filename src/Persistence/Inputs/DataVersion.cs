using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Persistence.Inputs;

/// <summary>All that is known of a line's claims after one import. Versions count from 1 for each line.</summary>
internal sealed record DataVersion : Signed
{
    public required string Line { get; init; }

    public required int Version { get; init; }

    public required DateOnly CompleteThrough { get; init; }

    public required string FileName { get; init; }

    public required string DataHash { get; init; }

    /// <summary>How the file was understood, and what it restated.</summary>
    public required string NoticesHash { get; init; }

    /// <summary>SHA-256 of the imported file, which is not itself stored. Null for an import made by release 1.0.0.</summary>
    public string? FileHash { get; init; }

    /// <summary>Where in the file the claims were found and how they were read; null if that was not recorded.</summary>
    public string? Reading { get; init; }
}

internal static class DataQueries
{
    /// <summary>The newest version of each imported line, by the line's name.</summary>
    public static IReadOnlyDictionary<string, DataVersion> LatestData(this DbConnection db) => db.Query<DataVersion>(
        "SELECT * FROM data_versions d WHERE version = (SELECT MAX(version) FROM data_versions WHERE line = d.line)")
        .ToDictionary(data => data.Line);

    public static DataVersion? FindData(this DbConnection db, string line, int version) => db.QuerySingleOrDefault<DataVersion>(
        "SELECT * FROM data_versions WHERE line = @line AND version = @version", new { line, version });

    /// <summary>A number that grows with each import and each new configuration.</summary>
    public static long InputCount(this DbConnection db) =>
        db.ExecuteScalar<long>("SELECT (SELECT COUNT(*) FROM data_versions) + (SELECT COUNT(*) FROM configurations)");
}
