using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Why a new run of the same date would not be this one.</summary>
/// <param name="Assumptions">Null while the same assumptions are in effect.</param>
/// <param name="Lines">The lines whose imported data differs.</param>
internal sealed record ChangesSinceRun(Notice? Assumptions, IReadOnlyList<ChangedLine> Lines);

/// <param name="Line">As the run names it.</param>
/// <param name="Hash">Of the claims that a new run would take.</param>
/// <param name="Part">In a merged line, the part whose claims those are.</param>
internal sealed record ChangedLine(string Line, string? Hash, string? Part = null);

/// <summary>Sets runs against the assumptions and imports at one moment of the store. SQL sources are not asked.</summary>
internal sealed class RunChanges(DbConnection db)
{
    public const string DataMessage = "Data up to this date has been added or restated since the run.";

    private readonly Dictionary<PlannedLine, Outcome<ClaimsData>> imports = [];

    /// <summary>Empty while the run is up to date.</summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static IReadOnlyList<Notice> Since(DbConnection db, long runId)
    {
        var changes = new RunChanges(db).Of(runId);
        var data = Notice.Warning("data-changed-since", DataMessage).At(changes.Lines.Select(line => line.Line).Distinct());
        return [.. new[] { changes.Assumptions, changes.Lines.Count > 0 ? data : null }.OfType<Notice>()];
    }

    /// <inheritdoc cref="Since(DbConnection, long)"/>
    public static IReadOnlyList<Notice> Since(Store store, long runId) => store.Read(db => Since(db, runId));

    /// <summary>Data that only adds later quarters changes nothing.</summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public ChangesSinceRun Of(long runId)
    {
        var run = FrozenRun.Find(db, runId);
        var plan = RunPlan.At(db, run.ValuationDate);
        var used = Configurations.Read(db, run.ConfigurationHash);
        return new(ChangedAssumptions(run, used, plan), [.. ChangedLines(run, used, plan)]);
    }

    private static Notice? ChangedAssumptions(Run run, Settings used, RunPlan plan)
    {
        var version = plan.Configuration.Version;
        if (version == run.ConfigurationVersion || plan.Settings.ValuesLike(used))
        {
            return null;
        }

        return Notice.Warning(
            "assumptions-changed-since",
            $"The assumptions for this date have changed since the run: version {version} is in effect.");
    }

    private IEnumerable<ChangedLine> ChangedLines(Run run, Settings used, RunPlan plan)
    {
        var pinned = db.RunLines(run.Id).Select(line => PlannedLine.Pinned(db, used, line))
            .SelectMany(line => line.Parts().Select(part => (Line: line, Part: part)))
            .ToDictionary(each => each.Part.OriginalName);
        foreach (var part in plan.Lines.SelectMany(line => line.Parts()))
        {
            if (!pinned.TryGetValue(part.OriginalName, out var taken))
            {
                yield return new(part.Name, HashAt(part, run.ValuationDate));
            }
            else if (part.DataVersion is not null && part.DataVersion != taken.Part.DataVersion)
            {
                // A run that is under way, or was cancelled, may have no snapshot of the data that it took.
                var frozen = FrozenPart.All(db, run.Id, taken.Line.Name).FirstOrDefault(each => each.Name == taken.Part.Name);
                var then = frozen is null
                    ? HashAt(part with { DataVersion = taken.Part.DataVersion }, run.ValuationDate)
                    : frozen.DataHash;
                var now = HashAt(part, run.ValuationDate);
                if (now != then)
                {
                    yield return new(taken.Line.Name, now, taken.Line.Merged.Count > 0 ? taken.Part.Name : null);
                }
            }
        }
    }

    // History asks for the same import at every date.
    private string? HashAt(PlannedLine line, DateOnly date)
    {
        if (!imports.TryGetValue(line, out var whole))
        {
            imports[line] = whole = LineData.WholeImport(db, line, date);
        }

        return LineData.HashOf(whole.Then(data => LineData.Cut(data, date)));
    }
}
