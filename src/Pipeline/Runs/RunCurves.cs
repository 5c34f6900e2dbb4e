using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>The curves that a run took from folders when it started. Its results never read the folders again.</summary>
internal static class RunCurves
{
    private const string Kind = "curves";

    /// <summary>The record to seal with the run; none if its configuration says it all.</summary>
    /// <exception cref="BadInputException">The month's workbook is missing, or cannot be read.</exception>
    public static IEnumerable<Attachment> Freeze(StoreWrite write, long runId, RunPlan plan)
    {
        LineBasis[] lines = [.. plan.Lines.Select(line => plan.Settings.For(line.Name).Basis)];
        var curves = plan.Settings.Company.CurvesInFolders(plan.Date, lines);
        if (curves.Count == 0)
        {
            return [];
        }

        return [RunAttachments.First(write, runId, Kind, line: null, curves)];
    }

    /// <summary>Whether a new run would take the same rates from the folders; null if this one took none.</summary>
    public static SourceComparison? Compare(FrozenRun run)
    {
        var (frozen, lines) = run.Store.Read(db => (Frozen(db, run.Run.Id), db.RunLines(run.Run.Id)));
        if (frozen.Count == 0)
        {
            return null;
        }

        try
        {
            LineBasis[] bases = [.. lines.Select(line => run.Configuration.For(line.Line).Basis)];
            var today = run.Configuration.Company.CurvesInFolders(run.Run.ValuationDate, bases);
            var changed = today.Where(curve =>
                !frozen.Any(taken => taken.Currency == curve.Currency && taken.Rates.SequenceEqual(curve.Rates)));
            return changed.FirstOrDefault() is { } first
                ? new(Line: null, SourceState.Changed, $"The folder of curves now gives other rates ({first.Source}).")
                : new(Line: null, SourceState.Same);
        }
        catch (BadInputException unreadable)
        {
            return new(Line: null, SourceState.Unreachable, unreadable.Message);
        }
    }

    public static IReadOnlyList<CurveSettings> Frozen(DbConnection db, long runId) =>
        RunAttachments.Find<CurveSettings[]>(db, runId, Kind) ?? [];
}
