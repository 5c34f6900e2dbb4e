using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>Streams the sheets of an xlsx or xls workbook. Formulas give the values that were last saved.</summary>
internal static class Workbook
{
    private const int CellsKeptInMemory = 200_000;
    private const long MostCellsSpanned = 200_000_000;

    public static IEnumerable<Sheet> Sheets(string path, bool isZipped, CancellationToken cancellation)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Guarded(() => CheckSize(path, isZipped));
        using var file = FileSheets.Open(path);
        using var reader = Guarded(() => ExcelReaderFactory.CreateReader(file));
        using var formulas = isZipped ? Guarded(() => new FormulaErrors(path)) : null;
        for (var index = 0; index < reader.ResultsCount; index++, Guarded(reader.NextResult))
        {
            var cells = (long)reader.RowCount * reader.FieldCount;
            if (reader.FieldCount > FileLimits.Columns || cells > MostCellsSpanned)
            {
                throw new BadInputException(
                    $"Sheet {Faults.Quote(reader.Name)} spans {reader.RowCount:N0} rows and {reader.FieldCount:N0} columns. The "
                    + $"limit is {FileLimits.Columns:N0} columns and {MostCellsSpanned:N0} cells. Delete the cells that lie far from "
                    + "the table.");
            }

            var errors = Guarded(() => formulas?.Of(reader.Name)) ?? [];
            var rows =
                cells <= CellsKeptInMemory
                    ? Rows(reader, errors, cancellation).ToList()
                    : Reopened(path, index, errors, cancellation);
            yield return new(Faults.Printable(reader.Name), rows, $"sheet {Faults.Quote(reader.Name)}")
            {
                IsHidden = reader.VisibleState is "hidden" or "veryhidden",
                HidesErrors = !isZipped,
            };
        }
    }

    /// <summary>The archive's directory can be believed, because the unpacking stops at the size that it states.</summary>
    private static bool CheckSize(string path, bool isZipped)
    {
        using var file = FileSheets.Open(path);
        using var archive = isZipped ? new ZipArchive(file) : null;
        if (archive?.Entries.Any(entry => entry.FullName.Contains("workbook.", StringComparison.OrdinalIgnoreCase)) == false)
        {
            throw new BadInputException(
                $"The file is an archive or an OpenDocument sheet, not an Excel workbook. {FileSheets.Remedy}");
        }

        // Shared text is held in memory whole, so it weighs more than sheets do.
        var size = archive?.Entries.Sum(entry =>
            entry.Length * (entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase) ? 4.0 : 1));
        return (size ?? file.Length) <= FileLimits.WorkbookBytes ? true : throw new BadInputException(
            $"The workbook unpacks to more than the limit of {FileLimits.WorkbookBytes >> 20} MB (a quarter of that for its text). "
            + "Save the sheet as CSV, which is streamed.");
    }

    private static IEnumerable<Row> Reopened(
        string path,
        int sheet,
        Dictionary<Place, string> errors,
        CancellationToken cancellation)
    {
        using var file = FileSheets.Open(path);
        using var reader = Guarded(() => ExcelReaderFactory.CreateReader(file));
        for (var index = 0; index < sheet; index++)
        {
            Guarded(reader.NextResult);
        }

        foreach (var row in Rows(reader, errors, cancellation))
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> Rows(
        IExcelDataReader reader,
        Dictionary<Place, string> errors,
        CancellationToken cancellation)
    {
        var width = errors.Keys.Select(place => Math.Min(place.Column, FileLimits.Columns)).Append(reader.FieldCount).Max();
        for (var number = 1; Guarded(reader.Read); number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var cells = new Cell[width];
            for (var column = 0; column < cells.Length; column++)
            {
                var value = column < reader.FieldCount ? reader.GetValue(column) : null;
                cells[column] = Cell.OfValue(value ?? errors.GetValueOrDefault(new(number, column + 1)));
            }

            if (Row.Of(number, cells) is { } row)
            {
                yield return row;
            }
        }
    }

    /// <summary>A damaged workbook makes the library throw exceptions of every type, and all mean the same to the user.</summary>
    private static T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidPasswordException)
        {
            throw new BadInputException("The workbook is protected by a password. Save a copy without one.");
        }
        catch (Exception damage) when (damage is not BadInputException)
        {
            throw new BadInputException("The workbook is damaged or cut short. Open it in Excel and save it again.");
        }
    }
}
