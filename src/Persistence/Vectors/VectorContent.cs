using System.Buffers;
using System.Data;
using System.Data.Common;
using System.Runtime.InteropServices;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using ReserveRisk.Persistence.Databases;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>
/// A vector's bytes, named by their SHA-256: little-endian IEEE 754 doubles in the order of the paths. They are part of the
/// record only while a sealed row of <c>vectors</c> names them.
/// </summary>
internal sealed record VectorContent
{
    public required string Hash { get; init; }

    public required byte[] Content { get; init; }
}

/// <summary>Moves doubles in and out of <c>vector_contents</c> through the drivers, since EF Core and Dapper copy them.</summary>
internal static class VectorContents
{
    public static bool HasContent(this DbConnection db, string hash) =>
        db.ExecuteScalar("SELECT 1 FROM vector_contents WHERE hash = @hash", new { hash }) is not null;

    /// <summary>Commits the bytes by themselves, unless they are there.</summary>
    public static void Commit(Database database, string hash, ReadOnlySpan<double> values)
    {
        using var db = database.Connect();
        if (db.HasContent(hash))
        {
            return;
        }

        if (db is not SqliteConnection)
        {
            // One statement and no transaction, so that a worker which stalls holds nothing that another waits for.
            db.AddContent(hash, values);
            return;
        }

        // The commit that seals the name flushes the same write-ahead log, so this one need not wait for the disk.
        // A cache of 8 MB holds a vector of the usual length until it is whole, so that its pages are written once.
        db.Execute("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -8192");
        try
        {
            using var transaction = database.BeginWrite(db);
            db.AddContent(hash, values);
            transaction.Commit();
        }
        finally
        {
            db.Execute("PRAGMA synchronous = FULL");
        }
    }

    /// <summary>Adds the bytes, unless they are there. On SQLite the caller holds a write transaction.</summary>
    public static void AddContent(this DbConnection db, string hash, ReadOnlySpan<double> values)
    {
        if (db.HasContent(hash))
        {
            return;
        }

        if (db is SqliteConnection file)
        {
            Insert(file, hash, MemoryMarshal.AsBytes(values));
        }
        else
        {
            Insert((NpgsqlConnection)db, hash, MemoryMarshal.AsBytes(values));
        }
    }

    /// <summary>Null if the store does not hold them. They are not checked against their hash.</summary>
    public static double[]? FindContent(this DbConnection db, string hash)
    {
        if (db is SqliteConnection file)
        {
            var row = db.ExecuteScalar<long?>(
                "SELECT rowid FROM vector_contents WHERE hash = @hash AND typeof(content) = 'blob'", new { hash });
            return row is null ? null : Doubles(new SqliteBlob(file, "vector_contents", "content", row.Value, readOnly: true));
        }

        using var command = new NpgsqlCommand("SELECT content FROM vector_contents WHERE hash = @hash", (NpgsqlConnection)db);
        command.Parameters.AddWithValue("hash", hash);
        using var reader = command.ExecuteReader(CommandBehavior.SequentialAccess);
        return reader.Read() ? Doubles(reader.GetStream(0)) : null;
    }

    /// <summary>Reads the whole stream, and closes it. Null if its length is not that of doubles.</summary>
    public static double[]? Doubles(Stream stream)
    {
        using (stream)
        {
            if (stream.Length % sizeof(double) != 0 || stream.Length > Array.MaxLength)
            {
                return null;
            }

            var values = GC.AllocateUninitializedArray<double>((int)(stream.Length / sizeof(double)));
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }

    private static void Insert(SqliteConnection db, string hash, ReadOnlySpan<byte> bytes)
    {
        // Bytes that are bound to a statement are copied twice into fresh memory, which costs more than writing them.
        var row = db.QuerySingle<long>(
            "INSERT INTO vector_contents (hash, content) VALUES (@hash, zeroblob(@Length)); SELECT last_insert_rowid()",
            new { hash, bytes.Length });
        using var content = new SqliteBlob(db, "vector_contents", "content", row);
        content.Write(bytes);
    }

    private static void Insert(NpgsqlConnection db, string hash, ReadOnlySpan<byte> bytes)
    {
        // The driver takes no span, and a borrowed buffer costs less than a new one.
        var buffer = ArrayPool<byte>.Shared.Rent(bytes.Length);
        try
        {
            bytes.CopyTo(buffer);
            using var command = new NpgsqlCommand(
                "INSERT INTO vector_contents (hash, content) VALUES (@hash, @content) ON CONFLICT DO NOTHING", db);
            command.Parameters.AddWithValue("hash", hash);
            command.Parameters.Add(new NpgsqlParameter<ReadOnlyMemory<byte>>("content", buffer.AsMemory(0, bytes.Length)));
            command.ExecuteNonQuery();
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
