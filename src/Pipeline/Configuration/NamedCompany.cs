using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>The company's name today. A run's own is in the configuration that it used.</summary>
internal static class NamedCompany
{
    // Every page asks, and with thousands of lines the document is large.
    private static volatile Tuple<string, string?>? lastRead;

    /// <summary>Null until it is given. Also null if its document is damaged, so that the page which says so can open.</summary>
    public static string? In(Store store) => store.Read(db =>
    {
        if (db.ConfigurationVersions() is not [.., { ConfigurationHash: var hash }])
        {
            return null;
        }

        var read = lastRead;
        if (read?.Item1 != hash)
        {
            try
            {
                lastRead = read = Tuple.Create(hash, Configurations.Read(db, hash).Company.Name);
            }
            catch (DamagedStoreException)
            {
                return null;
            }
        }

        return read.Item2;
    });
}
