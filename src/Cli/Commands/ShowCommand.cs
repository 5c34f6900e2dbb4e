using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Cli.Commands;

internal static class ShowCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        var line = new Option<string>("--line") { HelpName = "NAME", Description = "Show this line alone, in full." };

        // It always prints the details, but whoever has learnt the option from `run` is not refused for it.
        var details = CommonOptions.Details();
        details.Hidden = true;
        return new Command("show", "Show a run in full: its results, and where they came from.") { run, line, json, details }
            .WithExamples("show 7", "show 7 --line motor", "show 7 --json")
            .OnStore((store, parsed, _) =>
            {
                var (id, only) = (parsed.GetValue(run), parsed.GetValue(line));
                var report = StoredReport.Read(store, id, only is null ? null : [only]);
                if (only is not null && report.Lines.Count == 0)
                {
                    throw new BadInputException(
                        $"Run {id} has no result for a line named {only}. Leave out --line to see its lines.");
                }

                RunPrinter.Print(report, parsed.GetValue(json), details: true);

                // These are among the findings too, which a script written for release 1.0.0 does not read.
                foreach (var change in parsed.GetValue(json) ? RunChanges.Since(store, id) : [])
                {
                    Terminal.Message($"warning: {change.Message}");
                }

                return ExitCode.Done;
            });
    }
}
