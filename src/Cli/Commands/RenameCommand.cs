using System.CommandLine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Cli.Commands;

internal static class RenameCommand
{
    public static Command Create()
    {
        var line = new Argument<string>("LINE") { Description = "The line's name." };
        var name = new Argument<string>("NAME") { Description = "Its new name." };
        var (reason, json) = (StoreCommands.Reason("Why, for the record. Required."), CommonOptions.Json());
        return new Command("rename", "Rename a line. It keeps its data, its history and its random numbers.")
            {
                line, name, reason, json,
            }
            .WithExamples("rename Sheet1 motor --reason \"The sheet had no name\"")
            .OnStore((store, parsed, _) =>
            {
                var change = LineChanges.Rename(
                    store, parsed.GetRequiredValue(line), parsed.GetRequiredValue(name), parsed.GetValue(reason),
                    Actor.OperatingSystemUser);
                Output.Answer.Print(
                    parsed.GetValue(json), change, ConfigureCommand.Outcome(change), "Earlier runs keep the name that they had.");
                return ExitCode.Done;
            });
    }
}
