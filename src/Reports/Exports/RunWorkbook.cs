using ClosedXML.Excel;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Exports.Formulas;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Reports.Exports;

/// <summary>A run as an Excel workbook: which tables stand on which sheet. The sheets of formulas come after them.</summary>
internal static class RunWorkbook
{
    // Excel's limit.
    private const int LongestSheetName = 31;

    public static void Write(RunPack pack, FrozenRun frozen, Stream stream, int mostFormulas = FormulaSheets.MostFormulas)
    {
        var (run, total, record) = (pack.Run, pack.Run.Total!, pack.TrackRecord);
        using var book = new XLWorkbook();
        book.Properties.Title = $"Reserve risk at {run.ValuationDate:O}, run {run.Id}";
        void Sheet(string name, params IEnumerable<ReportTable?> tables) => AddTables(book, name, tables);

        Sheet("Summary", CompanyTables.Totals(total), ProvenanceTables.Provenance(pack));
        Sheet("Findings", FindingTables.Findings(pack.Run.Findings));
        Sheet("Lines", CompanyTables.Lines(run.Lines, total));
        Sheet("Booked reserves", BookedTables.Reconciliation(run.Lines, total));
        if (run.Bridge is { } bridge)
        {
            var ofCompany = bridge.Total is null ? [] : BridgeTables.Of(bridge, bridge.Total);
            var changes = AssumptionTables.Since(bridge, pack.AssumptionChanges);
            Sheet("Bridge", [.. ofCompany, .. BridgeTables.ByLine(bridge), changes]);
        }

        Sheet("SCR history", HistoryTables.ByDate(pack.History));
        Sheet("Distribution", DistributionTables.OfCompany(total));
        Sheet("Discounted and net", ViewTables.OfCompany(total), ViewTables.ByLine(run.Lines));
        Sheet(SupervisorTables.Template, SupervisorTables.ReserveRisk(total));
        Sheet("Standard formula", total.StandardFormula is { } formula ? CapitalTables.Segments(total, formula) : null);
        Sheet("Run-off", CapitalTables.CashFlows(total));
        if (record.Years.Count > 0)
        {
            var methods = BacktestTables.Methods("Each method, on the lines", record.Methods);
            Sheet("Back-test", BacktestTables.EveryYearAndLine(record), BacktestTables.Breaches(record), methods);
            Sheet("Back-test, discounted and net", BacktestTables.ViewsByYear(record.Years, _ => true));
        }

        Sheet("Stresses", StressTables.Of(total, isBrief: false));
        Sheet("Sensitivity", SensitivityTables.Cases(pack.Sensitivities));
        Sheet("Convergence", pack.Convergence is null ? null : SensitivityTables.Convergence(pack.Convergence));
        Sheet("Notices", ProvenanceTables.Notices(pack));
        Sheet("Register", RegisterTables.Judgements(pack.Register));
        Sheet("Inputs", ProvenanceTables.Data(run), RegisterTables.Recorded(pack.Register));
        Sheet("Limits", ProvenanceTables.Limits());
        foreach (var (index, line) in run.Lines.Index())
        {
            Sheet(
                SheetName($"{index + 1} {line.Name}"),
                LineTables.Totals(line),
                ViewTables.OfLine(line),
                LineTables.Errors(line),
                IncurredTables.Projections(line),
                IncurredTables.ByOrigin(line),
                line.Challengers.Count == 0 ? null : LineTables.Challengers(line),
                LineTables.Factors(line),
                VarianceTables.Pooled(line),
                DistributionTables.OfLine(line),
                LineTables.RunOff(line),
                line.Triangle is null ? null : TriangleTables.Cumulative(line.Triangle, null, IncurredTables.TriangleName(line)),
                IncurredTables.OtherTriangle(line));
        }

        new FormulaSheets(name => AddSheet(book, SheetName(name)), frozen, mostFormulas).Add(run);

        // Each formula is saved with its own result, for readers that do not calculate. Saving alone would hide a failure.
        book.RecalculateAllFormulas();
        book.SaveAs(stream, new SaveOptions { EvaluateFormulasBeforeSaving = true });
    }

    private static void AddTables(XLWorkbook book, string name, IEnumerable<ReportTable?> candidates)
    {
        ReportTable[] tables = [.. candidates.OfType<ReportTable>().Where(table => table.Rows.Count > 0)];
        if (tables.Length > 0)
        {
            SheetTable.Write(AddSheet(book, name), tables);
        }
    }

    // A line's number keeps its sheets' names distinct, whatever is cut from them. Their first cell has the name in full.
    private static string SheetName(string name) =>
        string.Concat(name.Take(LongestSheetName).Select(c => char.IsLetterOrDigit(c) || c is ' ' or '-' ? c : '_')).TrimEnd();

    private static IXLWorksheet AddSheet(XLWorkbook book, string name)
    {
        var sheet = book.AddWorksheet(name);
        sheet.ShowGridLines = false;
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).FitToPages(1, 0);
        return sheet;
    }
}
