using System.Globalization;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Tables;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Tables;

/// <summary>A sheet of a file as its user knows it, by row number and column letter.</summary>
internal static class SheetTables
{
    /// <param name="sheet">The cells to show.</param>
    /// <param name="read">The tables that were read from it, whose cells are marked.</param>
    public static ReportTable Of(SheetGlimpse sheet, IReadOnlyList<TableRead> read)
    {
        var marks = read.Select(table => (Cells: CellRange.Parse(table.Range)!, Tone: ToneOf(table.Role))).ToList();
        Entry At(Row row, int column) => Entry.Text(Written(row[column])) with
        {
            Wash = marks.Where(mark => mark.Cells.Holds(row.Number, column)).Select(mark => (Tone?)mark.Tone).FirstOrDefault(),
        };

        var columns = Enumerable.Range(0, sheet.Rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max());
        var limits = $"Only the first {SheetGlimpse.MostRows} rows and {SheetGlimpse.MostColumns} columns are shown.";
        return TableBuilder.Of(sheet.Name is null ? "The file" : $"Sheet {sheet.Name}", sheet.Rows)
            .Label("Row", row => $"{row.Number}")
            .FigureForEach(columns, Area.Letters, At)
            .Note(sheet.IsCut ? limits : null);
    }

    public static Tone ToneOf(Role role) => role == Role.Paid ? Tone.Good : Tone.Warning;

    // A formula's result has all of a double's digits, which its sheet does not show either.
    private static string Written(Cell cell) =>
        cell.IsNumber && double.TryParse(cell.Text, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) >= 0.01
            ? number.ToString(Math.Abs(number) < 100 ? "0.####" : "0.##", CultureInfo.InvariantCulture)
            : cell.Text;
}
