using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Inputs;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Renames and retires lines, by storing new versions of the configuration. Nothing that is stored changes.</summary>
internal static class LineChanges
{
    /// <summary>The line keeps its data, its history and its random numbers, and still answers to its former names.</summary>
    /// <exception cref="BadInputException">There is no such line, or the new name is another's.</exception>
    public static ConfigurationChange Rename(Store store, string line, string newName, string? reason, Actor author) =>
        store.Write(write =>
        {
            var names = LineNames.Read(write.Db);
            var name = Find(names, line);
            if (names.Current(newName) is { } holder && holder != name)
            {
                throw new BadInputException(
                    $"{newName} is, or was, the name of the line {holder}. Choose another. If the two lines hold the same "
                    + "claims, retire one with `reserverisk retire`.");
            }

            var settings = Configurations.Newest(write.Db).Settings;
            var renamed = newName == name ? settings : settings.Renamed(new Dictionary<string, string> { [name] = newName });
            return Configurations.Save(write, renamed, reason, author, isDeliberate: true);
        });

    /// <summary>
    /// Leaves the line out of the runs of a date and of all later ones. Earlier dates keep the versions that they had. It stores
    /// one version, and one more for each that takes effect after the date.
    /// </summary>
    /// <exception cref="BadInputException">There is no such line, or it is not valued from that date anyway.</exception>
    public static IReadOnlyList<ConfigurationChange> Retire(
        Store store, string line, DateOnly from, string? reason, Actor author) =>
        store.Write(write =>
        {
            if (from.Year is < Limits.FirstYear or > Limits.LastYear)
            {
                throw new BadInputException($"{from:O} cannot be a valuation date. Give one such as 2025-12-31.");
            }

            var names = LineNames.Read(write.Db);
            var original = names.Original(Find(names, line))!;
            var inEffect = InEffectFrom(write.Db, from);
            var isImported = write.Db.LatestData().ContainsKey(original);
            var retired = inEffect.ConvertAll(settings => Retired(settings, original, isImported, from));
            if (inEffect.Zip(retired, ConfigurationJson.Same).All(isSame => isSame))
            {
                throw new BadInputException($"Line {line} is already left out from {from:O} on.");
            }

            return retired.ConvertAll(settings => Configurations.Save(write, settings, reason, author, isDeliberate: true));
        });

    private static string Find(LineNames names, string line) =>
        names.Current(line) ?? throw new BadInputException($"The store has no line named {line}. Check its spelling.");

    /// <summary>What applies from the date on, in order, each from the date at which it takes over.</summary>
    private static List<Settings> InEffectFrom(DbConnection db, DateOnly from) =>
    [
        .. db.ConfigurationVersions().Select(version => version.EffectiveFrom).OfType<DateOnly>().Where(date => date > from)
            .Append(from).Order()
            .Select(date => (Date: date, Configuration: Configurations.InEffectAt(db, date)))
            .DistinctBy(each => each.Configuration.Version)
            .Select(each => each.Configuration.Settings with { EffectiveFrom = each.Date }),
    ];

    private static Settings Retired(Settings settings, string original, bool isImported, DateOnly from)
    {
        var name = settings.NamesByOriginal().GetValueOrDefault(original, original);
        var line = settings.For(name);
        if (line.Basis.LastValuationDate < from || !(isImported || settings.Lines.ContainsKey(name)))
        {
            return settings;
        }

        var first = line.Basis.FirstValuationDate < from ? line.Basis.FirstValuationDate : null;
        var basis = line.Basis with { FirstValuationDate = first, LastValuationDate = from.AddDays(-1) };
        return settings.WithLine(name, line with { Basis = basis });
    }
}
