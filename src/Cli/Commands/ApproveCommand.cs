using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Cli.Commands;

internal static class ApproveCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        var reason = StoreCommands.Reason("Needed to supersede an approval, or to accept a line with no risk or no tail.");
        return new Command("approve", "Sign off someone else's run as the official one for its date.")
        {
            run, reason, json,
        }.WithExamples("approve 7", "approve 8 --reason \"Motor was restated\"").OnStore((store, parsed, _) =>
        {
            var (id, actor) = (parsed.GetValue(run), Actor.OperatingSystemUser);
            RunReview.Approve(store, id, actor, parsed.GetValue(reason));
            var (head, changes) = (AuditTrail.Head(store), RunChanges.Since(store, id));
            Output.Answer.Print(
                parsed.GetValue(json),
                new { Id = id, Official = true, By = actor, Head = head.Hash, Notices = changes },
                $"Run {id} is now the official one for its date, approved by {actor}.",
                $"Note the chain's head somewhere outside the store: {head.Hash}");
            Terminal.Notices(parsed.GetValue(json) ? [] : changes);
            return ExitCode.Done;
        });
    }
}
