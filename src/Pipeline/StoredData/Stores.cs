using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Databases;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>Opens the store that a user names: a SQLite path or a PostgreSQL connection string.</summary>
internal static class Stores
{
    /// <summary>The store, which is made if there is none.</summary>
    /// <exception cref="BadInputException">The location cannot be used as a store.</exception>
    public static Store Open(
        string location, TimeProvider? clock = null, bool upgradeServer = false, Action<string>? onWaiting = null) =>
        Refusing(() =>
        {
            var database = Database.At(location);
            database.OnWaiting = onWaiting;
            return Store.Open(database, clock, upgradeServer);
        });

    /// <summary>The store, or null if there is none. A mistyped name leaves nothing behind.</summary>
    public static Store? Find(string location, Action<string>? onWaiting = null) => Refusing(() =>
    {
        using (var database = Database.At(location))
        {
            if (!Schema.IsInstalled(database))
            {
                return null;
            }
        }

        return Open(location, onWaiting: onWaiting);
    });

    /// <summary>The store, which must exist.</summary>
    public static Store OpenExisting(string location, Action<string>? onWaiting = null) =>
        Find(location, onWaiting) ?? throw new BadInputException(
            $"There is no store at {Database.At(location).Name}. "
            + "Name yours with --db, or begin one with `reserverisk import FILE`.");

    private static T Refusing<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (StoreRefusedException refusal)
        {
            throw new BadInputException(refusal.Message);
        }
    }
}
