using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// A new exclusion that matches nothing is a mistyped date, and is refused. One that is already stored may age out in peace.
/// </summary>
internal static class NewExclusions
{
    /// <param name="db">Null for a store that does not exist yet. A line with no data cannot be checked until it is run.</param>
    /// <param name="before">The newest stored version.</param>
    /// <param name="after">The version to be stored.</param>
    public static IEnumerable<string> Faults(DbConnection? db, Settings before, Settings after)
    {
        if (db is null)
        {
            return [];
        }

        var imported = db.LatestData();
        IEnumerable<DatedTriangle> TrianglesOf(string line)
        {
            var hash = after.For(line).Source is null
                ? imported.GetValueOrDefault(after.OriginalName(line))?.DataHash
                : db.LatestSnapshotHash(line);
            return hash is null ? [] : Triangles(StoredClaims.Load(db, hash));
        }

        var unnamed = imported.Keys.Except(after.Lines.Keys.Select(after.OriginalName));
        return [
            .. after.Lines.SelectMany(line =>
                Unmatched($"lines.{line.Key}", before.For(line.Key), line.Value, TrianglesOf, [line.Key])),
            .. Unmatched("otherLines", before.OtherLines, after.OtherLines, TrianglesOf, unnamed)];
    }

    private static IEnumerable<string> Unmatched(
        string path, LineSettings before, LineSettings after, Func<string, IEnumerable<DatedTriangle>> trianglesOf,
        IEnumerable<string> lines)
    {
        var added = after.Assumptions.Exclusions
            .ExceptBy(
                before.Assumptions.Exclusions.Select(old => (old.Origins, old.Payments)), each => (each.Origins, each.Payments))
            .ToList();
        List<DatedTriangle> triangles = added.Count == 0 ? [] : [.. lines.SelectMany(trianglesOf)];

        // The coming year counts, so that a known event can be excluded before its quarter's data is in.
        return added
            .Where(exclusion => triangles.Count > 0 && triangles.All(dated => exclusion.Links(dated, yearsAhead: 1).Count == 0))
            .Select(exclusion => $"{path}: The new exclusion of {exclusion.Describe()} matches no link ratio in the data or in "
                + "the year to come. Correct its dates, or remove it.");
    }

    // Origins are grouped in a different way at each of the last year's valuation dates.
    private static IEnumerable<DatedTriangle> Triangles(ClaimsData data) => Enumerable.Range(0, 12)
        .Select(back => data.LastDiagonal - back).Where(data.HasDiagonalAt)
        .Select(month => QuarterEnd.TriangleAt(data, data.IsDated ? month.LastDay : null).Value)
        .OfType<DatedTriangle>();
}
