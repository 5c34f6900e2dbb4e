using System.Data.Common;
using Dapper;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>Vectors' bytes that left the store.</summary>
internal sealed record Removed(int Vectors, long Bytes)
{
    public static Removed Nothing { get; } = new(0, 0);

    public Removed Plus(Removed more) => new(Vectors + more.Vectors, Bytes + more.Bytes);
}

/// <summary>
/// Takes bytes out of the store, always under the write lock: <see cref="WrittenVector.RowFor"/> relies on that.
/// </summary>
internal static class VectorRemoval
{
    private const string NoUnarchivedRunNamesIt =
        "NOT EXISTS (SELECT 1 FROM vectors v WHERE v.hash = c.hash AND v.run_id NOT IN (SELECT run_id FROM archives))";

    /// <summary>Whether the store still holds bytes of this run that only archived runs name.</summary>
    public static bool HasRemovableContent(this DbConnection db, long runId) => db.ExecuteScalar(
        $"""
        SELECT 1 FROM vector_contents c
        WHERE c.hash IN (SELECT hash FROM vectors WHERE run_id = @runId) AND {NoUnarchivedRunNamesIt} LIMIT 1
        """,
        new { runId }) is not null;

    /// <summary>Removes those of these that no unarchived run names. The caller has checked their files.</summary>
    public static Removed RemoveUnshared(this StoreWrite write, IEnumerable<string> hashes)
    {
        var removed = Removed.Nothing;
        foreach (var hash in hashes)
        {
            var bytes = write.Db.ExecuteScalar<long?>(
                $"SELECT length(content) FROM vector_contents c WHERE c.hash = @hash AND {NoUnarchivedRunNamesIt}", new { hash });
            if (bytes is not null)
            {
                write.Db.Execute("DELETE FROM vector_contents WHERE hash = @hash", new { hash });
                removed = removed.Plus(new(1, bytes.Value));
            }
        }

        return removed;
    }

    /// <summary>
    /// Bytes that were written and never sealed. Those that the log names are left out even if no row does, since that row was
    /// tampered with and they are the evidence.
    /// </summary>
    public static IReadOnlyList<string> UnsealedContents(this DbConnection db)
    {
        var unnamed = db.Query<string>(
            "SELECT hash FROM vector_contents c WHERE NOT EXISTS (SELECT 1 FROM vectors v WHERE v.hash = c.hash)");
        bool IsLogged(string hash) => db.ExecuteScalar(
            "SELECT 1 FROM log_entries WHERE seals LIKE @pattern LIMIT 1", new { pattern = $"%{hash}%" }) is not null;
        return [.. unnamed.Where(hash => !IsLogged(hash))];
    }

    /// <summary>Removes those of these that no run has come to name since they were listed.</summary>
    public static Removed RemoveUnsealed(this StoreWrite write, IEnumerable<string> hashes) => write.RemoveUnshared(
        hashes.Where(hash => write.Db.ExecuteScalar("SELECT 1 FROM vectors WHERE hash = @hash LIMIT 1", new { hash }) is null));
}
