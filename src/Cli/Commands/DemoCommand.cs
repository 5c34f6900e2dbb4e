using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;

namespace ReserveRisk.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create()
    {
        var noServe = new Option<bool>("--no-serve") { Description = "Stop once the quarters are valued." };
        var (json, urls, worker) = (CommonOptions.Json(), ServeCommand.UrlsOption(), new WorkerOptionSet());
        const string Description = "Value twelve quarters of a synthetic portfolio, and serve the dashboard.";
        var command = new Command("demo", Description) { noServe, urls, json }
            .WithExamples("demo", "demo --db demo.db --no-serve");
        worker.AddTo(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var options = worker.Bind(parsed);
            var addresses = parsed.GetValue(noServe) ? null : ServeCommand.Check(parsed.GetValue(urls));
            using var store = StoreCommands.Open(parsed);
            Terminal.Message("Valuing four synthetic lines at twelve quarter-ends.");
            using (var progress = new ProgressLine("Valuing"))
            {
                DemoPortfolio.Value(store, options, progress, cancellation);
            }

            HistoryCommand.Print(HistoryRow.List(store), parsed.GetValue(json));
            return addresses is null
                ? ExitCode.Done
                : await ServeCommand.Serve(store, addresses, options, isDemo: true, parsed.GetValue(json), cancellation);
        });
        return command;
    }
}
