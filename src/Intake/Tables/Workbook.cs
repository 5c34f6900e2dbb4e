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

    /// <summary>Column XFD, the last that a workbook can have.</summary>
    private const int LastColumn = 16_384;

    private const string Damaged = "The workbook is damaged or cut short. Open it in Excel and save it again.";

    public static IEnumerable<Sheet> Sheets(string path, bool isZipped, CancellationToken cancellation)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var package = isZipped ? Guarded(() => new XlsxPackage(path)) : null;
        Func<Stream> open = package is null ? () => FileSheets.Open(path) : Guarded(package.Load).Open;
        using var file = open();
        CheckSize(file.Length);
        using var reader = Guarded(() => ExcelReaderFactory.CreateReader(file));
        for (var index = 0; index < reader.ResultsCount; index++, Guarded(reader.NextResult))
        {
            var survey = Guarded(() => package?.Survey(reader.Name));
            var cells = survey?.Cells ?? ((long)reader.RowCount * reader.FieldCount);
            CheckSpan(reader, cells);
            var rows =
                cells <= CellsKeptInMemory
                    ? Rows(reader, survey, cancellation).ToList()
                    : Reopened(open, index, survey, cancellation);
            yield return new(Faults.Printable(reader.Name), rows, $"sheet {Faults.Quote(reader.Name)}")
            {
                IsHidden = reader.VisibleState is "hidden" or "veryhidden",
                HidesErrors = !isZipped,
            };
        }
    }

    public static void CheckSize(double unpackedBytes)
    {
        if (unpackedBytes > FileLimits.WorkbookBytes)
        {
            throw new BadInputException(
                $"The workbook unpacks to more than the limit of {FileLimits.WorkbookBytes >> 20} MB (a quarter of that for its "
                + "text). Save the sheet as CSV, which is streamed.");
        }
    }

    private static void CheckSpan(IExcelDataReader reader, long cells)
    {
        if (reader.FieldCount > LastColumn || reader.RowCount > FileLimits.Rows)
        {
            throw new BadInputException(Damaged);
        }

        if (cells > MostCellsSpanned)
        {
            throw new BadInputException(
                $"The rows of sheet {Faults.Quote(reader.Name)} span {cells:N0} cells, and the limit is {MostCellsSpanned:N0}. "
                + "Delete the columns that lie far from the table.");
        }
    }

    private static IEnumerable<Row> Reopened(Func<Stream> open, int sheet, SheetSurvey? survey, CancellationToken cancellation)
    {
        using var file = open();
        using var reader = Guarded(() => ExcelReaderFactory.CreateReader(file));
        for (var index = 0; index < sheet; index++)
        {
            Guarded(reader.NextResult);
        }

        foreach (var row in Rows(reader, survey, cancellation))
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader reader, SheetSurvey? survey, CancellationToken cancellation)
    {
        var lastRow = survey?.LastRow ?? int.MaxValue;
        for (var number = 1; number <= lastRow && Guarded(reader.Read); number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var width = survey?.WidthOf(number) ?? reader.FieldCount;
            var cells = new Cell[Math.Min(width, LastColumn)];
            for (var column = 0; column < cells.Length; column++)
            {
                var value = column < reader.FieldCount ? reader.GetValue(column) : null;
                cells[column] = Cell.OfValue(value ?? survey?.ErrorAt(new(number, column + 1)));
                if (value is double && ShowsPercentage(reader.GetNumberFormatString(column)))
                {
                    cells[column] = cells[column] with { IsPercentage = true };
                }
            }

            if (Row.Of(number, cells) is { } row)
            {
                yield return row;
            }
        }
    }

    /// <summary>A percent sign in quotation marks, or after a backslash, is only decoration.</summary>
    private static bool ShowsPercentage(string? format) =>
        format?.IndexOf('%') is > 0 and var sign && format[sign - 1] is not ('"' or '\\' or '_');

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
        catch (ExcelReaderException other) when (other.Message.Contains("'Workbook' nor 'Book'", StringComparison.Ordinal))
        {
            throw new BadInputException(FileSheets.CannotBeRead("an Office document with no workbook (such as doc or msg)"));
        }
        catch (Exception damage) when (damage is not BadInputException)
        {
            throw new BadInputException(Damaged);
        }
    }
}
