using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class SensitivityCommand
{
    public static Command Create()
    {
        var (run, json, worker) = (StoreCommands.RunArgument(), CommonOptions.Json(), new WorkerOptionSet());
        var line = new Option<string>("--line") { HelpName = "NAME", Description = "This line alone." };
        var command = new Command("sensitivity", "Show how far a run's SCR rests on its paths and on single judgements.")
        {
            run, line, json,
        }.WithExamples("sensitivity 7", "sensitivity 7 --line motor --json");
        worker.AddTo(command);
        return command.OnStore((store, parsed, cancellation) =>
        {
            var (id, options) = (parsed.GetValue(run), worker.Bind(parsed));
            var only = RunLineNames.In(store, id, parsed.GetValue(line));
            var view = RunView.Find(store, id);
            var valued = view?.Lines.Where(each => each.Scr is not null).Select(each => each.Line) ?? [];
            string?[] subjects = only is not null ? [only] : [null, .. valued];
            Sensitivity[] Stored() => [.. subjects.Select(name => view?.FindSensitivity(name)).OfType<Sensitivity>()];
            if (Stored().Length < subjects.Length || only is "")
            {
                SensitivityJob.Request(store, id, only);
                Terminal.Message($"Revaluing run {id}, once for each change.");
                RunWaiting.Wait(store, id, options, null, cancellation);
            }

            var sensitivities = Stored();
            if (sensitivities.Length < subjects.Length)
            {
                Terminal.Message($"error: Not all were stored. {RunResults.Progress(store, id).Retrying}");
                return ExitCode.Fault;
            }

            var convergence = view?.FindConvergence()?.Of(only);
            if (parsed.GetValue(json))
            {
                Terminal.Json(new { Id = id, Convergence = convergence, Sensitivities = sensitivities });
                return ExitCode.Done;
            }

            if (convergence is not null)
            {
                SensitivityTables.Convergence(only is null ? convergence.OfCompany() : convergence).Print();
            }

            SensitivityTables.Cases(sensitivities).Print();
            Terminal.Notices(sensitivities.SelectMany(each => each.Cases.SelectMany(change => change.Notices
                .Where(notice => notice.Severity == Severity.Error)
                .Select(notice =>
                    notice with { Message = $"{each.Name ?? Headings.Company}, {change.Label}: {notice.Message}" }))));
            if (only is null && view is not null && EffectsJob.AppliesTo(view.Run))
            {
                PrintEffects(store, id, options, cancellation);
            }

            return ExitCode.Done;
        });
    }

    private static void PrintEffects(Store store, long id, WorkerOptions options, CancellationToken cancellation)
    {
        if (EffectsJob.Request(store, id))
        {
            Terminal.Message($"Revaluing run {id}, once without each judgement.");
            RunWaiting.Wait(store, id, options, null, cancellation);
        }

        if (Register.OfRun(store, id) is { Entries.Count: > 0 } register)
        {
            RegisterTables.Judgements(register).Print();
        }
    }
}
