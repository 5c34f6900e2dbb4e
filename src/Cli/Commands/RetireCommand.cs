using System.CommandLine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Cli.Commands;

internal static class RetireCommand
{
    public static Command Create()
    {
        var line = new Argument<string>("LINE") { Description = "The line's name." };
        var from = CommonOptions.Spelt<DateOnly?>(
            "--from", typeof(DateOnly), "YYYY-MM-DD", "The first valuation date without the line.");
        from.Required = true;
        var (reason, json) = (StoreCommands.Reason("Why, for the record. Required."), CommonOptions.Json());
        return new Command("retire", "Leave a line out of the runs from a date on. Earlier dates keep it, with its assumptions.")
            {
                line, from, reason, json,
            }
            .WithExamples("retire marine --from 2026-03-31 --reason \"The book was sold\"")
            .OnStore((store, parsed, _) =>
            {
                var (name, date) = (parsed.GetRequiredValue(line), parsed.GetValue(from)!.Value);
                var changes = LineChanges.Retire(store, name, date, parsed.GetValue(reason), Actor.OperatingSystemUser);
                Output.Answer.Print(
                    parsed.GetValue(json),
                    new { Line = name, From = date, Versions = changes },
                    [.. changes.Select(ConfigureCommand.Outcome), $"New runs from {date:O} on leave {name} out."]);
                return ExitCode.Done;
            });
    }
}
