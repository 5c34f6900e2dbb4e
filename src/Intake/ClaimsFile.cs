using System.Security.Cryptography;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Placing;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake;

/// <summary>
/// Reads claims from a text file or a workbook: its rows (Tables), the tables among them (Layouts), what their cells say
/// (Spelling), and when each amount was paid (Placing).
/// </summary>
internal static class ClaimsFile
{
    /// <exception cref="BadInputException">With every fault in the file.</exception>
    public static FileReading Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        if (options.Faults().ToList() is { Count: > 0 } wrong)
        {
            throw new BadInputException(wrong);
        }

        if (!File.Exists(path))
        {
            throw new BadInputException(Directory.Exists(path)
                ? $"{Faults.Printable(path)} is a folder. Name a file in it."
                : $"There is no file {Faults.Printable(path)}. Check its name and folder.");
        }

        try
        {
            using var copy = CopyIfPipe(path);
            var reading = ReadTables(
                copy?.Name ?? path,
                Path.GetFileNameWithoutExtension(options.FileName ?? path),
                options,
                cancellation);
            using var bytes = FileSheets.Open(copy?.Name ?? path);
            return reading with { Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes)) };
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The file cannot be read: {Faults.Printable(unreadable.Message)}");
        }
    }

    private static FileReading ReadTables(string path, string fileName, ReadOptions options, CancellationToken cancellation)
    {
        var (tables, notices) = TableChoice.Choose(FileSheets.Of(path, options, cancellation), options);
        var byTitle = options.By is [TableChoice.ByTitle] && tables.TrueForAll(table => table.Block is not null);
        options = byTitle ? options with { By = [] } : options;
        var faults = new Faults();
        List<LineReading> lines = [];
        foreach (var table in tables)
        {
            var sheet = table.Sheet;
            faults.Sheet = sheet.Name;
            faults.Gather(() =>
            {
                var tally = table.Block is { } block
                    ? WideTable.Read(sheet, block, options, faults)
                    : LongTable.Read(sheet, table.Long!, sheet.Rows, options, faults);

                // The name of a lone table's file may be all that says "incurred".
                var isNamedIncurred = tally.SaysMeasure is null && options.By.Count == 0 && new Words(fileName).Has("incurred");
                var measure = options.Measure ?? (isNamedIncurred ? Vocabulary.SaysMeasure(new(fileName)) : null);
                var spansSheets = tables.Exists(other => other.Sheet != sheet);
                foreach (var line in Placement.Lines(tally, sheet.Form, options with { Measure = measure }, faults))
                {
                    string?[] parts =
                    [
                        spansSheets ? sheet.Name : null,
                        byTitle ? Faults.Printable(table.Title) : null,
                        line.Name,
                    ];
                    var name = string.Join('/', parts.Where(part => !string.IsNullOrEmpty(part)));
                    lines.Add(
                        line with
                        {
                            Name = name.Length > 0 ? name : Faults.Printable(fileName),
                            Notices = [.. line.Notices, .. notices],
                        });
                }
            });
        }

        faults.Sheet = null;
        if (faults.Count > 0 && tables.Exists(table => table.Sheet != tables[0].Sheet))
        {
            faults.Add("Every sheet with a table was read as a line. To read only one, give --sheet.");
        }

        if (lines.Count > Limits.Lines)
        {
            faults.Add($"The file has more than {Limits.Lines:N0} lines, the limit. Split it.");
        }

        foreach (var twice in lines.CountBy(line => line.Name, StringComparer.OrdinalIgnoreCase).Where(name => name.Value > 1))
        {
            faults.Add($"Two lines are named {Faults.Quote(twice.Key)}. Rename one.");
        }

        faults.ThrowIfAny();
        return new(WithoutTotal(lines));
    }

    /// <summary>A line that totals the others would count every claim twice.</summary>
    private static List<LineReading> WithoutTotal(List<LineReading> lines)
    {
        var totals = lines.FindAll(line => new Words(line.Name).Has(Vocabulary.AllLines));
        if (totals.Count == 0 || lines.Count - totals.Count < 2)
        {
            return lines;
        }

        var notice = LeftOut.Notice(
            Severity.Warning,
            "A total over the lines was left out.",
            totals.Select(line => Faults.Quote(line.Name)));
        return [.. lines.Except(totals).Select(line => line with { Notices = [.. line.Notices, notice] })];
    }

    /// <summary>A file is read more than once, which a pipe cannot be.</summary>
    private static FileStream? CopyIfPipe(string path)
    {
        using var file = FileSheets.Open(path);
        if (file.CanSeek)
        {
            return null;
        }

        var copy = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete,
            1 << 16,
            FileOptions.DeleteOnClose);
        var buffer = new byte[1 << 16];
        while (copy.Length <= FileLimits.TextBytes && file.Read(buffer) is > 0 and var count)
        {
            copy.Write(buffer, 0, count);
        }

        copy.Flush();
        return copy;
    }
}
