using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints why a stored run's SCR moved, and how the prediction of a year before held.</summary>
internal static class ReviewPrinter
{
    // With more lines than this, only the company is printed.
    private const int MostLines = 20;

    public static void Print(StoredReport run)
    {
        var only = run.Lines is [var one] && run.Snapshots.Count > 1 ? one.Name : null;
        if (run.Bridge is { FromRun: not null } bridge)
        {
            if (bridge.Of(only) is { } movement)
            {
                foreach (var table in BridgeTables.Of(bridge, movement))
                {
                    table.Print();
                }
            }

            if (only is null && bridge.Lines.Count <= MostLines && (bridge.Lines.Count > 1 || bridge.Total is null))
            {
                foreach (var table in BridgeTables.ByLine(bridge))
                {
                    table.Print();
                }
            }

            Terminal.Notices(bridge.Notices);
        }

        if (run.Backtest is { } backtest)
        {
            var lines = backtest.Lines.Where(line => only is null ? backtest.Lines.Count <= MostLines : line.Name == only);
            var years = (only is null && backtest.Lines.Count > 1 ? lines.Append(backtest.Total) : lines).ToList();
            BacktestTables.OneYear(backtest, years).Print();
            BacktestTables.ViewsOfYear(years)?.Print();
            Terminal.Notices(years.SelectMany(year => year.Notices.Where(notice => notice.Severity >= Severity.Warning)
                .Select(notice => notice with { Message = $"{year.Name ?? Headings.Company}: {notice.Message}" })));
        }
    }
}
