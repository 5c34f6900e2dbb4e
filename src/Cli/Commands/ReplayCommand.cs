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
        return new Command("replay", "Compute a run again from its stored snapshot, and compare the bits.")
        {
            run, StoreCommands.Archive, json,
        }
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
        foreach (var sentence in ReplayWords.Corrections(report).Append(ReplayWords.Verdict(report)))
        {
            Terminal.Line(sentence);
        }
    }
}
