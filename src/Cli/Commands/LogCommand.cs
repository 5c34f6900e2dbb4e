using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class LogCommand
{
    public static Command Create()
    {
        var run = new Option<long?>("--run") { HelpName = "RUN", Description = "Only this run's entries." };
        var kind = CommonOptions.Choice<LogKind>("--kind", "Only this kind. Default: all but each line's snapshot and result.");
        var last = new Option<int>("--last")
        {
            HelpName = "N",
            Description = "How many of the newest entries.",
            DefaultValueFactory = _ => 50,
        };
        var json = CommonOptions.Json();
        return new Command("log", "List the audit log: who did what, and when.") { run, kind, last, json }
            .WithExamples("log", "log --run 7", "log --kind configuration")
            .OnStore((store, parsed, _) =>
            {
                var filter =
                    new LogFilter { RunId = parsed.GetValue(run), Kind = parsed.GetValue(kind), Limit = parsed.GetValue(last) };
                var entries = filter.Limit > 0
                    ? AuditTrail.InOrder(store, filter)
                    : throw new BadInputException("--last must be at least 1.");
                if (parsed.GetValue(json))
                {
                    Terminal.Json(entries.Select(AsJson));
                }
                else
                {
                    AuditTables.Log(entries).Print();
                }

                return ExitCode.Done;
            });
    }

    private static object AsJson(LogEntry entry) =>
        new { entry.Sequence, entry.At, entry.Kind, By = entry.Actor, entry.RunId, entry.Summary, entry.Details, entry.Hash };
}
