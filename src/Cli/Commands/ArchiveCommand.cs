using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Cli.Commands;

internal static class ArchiveCommand
{
    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        run.Arity = ArgumentArity.ZeroOrOne;
        var to = CommonOptions.Of<string>("--to", "FOLDER", "Where the files go. It is made if it is not there.");
        var superseded = new Option<bool>("--superseded")
        {
            Description = "Every run that another has replaced at its date, or that was withdrawn.",
        };
        var before = CommonOptions.Spelt<DateOnly?>(
            "--before", typeof(DateOnly), "YYYY-MM-DD",
            "Every run with an earlier valuation date. With --superseded, only those of them that are.");
        var collect = new Option<bool>("--collect")
        {
            Description = "Archive nothing: only remove what interrupted jobs left behind, as every archiving does.",
        };
        return new Command("archive", "Move runs' simulated vectors to a folder, and give their room back.")
        {
            run, to, superseded, before, collect, json,
        }
            .WithExamples(
                "archive 7 --to archive", "archive --superseded --to archive", "archive --before 2024-01-01 --to archive",
                "archive --collect")
            .OnStore((store, parsed, cancellation) =>
            {
                var isOne = parsed.GetResult(run) is { Tokens.Count: > 0 };
                var isMany = parsed.GetValue(superseded) || parsed.GetValue(before) is not null;
                var archive = new RunArchive(store, Actor.OperatingSystemUser, Terminal.Message, cancellation);
                var report = (isOne, isMany, parsed.GetValue(collect), parsed.GetValue(to)) switch
                {
                    (true, false, false, { } folder) => archive.One(parsed.GetValue(run), folder),
                    (false, true, false, { } folder) => archive.All(parsed.GetValue(superseded), parsed.GetValue(before), folder),
                    (false, false, true, null) => archive.Collect(),
                    (_, _, true, _) => throw new BadInputException("--collect archives nothing, and takes no run or folder."),
                    _ when isOne != isMany => throw new BadInputException("Name the folder to archive to, with --to FOLDER."),
                    _ => throw new BadInputException("Name one run, or else choose runs with --superseded or --before."),
                };
                Answer.Print(parsed.GetValue(json), report, Lines(report));
                return ExitCode.Done;
            });
    }

    private static IEnumerable<string> Lines(ArchiveReport report)
    {
        foreach (var run in report.Runs)
        {
            var shared = run.Shared == 0 ? "" : $" An unarchived run shares {run.Shared:N0}, which the store keeps too.";
            yield return $"Run {run.Id} at {run.ValuationDate:O}: its {run.Files:N0} vectors are in {report.Folder}.{shared}";
        }

        if (report is { Folder: not null, Runs.Count: 0 })
        {
            yield return "No such run is left to archive.";
        }

        if (report.Folder is null || report.Collected.Vectors > 0)
        {
            yield return $"Collected {Megabytes(report.Collected.Bytes)} that interrupted jobs had left behind.";
        }

        var removed = report.Runs.Count == 0 ? "" : $"Removed {Megabytes(report.Removed.Bytes)} of archived vectors. ";
        var (before, after) = (Megabytes(report.StoreBytesBefore), Megabytes(report.StoreBytesAfter));
        yield return $"{removed}The store took {before}, and now takes {after}.";
        if (report.Note is not null)
        {
            yield return report.Note;
        }
    }

    private static string Megabytes(long bytes) => $"{bytes / 1e6:N1} MB";
}
