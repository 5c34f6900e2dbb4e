using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>Tells the kind of a file by its first bytes, since extensions often lie.</summary>
internal static class FileSheets
{
    public const string Remedy = "Save it as CSV or as an Excel workbook.";

    public static IEnumerable<Sheet> Of(string path, ReadOptions options, CancellationToken cancellation)
    {
        var buffer = new byte[8];
        using var file = Open(path);
        if (file.Length > FileLimits.TextBytes)
        {
            throw new BadInputException($"The file is larger than {FileLimits.TextBytes >> 30} GB, the limit.");
        }

        var head = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        return head switch
        {
            [] => throw new BadInputException("The file is empty: there are no data rows."),
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Sheets(path, isZipped: true, cancellation),
            [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0 or 2 or 4 or 8, _, 0, ..] => Workbook.Sheets(
                path,
                isZipped: false,
                cancellation),
            [0x1F, 0x8B, ..] => throw new BadInputException("The file is compressed. Unpack it first."),
            _ => [TextFile.Sheet(path, TextEncoding.Of(path, head, options.Encoding), options.Separator, cancellation)],
        };
    }

    /// <summary>Opens a file even while a spreadsheet program holds it.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
}
