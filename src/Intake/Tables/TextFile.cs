using System.Text;
using CsvHelper;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>Streams the rows of separated text.</summary>
internal static class TextFile
{
    public static Sheet Sheet(string path, Encoding encoding, char? given, CancellationToken cancellation)
    {
        using var reader = new StreamReader(FileSheets.Open(path), encoding);
        var buffer = new char[1 << 15];
        var head = new string(buffer, 0, reader.ReadBlock(buffer));
        if (head.TrimEnd('\0').Contains('\0') || head.StartsWith("%PDF", StringComparison.Ordinal))
        {
            throw new BadInputException($"The file is neither text nor a workbook. {FileSheets.Remedy}");
        }

        if (head.TrimStart() is ['<', '?' or '!' or 'h' or 'H' or 't' or 'T', ..] or ['{', ..] or ['[', '{' or '[' or '\n', ..])
        {
            throw new BadInputException($"The file is HTML, XML or JSON, whatever its name. {FileSheets.Remedy}");
        }

        var declared = head.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark, ..] ? mark : (char?)null;
        var separator = given ?? declared ?? Separator(head);
        if (separator is '"' or '\r' or '\n' or '\0' || !char.IsAscii(separator))
        {
            throw new BadInputException("That character cannot separate columns. Give an ASCII mark with --separator.");
        }

        var name = separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"\"{separator}\"",
        };
        var isAligned = separator == ' ' || (separator == '\t' && IsAlignedWithTabs(head));
        var rows = Rows(path, encoding, separator, isAligned, cancellation).Where(row => declared is null || row.Number > 1);
        return new(null, rows, $"{encoding.WebName} text with {name}") { IsCommaSeparated = separator == ',' };
    }

    /// <summary>Commas and spaces also stand inside numbers, so they separate only where nothing else does.</summary>
    private static char Separator(string head)
    {
        var unquoted = string.Concat(head.Split('"').Select((part, index) => index % 2 == 0 ? part : "x"));
        var all = (head.AsSpan().Count('"') == 1 ? head : unquoted)
            .Split(['\r', '\n'], 200, StringSplitOptions.RemoveEmptyEntries).Take(199).ToArray();
        var lines = Array.FindAll(all, line => line.Count(char.IsAsciiDigit) > line.Count(char.IsLetter));
        lines = lines.Length > 2 ? lines : all;
        foreach (var candidate in "\t;|,")
        {
            if (2 * lines.Count(line => Unpadded(line).Contains(candidate)) > lines.Length)
            {
                return candidate;
            }
        }

        return 2 * lines.Count(line => line.Trim().Contains(' ')) > lines.Length ? ' ' : ',';

        static string Unpadded(string line) => line.Trim().Replace(",\t", ",").Replace(";\t", ";");
    }

    /// <summary>
    /// Whether runs of tabs only line the columns up for the eye. Then the cells of different rows fall in different places, yet
    /// without the empty ones every row is as long as the header, or the rows step down from it as a triangle's do.
    /// </summary>
    private static bool IsAlignedWithTabs(string head)
    {
        var rows = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(200)
            .SkipLast(head.Length < 1 << 15 ? 0 : 1)
            .Select(line =>
                line.Split('\t').Index().Where(cell => cell.Item.Trim().Length > 0).Select(cell => cell.Index).ToList())
            .SkipWhile(places => places.Count < 3)
            .Where(places => places.Count > 1)
            .ToList();
        if (rows.Count < 3 || rows.TrueForAll(places => !places.Except(rows[0]).Any()))
        {
            return false;
        }

        var headerHasRuns = rows[0][^1] - rows[0][0] >= rows[0].Count;
        var stepsDown = rows.Skip(1).Select((places, index) => places.Count + index).All(count => count == rows[0].Count);
        return rows.TrueForAll(places => places.Count == rows[0].Count) || (headerHasRuns && stepsDown);
    }

    private static IEnumerable<Row> Rows(
        string path, Encoding encoding, char separator, bool isAligned, CancellationToken cancellation)
    {
        var settings = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            DetectSeparatorHint = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator is not (' ' or '\t'),
            MaxRecordSize = FileLimits.RowBytes,
        };
        using var reader = CsvReader.Create(new StreamReader(FileSheets.Open(path), encoding, true, 1 << 15), settings);
        for (var number = 1; Next(reader, number); number++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.FieldCount > FileLimits.Columns && separator != ' ')
            {
                throw new BadInputException($"Row {number} has more than {FileLimits.Columns:N0} columns, the limit.");
            }

            var cells = new Cell[reader.FieldCount];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = Cell.Of(reader.GetString(column).TrimEnd('\u001A', '\0'));
            }

            if (reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r') && SwallowsRows(cells, separator))
            {
                throw new BadInputException(
                    $"Row {number} opens a quotation mark that it does not close, which hides the rows after it. Close or remove "
                    + "it.");
            }

            if (Row.Of(number, isAligned ? Array.FindAll(cells, cell => !cell.IsBlank) : cells) is { } row)
            {
                yield return row;
            }
        }
    }

    /// <summary>A quoted note may run over several lines, but not over lines that look like rows of the table.</summary>
    private static bool SwallowsRows(Cell[] cells, char separator) =>
        cells
            .SelectMany(cell => cell.Text.Split('\n', '\r').Skip(1))
            .Any(line => line.AsSpan().Count(separator) >= Math.Max(1, cells.Length - 1) && line.Count(char.IsAsciiDigit) >= 5);

    private static bool Next(CsvReader reader, int number)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException)
        {
            throw new BadInputException(
                $"Row {number} is longer than {FileLimits.RowBytes >> 20} MB, the limit. Is a quotation mark unclosed?");
        }
    }
}
