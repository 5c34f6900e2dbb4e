using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration.Words;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Every version of the configuration, and one of them in full.</summary>
/// <param name="Versions">Oldest first.</param>
/// <param name="Version">The one that is given in full; 0 is the defaults.</param>
/// <param name="Settings">Its content.</param>
/// <param name="Differences">From the version before it, in words.</param>
internal sealed record ConfigurationHistory(
    IReadOnlyList<ConfigurationVersion> Versions, int Version, Settings Settings, IReadOnlyList<ClauseChange> Differences)
{
    /// <summary>Null if there is no such version.</summary>
    /// <param name="store">The store.</param>
    /// <param name="version">By default the newest.</param>
    public static ConfigurationHistory? Find(Store store, int? version) => store.Read(db =>
    {
        var versions = db.ConfigurationVersions();
        var number = version ?? versions.Count;
        if (number < 0 || number > versions.Count)
        {
            return null;
        }

        Settings Read(int each) => each < 1 ? new() : Configurations.Read(db, versions[each - 1].ConfigurationHash);
        var before = Read(number - 1);
        var settings = Read(number);
        return new ConfigurationHistory(versions, number, settings, ClauseChange.Between(before, settings));
    });

    /// <summary>The very text that was stored, or the defaults' where there is no version yet.</summary>
    /// <param name="store">Null for one that does not exist yet.</param>
    /// <param name="version">By default the newest; 0 is the defaults.</param>
    /// <exception cref="BadInputException">There is no such version.</exception>
    public static byte[] Text(Store? store, int? version)
    {
        var stored = store?.Read(db =>
        {
            var found = db.ConfigurationVersions().LastOrDefault(each => version is null || each.Version == version);
            return found is null ? null : db.ReadDocument(found.ConfigurationHash);
        });
        if (stored is null && version is not (null or 0))
        {
            throw new BadInputException(
                $"There is no version {version}. `reserverisk log --kind configuration` lists the versions.");
        }

        return stored ?? ConfigurationJson.ToBytes(new Settings());
    }
}
