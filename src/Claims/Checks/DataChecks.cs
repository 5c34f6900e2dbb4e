using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>The checks that an import and a run both make on a line's claims. They leave notices, and change no figure.</summary>
internal static class DataChecks
{
    /// <summary>What the data alone shows, as of its last diagonal.</summary>
    public static IReadOnlyList<Notice> Of(ClaimsData data) =>
        data.Origins.Count == 0 ? [] : [.. LatestPeriod.Check(data), .. UnitChange.Within(data)];

    /// <summary>Whether a run makes the check again, at its own date and against the runs before it.</summary>
    public static bool IsRepeatedByRun(Notice notice) => notice.Code
        is LatestPeriod.Code or LatestPeriod.UncheckedCode or UnitChange.Code or Restatement.Code or DuplicateLines.Code;
}
