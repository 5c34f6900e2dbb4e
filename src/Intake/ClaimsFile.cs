using System.Security.Cryptography;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake;

/// <summary>
/// Reads claims from a text file or a workbook. Guessing finds the tables among its rows (Tables), learns what they hold (Roles)
/// and states the choice as options. Layouts then reads the cells (Spelling) that the options name, and Placing dates them.
/// </summary>
internal static class ClaimsFile
{
    /// <exception cref="BadInputException">With every fault in the file.</exception>
    public static FileReading Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var fileName = Path.GetFileNameWithoutExtension(options.FileName ?? path);
        return Search(path, options, ReadLines, cancellation);

        FileReading ReadLines(TableSearch search, string readablePath)
        {
            var reading = new FileLines(search, fileName, options).Read();
            if (options.OpenClaims is not null)
            {
                var named = options with { FileName = options.FileName ?? path };
                reading = new OpenClaimsReader(readablePath, named, cancellation).AddTo(reading, search.Tables);
            }

            return Hashed(reading, readablePath);
        }
    }

    /// <summary>Reads the tables that are picked from the file's <see cref="Survey"/>, and no others.</summary>
    /// <exception cref="BadInputException">With every fault in the picks and in their tables.</exception>
    public static FileReading Read(
        string path, ReadOptions options, IReadOnlyList<TablePick> picks, bool areVouchedFor, CancellationToken cancellation)
    {
        var fileName = Faults.Printable(Path.GetFileNameWithoutExtension(options.FileName ?? path));
        return Search(path, options, ReadLines, cancellation);

        FileReading ReadLines(TableSearch search, string readablePath) =>
            Hashed(new PickedTables(search, fileName, options).Read(picks, areVouchedFor), readablePath);
    }

    /// <summary>The beginning of each visible sheet. It is empty for a file that cannot be opened: reading it says why.</summary>
    public static IReadOnlyList<SheetGlimpse> Glimpse(string path, ReadOptions options, CancellationToken cancellation)
    {
        try
        {
            var sheets = FileSheets.Of(path, options, cancellation)
                .Where(sheet => !sheet.IsHidden || sheet.Name == options.Sheet);
            return [.. sheets.Select(SheetGlimpse.Of).Where(sheet => sheet.Rows.Count > 0).Take(SheetGlimpse.MostSheets)];
        }
        catch (Exception unreadable) when (unreadable is BadInputException or IOException)
        {
            return [];
        }
    }

    /// <summary>Every table that the file holds, with its role, even if the choice among them is not plain.</summary>
    /// <exception cref="BadInputException">The file cannot be opened, or holds no table.</exception>
    public static IReadOnlyList<FoundTable> Survey(string path, ReadOptions options, CancellationToken cancellation) =>
        Search(path, options, (search, _) => TableNames.Of(search.Tables), cancellation);

    private static FileReading Hashed(FileReading reading, string path)
    {
        using var bytes = FileSheets.Open(path);
        return reading with { Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes)) };
    }

    private static T Search<T>(
        string path, ReadOptions options, Func<TableSearch, string, T> use, CancellationToken cancellation)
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
            var sheets = FileSheets.Of(copy?.Name ?? path, options, cancellation);
            var search = TableSearch.Of(sheets, options with { By = [.. options.By.Except([TableChoice.BySheet])] });
            return use(search, copy?.Name ?? path);
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The file cannot be read: {Faults.Printable(unreadable.Message)}");
        }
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
