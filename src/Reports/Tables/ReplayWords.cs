using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Reports.Tables;

/// <summary>What a replay found, for the terminal and the page alike.</summary>
internal static class ReplayWords
{
    public static IEnumerable<string> Corrections(ReplayReport report) =>
        from correction in report.Corrections
        let moved = correction.Lines.Count == 0 ? "the total" : string.Join(", ", correction.Lines)
        select $"Corrected in version {correction.CalculationVersion} of the calculation, for {moved}: {correction.Description}";

    public static string Verdict(ReplayReport report) => report.Outcome switch
    {
        ReplayOutcome.Identical => $"Run {report.Id} replays to identical bits.",
        ReplayOutcome.WithinTolerance =>
            $"Run {report.Id} replays within the tolerance of {report.Tolerance:G1}, but not to the bit. "
            + "Another system's maths library can do that; `reserverisk verify` tells whether a stored byte changed.",
        ReplayOutcome.Corrected =>
            $"Run {report.Id} was computed before the corrections that are listed, and comes out differently now.",
        _ => $"FAILED: run {report.Id} does not replay to within {report.Tolerance:G1}. Run `reserverisk verify`.",
    };
}
