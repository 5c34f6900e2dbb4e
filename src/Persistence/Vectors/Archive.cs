using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>Says that a folder holds every vector of a run. Archiving the run to another folder adds a version.</summary>
internal sealed record Archive : Signed
{
    public required long RunId { get; init; }

    public required int Version { get; init; }

    /// <summary>Its full path on the machine that archived.</summary>
    public required string Folder { get; init; }
}

/// <summary>An archived run's vector is neither in the store nor in a folder that can be reached from here.</summary>
internal sealed class ArchiveOutOfReachException(Archive archive) : Exception(
    $"The vectors of run {archive.RunId} were archived to {archive.Folder}, and are found neither there nor in any folder "
    + "that was named. Put the folder back. If it has moved, give export, replay or verify the option --archive FOLDER, "
    + "or record the place that now holds its files with "
    + $"`reserverisk archive {archive.RunId} --to FOLDER`.");

internal static class ArchiveQueries
{
    /// <summary>Its newest version, or null if the run is not archived.</summary>
    public static Archive? FindArchive(this DbConnection db, long runId) => db.QuerySingleOrDefault<Archive>(
        "SELECT * FROM archives WHERE run_id = @runId ORDER BY version DESC LIMIT 1", new { runId });

    /// <summary>Every folder that these bytes were ever archived to, for any run.</summary>
    public static IReadOnlyList<string> FoldersWith(this DbConnection db, string hash) =>
    [
        .. db.Query<string>(
            "SELECT DISTINCT a.folder FROM archives a JOIN vectors v ON v.run_id = a.run_id WHERE v.hash = @hash", new { hash }),
    ];
}
