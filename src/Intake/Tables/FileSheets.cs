using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>Tells the kind of a file by its first bytes, since extensions often lie.</summary>
internal static class FileSheets
{
    public const string Remedy = "Save it as CSV or as an Excel workbook.";

    public static IEnumerable<Sheet> Of(string path, ReadOptions options, CancellationToken cancellation)
    {
        var buffer = new byte[16];
        using var file = Open(path);
        if (file.Length > FileLimits.TextBytes)
        {
            throw new BadInputException($"The file is larger than {FileLimits.TextBytes >> 30} GB, the limit.");
        }

        var head = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (OtherKind(head) is { } kind)
        {
            throw new BadInputException(CannotBeRead(kind));
        }

        return head switch
        {
            [] => throw new BadInputException("The file is empty: there are no data rows."),
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Sheets(path, isZipped: true, cancellation),
            [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0 or 2 or 4 or 8, _, 0, ..] => Workbook.Sheets(
                path,
                isZipped: false,
                cancellation),
            _ when IsCompressed(head) => throw new BadInputException("The file is compressed. Unpack it first."),
            _ => [TextFile.Sheet(path, TextEncoding.Of(path, head, options.Encoding), options.Separator, cancellation)],
        };
    }

    public static string CannotBeRead(string kind) =>
        $"The file is {kind}, which cannot be read. Save its table as CSV or as an xlsx workbook.";

    /// <summary>Opens a file even while a spreadsheet program holds it.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);

    /// <summary>The marks of gzip, bzip2, xz, Zstandard, 7z and RAR.</summary>
    private static bool IsCompressed(ReadOnlySpan<byte> head) =>
        head is [0x1F, 0x8B, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] or [0xFD, 0x37, 0x7A, 0x58, ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..];

    private static string? OtherKind(ReadOnlySpan<byte> head) => head switch
    {
        _ when head.StartsWith("%PDF-"u8) => "a PDF document",
        _ when head.StartsWith("PAR1\u0015"u8) => "a Parquet file",
        _ when head.StartsWith("SQLite format 3\0"u8) => "a SQLite database",
        _ when head.StartsWith("\0\u0001\0\0Standard "u8) => "an Access database",
        _ => null,
    };
}
