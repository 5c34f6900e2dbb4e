using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli.Commands;

internal static class WithdrawCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        var reason = StoreCommands.Reason("Why, for the record.");
        reason.Required = true;
        return new Command("withdraw", "Take a run that was a mistake out of history. It stays in the record.")
        {
            run, reason, json,
        }.WithExamples("withdraw 7 --reason \"2052 was typed for 2025\"").OnStore((store, parsed, cancellation) =>
        {
            var (id, worker) = (parsed.GetValue(run), new WorkerOptions());
            var bridged = RunWithdrawal.Withdraw(store, id, Actor.OperatingSystemUser, parsed.GetValue(reason));
            Answer.Print(parsed.GetValue(json), new { Id = id, Withdrawn = true }, $"Withdrew run {id}.");
            if (bridged.Count > 0)
            {
                Terminal.Message($"Working out again the reviews that started from it: run {string.Join(", ", bridged)}.");
                RunWaiting.Wait(store, bridged.Max(), worker, null, cancellation);
            }

            return ExitCode.Done;
        });
    }
}
