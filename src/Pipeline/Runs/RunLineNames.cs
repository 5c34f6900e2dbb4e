using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Finds a line in the record of runs, under whichever name and spelling each run had for it.</summary>
internal static class RunLineNames
{
    /// <summary>The run's own name for the line, or the name as given if the run has no such line.</summary>
    public static string In(DbConnection db, long runId, string name)
    {
        var given = UserText.AsStored(name);
        return db.FindRunLine(runId, given)?.Line
            ?? LineNames.Read(db).Among([.. db.RunLines(runId).Select(line => line.Line)], given)
            ?? given;
    }

    /// <summary>As the other overload; null for no name.</summary>
    public static string? In(Store store, long runId, string? name) =>
        name is null ? null : store.Read(db => In(db, runId, name));

    /// <summary>Where each line's figures came from. A renamed line's imports are under its original name.</summary>
    public static IReadOnlyList<SnapshotOrigin> Origins(DbConnection db, Run run)
    {
        SnapshotOrigin WithFile(SnapshotOrigin origin)
        {
            if (origin is not { DataVersion: { } version, FileName: null })
            {
                return origin;
            }

            var import = db.FindData(Configurations.Read(db, run.ConfigurationHash).OriginalName(origin.Line), version);
            return origin with { FileName = import?.FileName, FileHash = import?.FileHash };
        }

        var hosts = Configurations.Read(db, run.ConfigurationHash).Hosts().ToHashSet();
        SnapshotOrigin WithMerged(SnapshotOrigin origin)
        {
            var parts = hosts.Contains(origin.Line) ? FrozenPart.All(db, run.Id, origin.Line).Skip(1) : [];
            var merged = parts.Select(part =>
                WithFile(new() { Line = part.Name, At = origin.At, DataHash = part.DataHash, DataVersion = part.DataVersion }));
            return origin with { Merged = [.. merged] };
        }

        return [.. db.SnapshotOrigins(run.Id).Select(WithFile).Select(WithMerged)];
    }

    /// <summary>The line's result in every run that has one.</summary>
    public static IEnumerable<LineSummary> RunsOf(DbConnection db, string name) =>
        LineNames.Read(db).All(UserText.AsStored(name)).SelectMany(db.RunsOfLine).DistinctBy(line => line.RunId);

    /// <summary>The lines of the runs that stand for each date, each under the last name that it has among them.</summary>
    public static IReadOnlyList<LineSummary> History(DbConnection db)
    {
        var rows = db.LineHistory();
        var lastNames = LineNames.Read(db).LastAmong(rows.Select(row => row.Line));
        return [.. rows.Select(row => row with { Line = lastNames[row.Line] }).DistinctBy(row => (row.RunId, row.Line))];
    }
}
