using Parquet;
using Parquet.Schema;

namespace ReserveRisk.Reports.Exports.Vectors;

/// <summary>Vectors as Parquet, with the columns of the CSV and the doubles bit for bit.</summary>
internal static class VectorParquet
{
    private const int RowsInGroup = 250_000;

    private static readonly Type[] Types =
        [typeof(string), typeof(string), typeof(int), typeof(int), typeof(double), typeof(double), typeof(double)];

    public static async Task WriteAsync(
        IEnumerable<LabelledPaths> sets, long runId, Stream stream, CancellationToken cancellation)
    {
        DataField[] fields = [.. LabelledPaths.Columns.Zip(Types, (name, type) => new DataField(name, type, isNullable: false))];
        await using var writer =
            await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, cancellationToken: cancellation);
        writer.CustomMetadata = new Dictionary<string, string> { ["reserverisk.run"] = $"{runId}" };
        foreach (var (line, method, year, paths) in sets)
        {
            for (var first = 0; first < paths.Cdr.Length; first += RowsInGroup)
            {
                var count = Math.Min(RowsInGroup, paths.Cdr.Length - first);
                using var group = writer.CreateRowGroup();
                Task Column<T>(int index, ReadOnlyMemory<T> values)
                    where T : struct => group.WriteAsync(fields[index], values, cancellationToken: cancellation);

                await group.WriteAsync(fields[0], Enumerable.Repeat(line, count).ToArray());
                await group.WriteAsync(fields[1], Enumerable.Repeat(method, count).ToArray());
                await Column<int>(2, Enumerable.Repeat(year, count).ToArray());
                await Column<int>(3, Enumerable.Range(first + 1, count).ToArray());
                await Column(4, paths.Cdr.Slice(first, count));
                await Column(5, paths.Payments.Slice(first, count));
                await Column(6, paths.BestEstimateNext.Slice(first, count));
            }
        }
    }
}
