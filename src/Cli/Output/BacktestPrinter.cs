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
        BacktestTables.ViewsOfFile(backtest, breachesOnly: isLong)?.Print();
        if (isLong)
        {
            Terminal.Line("--json has every line.");
        }

        var isOneLine = lines.All(line => line.Name == lines[0].Name);
        bool IsShown(Notice notice, int index) => (index == 0 && (isOneLine || notice.Code == LineReading.ReadAsCode))
            || (!isLong && notice.Severity >= Severity.Warning);
        string Subject(TestedYear year) => year.Cut > 1 ? $"{year.Name}, {year.Cut} years cut" : year.Name!;
        Terminal.Notices(lines.SelectMany((line, index) => line.Notices
            .Where(notice => IsShown(notice, index))
            .Select(notice => notice with { Message = $"{Subject(line)}: {notice.Message}" })));
        Terminal.Notices(backtest.Total?.Notices ?? []);
        if (summary.All.Tested > 1)
        {
            BacktestTables.Bands(summary).Print();
        }

        PrintMethods("Each method, on the lines", summary.Methods);
        if (summary.Positive != summary.All)
        {
            PrintMethods("Each method, where every amount is positive", summary.PositiveMethods);
        }

        PrintMethods("Each method, on the totals", summary.TotalMethods);

        var causes = lines.Where(line => line.Status != LineStatus.Valued)
            .CountBy(line => line.Notices.Last(notice => notice.Severity == Severity.Error).Code)
            .Select(cause => $"{cause.Value} {cause.Key}").ToList();
        Terminal.Line();
        var tests = lines.Any(line => line.Cut > 1) ? "years of the lines" : "lines";
        Terminal.Line($"{summary.Valued} of {summary.Lines} {tests} have a realised CDR."
            + (causes.Count == 0 ? "" : $" Not valued: {string.Join(", ", causes)}.")
            + (summary.NoRisk == 0 ? "" : $" In {summary.NoRisk} the model saw no risk, and they are not counted below."));
        PrintBreaches("Breaches", summary.All);
        if (summary.Positive != summary.All)
        {
            PrintBreaches("Breaches where every amount is positive", summary.Positive);
        }

        foreach (var (view, count) in BreachCount.ByView(lines))
        {
            PrintBreaches($"Breaches, {ViewTables.Label(view).ToLowerInvariant()}", count);
        }

        if (backtest.Totals.Count > 1)
        {
            var known = backtest.Totals.Count(total => total.Status == LineStatus.Valued);
            Terminal.Line($"{known} of {backtest.Totals.Count} totals have a realised CDR for every line.");
            PrintBreaches("Breaches of the totals", BreachCount.Of(backtest.Totals));
        }
    }

    private static void PrintMethods(string subject, IReadOnlyList<MethodRecord> methods)
    {
        if (methods is [{ Tested: > 1 }] or { Count: > 1 })
        {
            BacktestTables.Methods(subject, methods).Print();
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
