using System.Buffers;
using System.Text;
using System.Text.Unicode;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>Finds a text file's encoding: by its mark, else UTF-16 or UTF-8 if the bytes are that, else Windows-1252.</summary>
internal static class TextEncoding
{
    public static Encoding Of(string path, ReadOnlySpan<byte> head, string? named) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when named is not null => Named(named),
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => IsUtf8(path) ? Encoding.UTF8 : Named("windows-1252"),
    };

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"--encoding {Faults.Quote(name)} is not known. Try utf-8, utf-16 or windows-1252.");
        }
    }

    /// <summary>Looks at the whole file, since its only accent may be on the last row.</summary>
    private static bool IsUtf8(string path)
    {
        using var file = FileSheets.Open(path);
        var (bytes, characters, kept) = (new byte[1 << 15], new char[1 << 15], 0);
        while (file.Read(bytes.AsSpan(kept)) is > 0 and var count)
        {
            var block = bytes.AsSpan(0, kept + count);
            if (Utf8.ToUtf16(block, characters, out var used, out _, replaceInvalidSequences: false, isFinalBlock: false)
                == OperationStatus.InvalidData)
            {
                return false;
            }

            block[used..].CopyTo(bytes);
            kept = block.Length - used;
        }

        return kept == 0;
    }
}
