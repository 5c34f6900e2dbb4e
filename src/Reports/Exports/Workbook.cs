using ClosedXML.Excel;
using ReserveRisk.Engine;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports;

/// <summary>A run as an Excel workbook. Figures are numbers with formats, text is text, and no cell holds a formula.</summary>
internal static class Workbook
{
    // Excel's limits.
    private const int LongestSheetName = 31, LongestText = 32_767;
    private const int NarrowestColumn = 11, WidestColumn = 70;

    private static readonly XLColor Ink = XLColor.FromHtml("#17324d");

    public static void Write(RunPack pack, Stream stream)
    {
        var (run, total, record) = (pack.Run, pack.Run.Total!, pack.TrackRecord);
        using var book = new XLWorkbook();
        book.Properties.Title = $"Reserve risk at {run.ValuationDate:O}, run {run.Id}";
        void Sheet(string name, params IEnumerable<Table?> tables) => AddSheet(book, name, tables);

        Sheet("Summary", RunTables.Totals(total), RunTables.Provenance(pack));
        Sheet("Lines", RunTables.Lines(run.Lines, total));
        Sheet("Bridge", run.Bridge is not { } bridge
            ? []
            : [bridge.Total is null ? null : ReviewTables.Steps(bridge, bridge.Total), ReviewTables.StepsByLine(bridge)]);
        Sheet("SCR history", RunTables.History(pack));
        Sheet("Distribution", LineTables.Distributions(total.Cdr, total.Payments, total.BestEstimateNext));
        Sheet("Standard formula", RunTables.Segments(total));
        Sheet("Run-off", RunTables.CashFlows(total));
        Sheet("Back-test", record.Years.Count == 0 ? [] :
        [
            ReviewTables.Years("Realised against predicted", record.Years.SelectMany(
                year => year.Lines.Append(year.Total).Select(line => ((DateOnly?)year.ToDate, line)))),
            ReviewTables.Breaches(record),
        ]);
        Sheet("Sensitivity", ReviewTables.Sensitivities(pack.Sensitivities));
        Sheet("Convergence", pack.Convergence is null ? null : ReviewTables.Convergence(pack.Convergence));
        Sheet("Notices", RunTables.Notices(pack, Severity.Info));
        Sheet("Inputs", RunTables.Data(pack), RunTables.Assumptions(pack));
        Sheet("Limits", new Table("The model's limits", [], [.. ModelLimits.All.Select(limit => new Cell[] { limit })]));
        foreach (var (index, line) in run.Lines.Index())
        {
            var paths = line.Simulation;
            Sheet(
                SheetName(index + 1, line.Name), LineTables.Totals(line), LineTables.Errors(line), LineTables.Challengers(line),
                LineTables.Factors(line), LineTables.Distributions(paths?.Cdr, paths?.Payments, paths?.BestEstimateNext),
                LineTables.RunOff(line), LineTables.Triangle(line));
        }

        book.SaveAs(stream);
    }

    // The number keeps the names distinct, whatever is cut from them. The sheet's first cell has the name in full.
    private static string SheetName(int number, string line) => string.Concat($"{number} {line}".Take(LongestSheetName)
        .Select(c => char.IsLetterOrDigit(c) || c is ' ' or '-' ? c : '_')).TrimEnd();

    private static void AddSheet(XLWorkbook book, string name, IEnumerable<Table?> candidates)
    {
        Table[] tables = [.. candidates.OfType<Table>().Where(table => table.Rows.Count > 0)];
        if (tables.Length == 0)
        {
            return;
        }

        var sheet = book.AddWorksheet(name);
        sheet.ShowGridLines = false;
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).FitToPages(1, 0);
        var next = 1;
        foreach (var table in tables)
        {
            next = AddTable(sheet, next, table) + 1;
        }

        if (tables is [{ Headers.Count: > 0 }])
        {
            sheet.SheetView.FreezeRows(2);
        }

