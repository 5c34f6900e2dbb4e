using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Cli.Commands;

internal static class ApproveCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        var reason = StoreCommands.Reason("Answers every finding that needs a reason. Needed to supersede an approval.");
        var answer = new Option<string[]>("--answer")
        {
            HelpName = "CODE[:LINE]=TEXT",
            Description = "Answers the findings of one code, or one line's. May be repeated.",
        };
        var asBefore = new Option<bool>("--as-before")
        {
            Description = "Give again the last approval's reasons for standing judgements, such as a line with no tail.",
        };
        var commentary = new Option<string>("--commentary")
        {
            HelpName = "TEXT",
            Description = "The signer's words for the first page of the report, in place of the reason.",
        };
        var command = new Command("approve", "Sign off someone else's run as the official one for its date.")
        {
            run, reason, answer, asBefore, commentary, json,
        }.WithExamples(
            "approve 7",
            "approve 8 --reason \"Motor was restated\"",
            "approve 9 --as-before --answer \"latest-period-unusual:motor=A hailstorm in June\"");
        return command.OnStore((store, parsed, cancellation) =>
        {
            var (id, actor) = (parsed.GetValue(run), Actor.OperatingSystemUser);
            var reasons = new Reasons(parsed.GetValue(reason))
            {
                ByFinding = Answers(parsed.GetValue(answer) ?? []),
                AsBefore = parsed.GetValue(asBefore),
                Commentary = parsed.GetValue(commentary),
            };
            var answered = RunReview.Approve(store, id, actor, reasons, cancellation);
            var (head, changes) = (AuditTrail.Head(store), RunChanges.Since(store, id));
            Answer.Print(
                parsed.GetValue(json),
                new { Id = id, Official = true, By = actor, Head = head.Hash, Notices = changes, Answered = answered },
                $"Run {id} is now the official one for its date, approved by {actor}.",
                $"Note the chain's head somewhere outside the store: {head.Hash}");
            if (!parsed.GetValue(json) && answered.Count > 0)
            {
                FindingPrinter.Print("Findings that this approval answers", answered);
            }

            return ExitCode.Done;
        });
    }

    private static Dictionary<string, string?> Answers(string[] options)
    {
        Dictionary<string, string?> answers = [];
        foreach (var option in options)
        {
            if (option.Split('=', 2) is not [{ Length: > 0 } key, { Length: > 0 } text])
            {
                throw new BadInputException($"--answer takes CODE=TEXT or CODE:LINE=TEXT, not '{option}'.");
            }

            if (!answers.TryAdd(key, text))
            {
                throw new BadInputException($"--answer is given twice for {key}. Give one reason for it.");
            }
        }

        return answers;
    }
}
