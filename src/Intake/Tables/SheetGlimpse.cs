namespace ReserveRisk.Intake.Tables;

/// <summary>The top left of a sheet, small enough to show on a page whatever the file's size.</summary>
/// <param name="Name">Null in a text file.</param>
/// <param name="Rows">Those that are not blank, with each long text cut short.</param>
/// <param name="IsCut">Whether the sheet has further rows or columns.</param>
internal sealed record SheetGlimpse(string? Name, IReadOnlyList<Row> Rows, bool IsCut)
{
    public const int MostSheets = 20, MostRows = 80, MostColumns = 26;

    private const int LongestText = 100;

    public static SheetGlimpse Of(Sheet sheet)
    {
        var head = sheet.Rows.Take(MostRows + 1).ToList();
        var rows = head.Take(MostRows).Select(row => row with { Cells = [.. row.Cells.Take(MostColumns).Select(Shortened)] });
        return new(sheet.Name, [.. rows], head.Count > MostRows || head.Exists(row => row.Cells.Length > MostColumns));
    }

    private static Cell Shortened(Cell cell) =>
        cell with { Text = Faults.Printable(cell.Text.Length > LongestText ? cell.Text[..LongestText] + "…" : cell.Text) };
}
