using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace ReserveRisk.Reports.Exports.Vectors;

/// <summary>Vectors as CSV, one row a path. Each number is the shortest text that reads back as the same double.</summary>
internal static class VectorCsv
{
    private const int RowsAtOnce = 4096;

    // A path's number, three doubles and their separators.
    private const int LongestFigures = 128;

    public static async Task WriteAsync(IEnumerable<LabelledPaths> sets, Stream stream, CancellationToken cancellation)
    {
        await stream.WriteAsync(Encoding.UTF8.GetBytes(string.Join(',', LabelledPaths.Columns) + '\n'), cancellation);
        var buffer = new ArrayBufferWriter<byte>();
        foreach (var set in sets)
        {
            var labels = Encoding.UTF8.GetBytes($"{Field(set.Line)},{set.Method},{set.Year},");
            for (var first = 0; first < set.Paths.Cdr.Length; first += RowsAtOnce)
            {
                buffer.ResetWrittenCount();
                Format(set, labels, first, buffer);
                await stream.WriteAsync(buffer.WrittenMemory, cancellation);
            }
        }
    }

    private static void Format(LabelledPaths set, byte[] labels, int first, ArrayBufferWriter<byte> buffer)
    {
        ReadOnlySpan<double> cdr = set.Paths.Cdr.Span, payments = set.Paths.Payments.Span, next = set.Paths.BestEstimateNext.Span;
        for (var path = first; path < Math.Min(cdr.Length, first + RowsAtOnce); path++)
        {
            buffer.Write(labels);
            Utf8.TryWrite(
                buffer.GetSpan(LongestFigures), CultureInfo.InvariantCulture,
                $"{path + 1},{cdr[path]},{payments[path]},{next[path]}\n",
                out var written);
            buffer.Advance(written);
        }
    }

    // A spreadsheet runs a field that starts like a formula even when it is quoted, so an apostrophe marks it as text.
    public static string Field(string name)
    {
        var text = name.TrimStart() is ['=' or '+' or '-' or '@' or '\'' or '＝' or '＋' or '－' or '＠', ..] ? $"'{name}" : name;
        return text.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '/' or '(' or ')')
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
