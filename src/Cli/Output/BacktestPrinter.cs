using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints the back-test of a file: its lines, and then the summary.</summary>
internal static class BacktestPrinter
{
    // With more lines than this, only the breaches are listed, and refusals are counted by their cause.
    private const int MostLines = 50;

    public static void Print(FileBacktest backtest)
    {
        var (lines, summary) = (backtest.Lines, backtest.Summary);
        var isLong = lines.Count > MostLines;
        BacktestTables.OfFile(backtest, breachesOnly: isLong).Print();
        if (isLong)
        {
            Terminal.Line("--json has every line.");
        }

        Terminal.Notices(lines.SelectMany((line, index) => line.Notices
            .Where(notice => lines.Count == 1 || (!isLong && notice.Severity >= Severity.Warning)
                || (index == 0 && notice.Code == LineReading.ReadAsCode))
            .Select(notice => notice with { Message = $"{line.Name}: {notice.Message}" })));
        Terminal.Notices(backtest.Total?.Notices ?? []);
        if (summary.All.Tested > 1)
        {
            BacktestTables.Bands(summary).Print();
        }

        var causes = lines.Where(line => line.Status != LineStatus.Valued)
            .CountBy(line => line.Notices.Last(notice => notice.Severity == Severity.Error).Code)
            .Select(cause => $"{cause.Value} {cause.Key}").ToList();
        Terminal.Line();
        Terminal.Line($"{summary.Valued} of {summary.Lines} lines have a realised CDR."
            + (causes.Count == 0 ? "" : $" Not valued: {string.Join(", ", causes)}.")
            + (summary.NoRisk == 0 ? "" : $" In {summary.NoRisk} the model saw no risk, and they are not counted below."));
        PrintBreaches("Breaches", summary.All);
        if (summary.Positive != summary.All)
        {
            PrintBreaches("Breaches where every amount is positive", summary.Positive);
        }
    }

    private static void PrintBreaches(string label, BreachCount count)
    {
        if (count.Tested > 0)
        {
            Terminal.Line($"{label}: {count.Breaches} of {count.Tested} ({Figures.Percent(count.Rate)}), "
                + $"against {count.Expected:0.###} expected (0.5%).");
        }
    }
}
