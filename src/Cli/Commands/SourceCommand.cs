using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class SourceCommand
{
    private static readonly string[] Examples = ["source test motor", "source test motor --date 2025-12-31 --json"];

    public static Command Create() => new Command("source", "Try a line's SQL source.") { Test() }.WithExamples(Examples);

    private static Command Test()
    {
        var line = new Argument<string>("LINE") { Description = "A line that has a source in the stored configuration." };
        var date = CommonOptions.Spelt<DateOnly?>(
            "--date", typeof(DateOnly), "DATE",
            "The valuation date. Default: the last quarter-end, or the date through which the source is complete if earlier.");
        var json = CommonOptions.Json();
        return new Command("test", "Run a line's queries and show how the rows are read. Nothing is stored.") { line, date, json }
            .WithExamples(Examples)
            .OnStore((store, parsed, cancellation) =>
            {
                var trial = SourceTrial.Of(store, parsed.GetRequiredValue(line), parsed.GetValue(date), cancellation);
                if (parsed.GetValue(json))
                {
                    Terminal.Json(trial);
                }
                else
                {
                    Print(trial);
                }

                return ExitCodeOf(trial);
            });
    }

    private static int ExitCodeOf(SourceTrial trial)
    {
        if (trial.Triangle is not null)
        {
            return ExitCode.Done;
        }

        return trial.Notices.Any(notice => notice.Code == QuarterEnd.WaitingCode) ? ExitCode.Incomplete : ExitCode.Fault;
    }

    private static void Print(SourceTrial trial)
    {
        Terminal.Line($"Line {trial.Line} at {trial.ValuationDate:O}.");
        if (trial.CompleteThrough is { } through)
        {
            Terminal.Line($"The source is complete through {through:O}.");
        }

        if (trial.RowCount > 0)
        {
            SourceTables.FirstRows(trial).Print();
        }

        if (trial.Triangle is { } triangle)
        {
            TriangleTables.Cumulative(triangle).Print();
            Terminal.Line($"Paid to date: {trial.PaidToDate:N2}");
        }

        Terminal.Notices(trial.Notices);
        Terminal.Line("Nothing was stored.");
    }
}
