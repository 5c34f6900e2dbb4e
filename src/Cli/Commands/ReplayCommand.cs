using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        return new Command("replay", "Compute a run again from its stored snapshot, and compare the bits.") { run, json }
            .WithExamples("replay 7")
            .OnStore((store, parsed, cancellation) =>
            {
                ReplayReport report;
                using (var progress = new ProgressLine("Replaying"))
                {
                    report =
                        new RunReplay(store, Corrections.All).Replay(parsed.GetValue(run), threads: null, progress, cancellation);
                }

                if (parsed.GetValue(json))
                {
                    Terminal.Json(report);
                }
                else
                {
                    Print(report);
                }

                return report.Outcome == ReplayOutcome.Differs ? ExitCode.Fault : ExitCode.Done;
            });
    }

    private static void Print(ReplayReport report)
    {
        AuditTables.Replay(report).Print();
        foreach (var correction in report.Corrections)
        {
            var where = correction.Lines.Count == 0 ? "the total" : string.Join(", ", correction.Lines);
            Terminal.Line(
                $"Corrected in version {correction.CalculationVersion} of the calculation, for {where}: "
                + correction.Description);
        }

        Terminal.Line(report.Outcome switch
        {
            ReplayOutcome.Identical => $"Run {report.Id} replays to identical bits.",
            ReplayOutcome.WithinTolerance =>
                $"Run {report.Id} replays within the tolerance of {report.Tolerance:G1}, but not to the bit. "
                + "Another system's maths library can do that; `reserverisk verify` tells whether a stored byte changed.",
            ReplayOutcome.Corrected =>
                $"Run {report.Id} was computed before what is corrected above, and comes out differently now.",
            _ => $"FAILED: run {report.Id} does not replay to within {report.Tolerance:G1}. Run `reserverisk verify`.",
        });
    }
}
