using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Rates;

/// <summary>
/// A small table of rates or correlations. No figure in one has thousands, so a comma in a cell is a decimal mark.
/// </summary>
internal static class FigureFile
{
    private const int MostCells = 1_100_000;

    /// <summary>The rows of a text file, or of a workbook's one sheet, without blank rows and comments (#).</summary>
    /// <exception cref="BadInputException">The file cannot be read.</exception>
    public static IReadOnlyList<(int Number, string[] Cells)> Rows(string path) => Reading(path, sheets =>
    {
        List<(int, string[])> rows = [];
        var cells = 0;
        foreach (var sheet in sheets.Where(sheet => !sheet.IsHidden))
        {
            var earlier = rows.Count;
            foreach (var row in sheet.Rows.Where(row => !row[0].Text.StartsWith('#')))
            {
                cells += row.Cells.Length;
                if (earlier > 0 || cells > MostCells)
                {
                    throw new BadInputException($"It must be one sheet, of at most {MostCells:N0} cells.");
                }

                rows.Add((row.Number, Array.ConvertAll(row.Cells, cell => cell.Text)));
            }
        }

        return rows;
    });

    /// <summary>Reads a file's sheets, and names the file in any fault.</summary>
    /// <exception cref="BadInputException">The file cannot be read.</exception>
    public static T Reading<T>(string path, Func<IEnumerable<Sheet>, T> read)
    {
        try
        {
            return read(FileSheets.Of(path, new ReadOptions(), CancellationToken.None));
        }
        catch (Exception fault)
            when (fault is BadInputException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                File.Exists(path) ? $"{path}: {fault.Message}" : $"There is no file {path}. Check its name and folder.");
        }
    }

    /// <summary>Null if the cell is no number. Moving the point in decimal makes 3.1% the same double as 0.031.</summary>
    public static double? Number(string cell, bool isPercent = false)
    {
        var text = cell.TrimEnd('%').Trim().Replace(',', '.').Replace('−', '-');
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        number /= isPercent || cell.EndsWith('%') ? 100 : 1;
        return double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
