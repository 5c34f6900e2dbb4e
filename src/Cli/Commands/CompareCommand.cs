using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        var (first, second, json) = (StoreCommands.RunArgument(), StoreCommands.RunArgument("OTHER"), CommonOptions.Json());
        return new Command("compare", "Set two runs side by side, differences first.") { first, second, json }
            .WithExamples("compare 6 7", "compare 6 7 --json")
            .OnStore((store, parsed, _) =>
            {
                var runs = RunComparison.Of(store, parsed.GetValue(first), parsed.GetValue(second));
                if (parsed.GetValue(json))
                {
                    Terminal.Json(runs);
                    return ExitCode.Done;
                }

                var inputs = ComparisonTables.Inputs(runs, differ: true);
                var verdict = inputs.Rows.Count == 0 ? " Their inputs are the same." : "";
                Terminal.Line($"Run {runs.FirstRun} against run {runs.SecondRun}.{verdict}");
                inputs.Print();
                ComparisonTables.Company(runs).Print();
                ComparisonTables.Lines(runs).Print();
                return ExitCode.Done;
            });
    }
}
