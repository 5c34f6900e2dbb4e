using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Audit;

internal static class StoreBackup
{
    /// <summary>Copies one moment of a SQLite store to a new file, while jobs run, and verifies the copy.</summary>
    /// <exception cref="BadInputException">The store is PostgreSQL, or the file cannot be made.</exception>
    public static VerificationReport Take(Store store, string path, CancellationToken cancellation)
    {
        if (store.Database is not SqliteDatabase database)
        {
            throw new BadInputException(
                "backup copies SQLite stores. For PostgreSQL use: pg_dump --format=custom --file=FILE DATABASE");
        }

        var target = string.IsNullOrWhiteSpace(path)
            ? throw new BadInputException("Name the file to back up to.")
            : Path.GetFullPath(path);
        if (Path.Exists(target) || !Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new BadInputException(Path.Exists(target)
                ? $"{target} exists already, and a backup never overwrites. Give a new name."
                : $"There is no folder {Path.GetDirectoryName(target)}. Make it first.");
        }

        try
        {
            database.CopyTo(target);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or PathTooLongException)
        {
            throw new BadInputException($"{target} cannot be made. Give a short name in a folder that you may write to.");
        }

        using var copy = Stores.OpenExisting(target);
        return Verification.Check(copy, null, cancellation);
    }
}
