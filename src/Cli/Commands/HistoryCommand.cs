using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

/// <summary>It starts neither EF Core nor Hangfire.</summary>
internal static class HistoryCommand
{
    public static Command Create()
    {
        var all = new Option<bool>("--all") { Description = "List every run, not only the one that stands for each date." };
        var line = new Option<string>("--line")
        {
            HelpName = "NAME",
            Description = "List this line's figures in place of the total's.",
        };
        var json = CommonOptions.Json();
        var command = new Command("history", "List the SCR by valuation date: the official run, or else the latest, as a draft.")
        {
            all, line, json,
        }.WithExamples("history", "history --line motor", "history --all --json");
        command.SetAction(parsed =>
        {
            var (everyRun, name) = (parsed.GetValue(all), parsed.GetValue(line));
            using var store = StoreCommands.Find(parsed);
            var rows = store is null ? [] : HistoryRow.List(store, everyRun, name);
            if (rows.Count == 0)
            {
                Terminal.Message(
                    store is null ? "There is no store here yet. Name yours with --db, or begin with `reserverisk import FILE`."
                    : name is null ? "There are no runs yet. Start one with `reserverisk run --date YYYY-MM-DD`."
                    : $"No run has a line named {name}.");
            }

            Print(rows, parsed.GetValue(json));
            if (store is not null && !everyRun && name is null)
            {
                PointToCompleteRuns([.. RunResults.AllRuns(store).Where(run => !run.Withdrawn)], rows);
            }
        });
        return command;
    }

    public static void Print(IReadOnlyList<HistoryRow> rows, bool json)
    {
        if (json)
        {
            Terminal.Json(rows);
        }
        else
        {
            HistoryTables.ByDate(rows).Print();
            PrintFindings(rows);
        }
    }

    // The latest date's in full, and of the others only a change in the data, which whoever signed them could not have known.
    private static void PrintFindings(IReadOnlyList<HistoryRow> rows)
    {
        var standing = rows.Where(row => row.Standing is Standing.Official or Standing.Draft).ToList();
        var latest = standing.LastOrDefault();
        var stale = standing.SkipLast(1).Where(row => row.Findings.Any(IsStale)).Select(row => row.Id).ToList();
        if (latest is { Findings.Count: > 0 })
        {
            FindingPrinter.Print($"Findings of run {latest.Id}", latest.Findings);
        }

        if (stale.Count > 0)
        {
            Terminal.Line($"[{FindingKinds.DataChangedSince}] Data has changed since run {string.Join(", ", stale)}. "
                + "`reserverisk show RUN` lists a run's findings.");
        }

        foreach (var row in rows.Where(row => row.Standing == Standing.Premature))
        {
            Terminal.Line($"[{FindingKinds.DateInFuture}] Run {row.Id} was started before {row.ValuationDate:O} had come. "
                + $"If that was a slip: reserverisk withdraw {row.Id} --reason TEXT");
        }
    }

    private static bool IsStale(Finding finding) => finding is { Code: FindingKinds.DataChangedSince, IsOpen: true };

    // A rerun that has no SCR stands for its date, and the figure that the date had would seem to be lost.
    private static void PointToCompleteRuns(IReadOnlyList<RunSummary> runs, IReadOnlyList<HistoryRow> rows)
    {
        foreach (var row in rows.Where(row => row.Scr is null))
        {
            if (runs.LastOrDefault(run => run.ValuationDate == row.ValuationDate && run.Scr is not null) is { } earlier)
            {
                Terminal.Message(
                    $"At {row.ValuationDate:O}, run {row.Id} has no SCR, but run {earlier.Id} has. --all lists every run.");
            }
        }
    }
}
