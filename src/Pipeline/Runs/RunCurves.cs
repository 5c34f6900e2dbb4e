using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>The curves that a run took from folders when it started. It never reads the folders again.</summary>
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

    public static IReadOnlyList<CurveSettings> Frozen(DbConnection db, long runId) =>
        RunAttachments.Find<CurveSettings[]>(db, runId, Kind) ?? [];
}
