using System.Data.Common;
using System.Security.Cryptography;
using Dapper;

namespace ReserveRisk.Persistence.Documents;

/// <summary>
/// Claims data, a configuration or a result, as exact bytes, named by their SHA-256. Equal bytes are stored once.
/// </summary>
internal sealed record Document
{
    public required string Hash { get; init; }

    public required byte[] Content { get; init; }

    public static string HashOf(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));
}

/// <summary>A record is missing or is not what was stored. Nothing is computed from it or shown of it.</summary>
internal sealed class DamagedStoreException(string what, string restore = "a backup")
    : Exception($"{what} Run `reserverisk verify` to see what differs, and restore {restore}.");

internal static class DocumentQueries
{
    /// <exception cref="DamagedStoreException">The bytes are gone or no longer have this hash.</exception>
    public static byte[] ReadDocument(this DbConnection db, string hash) =>
        db.ExecuteScalar("SELECT content FROM documents WHERE hash = @hash", new { hash }) is byte[] content
        && Document.HashOf(content) == hash
            ? content
            : throw new DamagedStoreException($"The stored document {hash} is missing or was changed.");

    public static bool HasDocument(this DbConnection db, string hash) =>
        db.ExecuteScalar("SELECT 1 FROM documents WHERE hash = @hash", new { hash }) is not null;
}
