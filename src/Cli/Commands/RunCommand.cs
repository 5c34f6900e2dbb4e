using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var date = new Option<string>("--date")
        {
            HelpName = "YYYY-MM-DD",
            Description = "The valuation date: the last day of a month.",
            Required = true,
        };
        var overrides = new SettingOptions(RunSettings.Definition, [], otherwise: "the configuration's");
        var line = new Option<string>("--line")
        {
            HelpName = "NAME",
            Description = "Print this line alone, in full. All are valued.",
        };
        var (json, details, worker) = (CommonOptions.Json(), CommonOptions.Details(), new WorkerOptionSet());
        var command = new Command("run", "Start a run and wait for it, hosting a worker if none is running.")
        {
            date, line, json, details,
        }.WithExamples("run --date 2025-12-31", "run --date 2025-12-31 --simulations 1000000 --json");
        Array.ForEach([.. overrides.All], command.Options.Add);
        worker.AddTo(command);
        return command.OnStore((store, parsed, cancellation) =>
        {
            WarmUp.ForRun();
            var options = worker.Bind(parsed);
            var day = DateOnly.TryParseExact(parsed.GetValue(date), "yyyy-MM-dd", out var given)
                ? given
                : throw new BadInputException("--date takes a date such as 2025-12-31.");
            var run = RunStart.Start(store, day, Actor.OperatingSystemUser, settings => overrides.Apply(settings, parsed));
            Terminal.Message(run.WasTakenUp ? $"Taking up run {run.Id}, which is not finished." : $"Started run {run.Id}.");
            try
            {
                using var progress = new ProgressLine($"Run {run.Id}");
                RunWaiting.Wait(store, run.Id, options, progress, cancellation);
            }
            catch (OperationCanceledException)
            {
                Terminal.Message(
                    $"Run {run.Id} is kept. The same command takes it up, and `reserverisk cancel {run.Id}` ends it.");
                throw;
            }

            var report = StoredReport.Read(store, run.Id);
            var only = RunLineNames.In(store, report.Id, parsed.GetValue(line));
            var chosen = report.Lines.Where(each => each.Name == only).ToList();
            if (chosen.Count == 0 && parsed.GetValue(line) is { } unknown)
            {
                Terminal.Message($"The run has no line named {unknown}, so all are printed.");
            }

            var shown = chosen.Count > 0 ? report with { Lines = chosen } : report;
            RunPrinter.Print(shown, parsed.GetValue(json), parsed.GetValue(details) || chosen.Count > 0);
            if (report.Status is RunStatus.Failed or RunStatus.Cancelled)
            {
                Terminal.Message($"error: Run {run.Id} did not finish. {report.Reason}");
                return ExitCode.Fault;
            }

            return ExitCode.Of(report);
        });
    }
}
