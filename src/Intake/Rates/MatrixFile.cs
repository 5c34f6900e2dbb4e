using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Rates;

/// <summary>
/// Reads a correlation matrix whose rows and columns are headed by the lines' names. Either half may be left blank.
/// </summary>
internal static class MatrixFile
{
    /// <exception cref="BadInputException">
    /// The file is not such a table. Whether it is a sound matrix is for the Engine to say.
    /// </exception>
    public static CorrelationMatrix Read(string path)
    {
        var rows = FigureFile.Rows(path);
        string[] names = [.. rows.Skip(1).Select(row => row.Cells[0])];
        var header = rows.Count == 0 ? [] : rows[0].Cells.TakeLast(names.Length).ToArray();
        if (names.Length < 2 || rows[0].Cells.Length > names.Length + 1 || !header.Order().SequenceEqual(names.Order())
            || rows.Any(row => row.Cells.Length > names.Length + 1))
        {
            throw new BadInputException($"{path}: the first row and the first column must name the same lines, two or more.");
        }

        var columns = Array.ConvertAll(names, name => Array.IndexOf(header, name) + 1);
        return new CorrelationMatrix(
            names, [.. names.Select((_, row) => names.Select((_, column) => At(row, column)).ToArray())]);

        string Cell(int row, int column) => rows[row + 1].Cells.ElementAtOrDefault(columns[column]) ?? "";

        double At(int row, int column) => FigureFile.Number(Cell(row, column) is { Length: > 0 } cell ? cell : Cell(column, row))
            ?? throw new BadInputException($"{path}: row {rows[row + 1].Number} needs a number for {names[column]}.");
    }
}
