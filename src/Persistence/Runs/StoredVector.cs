using System.Data.Common;
using System.Runtime.InteropServices;
using Dapper;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Vectors;

namespace ReserveRisk.Persistence.Runs;

/// <summary>Names the <see cref="VectorContent"/> that holds one simulated quantity on every path.</summary>
internal sealed record StoredVector
{
    /// <summary>Stands in the place of a line's name for the company's total.</summary>
    public const string Total = "";

    public required long RunId { get; init; }

    public required string Line { get; init; }

    public required string Method { get; init; }

    /// <summary>The future year, from 1.</summary>
    public required int Year { get; init; }

    /// <summary><c>cdr</c>, <c>payments</c> or <c>bestEstimateNext</c>.</summary>
    public required string Name { get; init; }

    public required string Hash { get; init; }

    public static string HashOf(ReadOnlySpan<double> values) => Document.HashOf(MemoryMarshal.AsBytes(values));
}

/// <summary>Names the three vectors of one method and year.</summary>
internal sealed record VectorSet
{
    public required string Line { get; init; }

    public required string Method { get; init; }

    public required int Year { get; init; }
}

internal static class VectorQueries
{
    /// <summary>Which vectors a run has. None of them is read.</summary>
    public static IReadOnlyList<VectorSet> VectorSets(this DbConnection db, long runId) =>
    [
        .. db.Query<VectorSet>("SELECT DISTINCT line, method, year FROM vectors WHERE run_id = @runId", new { runId })
            .OrderBy(set => set.Line, StringComparer.Ordinal).ThenBy(set => set.Method, StringComparer.Ordinal)
            .ThenBy(set => set.Year),
    ];

    public static string VectorHash(this DbConnection db, long runId, VectorSet set, string name) => db.ExecuteScalar<string?>(
        "SELECT hash FROM vectors WHERE run_id = @runId AND line = @Line AND method = @Method AND year = @Year AND name = @name",
        new { runId, set.Line, set.Method, set.Year, name }).OrDamaged($"a {name} vector of run {runId}");

    /// <summary>The names of a run's distinct vectors.</summary>
    public static IReadOnlyList<string> VectorHashes(this DbConnection db, long runId) =>
        [.. db.Query<string>("SELECT DISTINCT hash FROM vectors WHERE run_id = @runId ORDER BY hash", new { runId })];

    /// <inheritdoc cref="ReadVector(Store, long, string)"/>
    public static double[] ReadVector(this Store store, long runId, VectorSet set, string name) =>
        store.ReadVector(runId, store.Read(db => db.VectorHash(runId, set, name)));

    /// <summary>From the store, or else from a file that still has its hash.</summary>
    /// <exception cref="ArchiveOutOfReachException">The run is archived, and no folder has the file.</exception>
    public static double[] ReadVector(this Store store, long runId, string hash)
    {
        if (store.Read(db => db.FindContent(hash)) is { } values)
        {
            return values;
        }

        var (archive, recorded) = store.Read(db => (db.FindArchive(runId), db.FoldersWith(hash)));
        if (archive is null)
        {
            throw new DamagedStoreException($"Run {runId} has lost a vector.");
        }

        var holding = store.NamedArchives.Concat(recorded.Select(folder => new ArchiveFolder(folder)))
            .Where(folder => folder.Has(hash)).ToList();
        if (holding.Count == 0)
        {
            throw new ArchiveOutOfReachException(archive);
        }

        return holding.Select(folder => folder.Read(hash)).FirstOrDefault(intact => intact is not null)
            ?? throw new DamagedStoreException(
                $"The archived vector {holding[0].FileOf(hash)} of run {runId} was changed.",
                restore: "that file from a copy of the archive's folder");
    }
}
