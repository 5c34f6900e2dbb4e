using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Says why a new run of the same date would not be this one. SQL sources are not asked.</summary>
internal static class RunChanges
{
    /// <summary>Empty while the run is up to date. Data that only adds later quarters changes nothing.</summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static IReadOnlyList<Notice> Since(DbConnection db, long runId)
    {
        var run = FrozenRun.Find(db, runId);
        var plan = RunPlan.At(db, run.ValuationDate);
        var then = Configurations.Read(db, run.ConfigurationHash);
        var pinned = db.RunLines(runId).ToDictionary(line => then.OriginalName(line.Line));
        List<Notice> notices = [];
        if (plan.Configuration.Version != run.ConfigurationVersion && !plan.Settings.ValuesLike(then))
        {
            notices.Add(Notice.Warning(
                "assumptions-changed-since",
                $"The assumptions for this date have changed since the run: version {plan.Configuration.Version} is in effect."));
        }

        string? HashOf(PlannedLine line) => LineData.HashOf(LineData.Imported(db, line, run.ValuationDate));

        // A run that is under way, or was cancelled, may have no snapshot of the data that it took.
        string? HashTaken(PlannedLine line) => db.FindSnapshot(runId, line.Name) is { } frozen ? frozen.DataHash : HashOf(line);
        bool HasChanged(PlannedLine line) => !pinned.TryGetValue(line.OriginalName, out var taken)
            || (line.DataVersion is not null && line.DataVersion != taken.DataVersion
                && HashOf(line) != HashTaken(line with { Name = taken.Line, DataVersion = taken.DataVersion }));

        if (plan.Lines.Where(HasChanged).Select(line => line.Name).ToList() is { Count: > 0 } changed)
        {
            notices.Add(Notice.Warning("data-changed-since", "Data up to this date has been added or restated since the run.")
                .At(changed));
        }

        return notices;
    }

    /// <inheritdoc cref="Since(DbConnection, long)"/>
    public static IReadOnlyList<Notice> Since(Store store, long runId) => store.Read(db => Since(db, runId));
}
