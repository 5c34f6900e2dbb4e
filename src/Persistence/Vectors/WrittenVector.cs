using ReserveRisk.Persistence.Runs;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>
/// A vector whose bytes have been written, outside the write lock, and whose name is not sealed yet. The only way to its row is
/// <see cref="RowFor"/>, so no name is sealed without its bytes.
/// </summary>
internal sealed class WrittenVector
{
    private readonly StoredVector row;
    private readonly ReadOnlyMemory<double> values;

    private WrittenVector(StoredVector row, ReadOnlyMemory<double> values) => (this.row, this.values) = (row, values);

    public static WrittenVector Write(Store store, long runId, VectorSet set, string name, ReadOnlyMemory<double> values)
    {
        var hash = StoredVector.HashOf(values.Span);
        VectorContents.Commit(store.Database, hash, values.Span);
        var row =
            new StoredVector { RunId = runId, Line = set.Line, Method = set.Method, Year = set.Year, Name = name, Hash = hash };
        return new(row, values);
    }

    /// <summary>
    /// The row to seal. Bytes are removed only under the write lock, which the caller now holds. If they were collected or
    /// archived since they were written or found, they are put back here.
    /// </summary>
    public StoredVector RowFor(StoreWrite write)
    {
        write.Db.AddContent(row.Hash, values.Span);
        return row;
    }
}