        // Measured in characters, because fitting to the contents needs fonts that a server may lack. A list's words may
        // run on into the empty cells beside them.
        var widths = tables.SelectMany(table => table.Rows.SelectMany(row => row
                .Select((cell, column) => (Column: column, Text: cell.Show(table.Scale)))
                .Where(each => table.Headers.Count > 0 || each.Column == 0 || row[each.Column].Value is not string))
            .Concat(table.Headers.Select((header, column) => (Column: column, Text: header))));
        foreach (var column in widths.GroupBy(each => each.Column, each => each.Text.Length + 2))
        {
            sheet.Column(column.Key + 1).Width = Math.Clamp(column.Max(), NarrowestColumn, WidestColumn);
        }
    }

    /// <summary>Returns the first row after the table.</summary>
    private static int AddTable(IXLWorksheet sheet, int row, Table table)
    {
        SetText(sheet.Cell(row++, 1), table.Title).Style.Font.SetBold().Font.SetFontSize(13).Font.SetFontColor(Ink);
        foreach (var (column, header) in table.Headers.Index())
        {
            SetText(sheet.Cell(row, column + 1), header).Style.Font.SetBold().Font.SetFontColor(XLColor.White)
                .Fill.SetBackgroundColor(Ink).Alignment.SetHorizontal(
                    table.IsNumeric(column) ? XLAlignmentHorizontalValues.Right : XLAlignmentHorizontalValues.Left);
        }

        row += Math.Sign(table.Headers.Count);
        foreach (var cells in table.Rows)
        {
            foreach (var (column, cell) in cells.Index())
            {
                Set(sheet.Cell(row, column + 1), cell, table);
            }

            row++;
        }

        if (table.EndsWithTotal)
        {
            sheet.Range(row - 1, 1, row - 1, table.Headers.Count).Style.Font.SetBold()
                .Border.SetTopBorder(XLBorderStyleValues.Thin);
        }

        if (table.Note is { } note)
        {
            SetText(sheet.Cell(row++, 1), note).Style.Font.SetItalic();
        }

        return row;
    }

    private static void Set(IXLCell target, Cell cell, Table table)
    {
        switch (cell.Value)
        {
            case double number:
                target.SetValue(number).Style.NumberFormat.Format = NumberFormat(cell.Style, number, table.Scale);
                break;
            case DateOnly date when date.Year > 1900:
                target.SetValue(date.ToDateTime(default)).Style.NumberFormat.SetFormat("yyyy-mm-dd")
                    .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Left);
                break;
            case not null:
                var text = cell.Show(table.Scale);
                if (text.Length > WidestColumn && (table.Headers.Count > 0 || target.Address.ColumnNumber == 1))
                {
                    target.Style.Alignment.WrapText = true;
                }

                SetText(target, text);
                break;
        }
    }

    private static IXLCell SetText(IXLCell target, string text)
    {
        // A leading apostrophe marks text, and is not part of it. With one, even editing the cell makes no formula.
        var kept = text.Length < LongestText ? text : $"{text[..(LongestText - 2)]}…";
        return target.SetValue(kept is ['=' or '+' or '-' or '@' or '\'', ..] ? $"'{kept}" : kept);
    }

    private static string NumberFormat(Style style, double value, double scale)
    {
        static string Like(string shown) =>
            "#,##0" + (shown.Split('.') is [_, var decimals] ? $".{new('0', decimals.Length)}" : "");
        var amount = Like(Figures.Amount(0, scale));
        return style switch
        {
            Style.Change => $"+{amount};-{amount};{amount}",
            Style.Count => "#,##0",
            Style.Factor => "0.00000",
            Style.Percent => "0.0%",
            Style.Sigma or Style.Percentile => "0.00%",
            Style.Expected => "#,##0.000",
            Style.Significant => Math.Abs(value) is > 0 and < 0.001 ? "0.00E+00" : Like(Figures.Amount(value)),
            _ => amount,
        };
    }
}
