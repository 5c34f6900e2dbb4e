using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Configuration;

/// <param name="Version">From 1; 0 is the defaults, which hold until a version is in effect.</param>
/// <param name="Settings">Its content.</param>
internal sealed record VersionedSettings(int Version, Settings Settings);

/// <param name="Version">The newest version afterwards.</param>
/// <param name="Stored">False if it was the same as the newest already, or was only previewed.</param>
/// <param name="EffectiveFrom">The first valuation date to which it applies; null for every date.</param>
/// <param name="Differences">From the version before it.</param>
/// <param name="Notices">What may not be as its author meant.</param>
internal sealed record ConfigurationChange(
    int Version, bool Stored, DateOnly? EffectiveFrom, IReadOnlyList<JsonDifference> Differences, IReadOnlyList<Notice> Notices);

/// <summary>The versions of the configuration.</summary>
internal static class Configurations
{
    // Each of a run's jobs needs the same document, and with thousands of lines it is large.
    private static volatile Tuple<string, Settings>? lastRead;

    public static VersionedSettings Newest(DbConnection db) => InEffectAt(db, DateOnly.MaxValue);

    public static VersionedSettings NewestIn(Store store) => store.Read(Newest);

    /// <summary>
    /// The newest version that applies to a valuation date, so that an old quarter does not get today's judgements.
    /// </summary>
    public static VersionedSettings InEffectAt(DbConnection db, DateOnly date) =>
        db.ConfigurationVersions().LastOrDefault(version => !(version.EffectiveFrom > date)) is { } found
            ? new(found.Version, Read(db, found.ConfigurationHash))
            : new(0, new Settings());

    public static Settings Read(DbConnection db, string hash)
    {
        var read = lastRead;
        if (read?.Item1 != hash)
        {
            lastRead = read = Tuple.Create(hash, ConfigurationJson.FromBytes(db.ReadDocument(hash)));
        }

        return read.Item2;
    }

    /// <exception cref="BadInputException">With every fault that can be seen without a store.</exception>
    public static void Check(Settings settings)
    {
        if (settings.Faults().ToList() is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }
    }

    /// <summary>What saving the settings would change. A null store is one that does not exist yet.</summary>
    public static ConfigurationChange Preview(Store? store, Settings settings) =>
        store?.Read(db => Compare(db, Newest(db), AsStored(db, settings), isDeliberate: false))
            ?? Compare(null, new(0, new Settings()), AsStored(null, settings), isDeliberate: false);

    /// <summary>Stores the settings as a new version, unless they are the newest version already.</summary>
    /// <param name="store">The store.</param>
    /// <param name="settings">The whole configuration.</param>
    /// <param name="reason">Why, for the record.</param>
    /// <param name="author">Who. They cannot approve a run that uses it.</param>
    /// <param name="expectedNewest">
    /// The newest version when the author began. It keeps them from undoing another's change unseen.
    /// </param>
    /// <exception cref="BadInputException">With every fault.</exception>
    public static ConfigurationChange Save(
        Store store, Settings settings, string? reason, Actor author, int? expectedNewest = null) =>
        store.Write(write =>
        {
            var newest = Newest(write.Db).Version;
            if (expectedNewest is { } expected && expected != newest)
            {
                throw new BadInputException($"Version {newest} of the assumptions was saved meanwhile. Make the change again.");
            }

            return Save(write, AsStored(write.Db, settings), reason, author, isDeliberate: expectedNewest is not null);
        });

    /// <summary>
    /// As the other overload, within a write. A deliberate change was made from what is stored, so it undoes nothing unseen.
    /// </summary>
    public static ConfigurationChange Save(StoreWrite write, Settings settings, string? reason, Actor author, bool isDeliberate)
    {
        var why = UserText.Required(reason, "reason");
        var newest = Newest(write.Db);
        var change = Compare(write.Db, newest, settings, isDeliberate);
        if (newest.Version > 0 && ConfigurationJson.Same(newest.Settings, settings))
        {
            return change;
        }

        var version = new ConfigurationVersion
        {
            Version = newest.Version + 1,
            EffectiveFrom = settings.EffectiveFrom,
            Reason = why,
            ConfigurationHash = write.Keep(ConfigurationJson.ToBytes(settings)),
            At = write.Now,
            Actor = author,
        };
        var details = string.Join('\n', [$"Reason: {why}", .. change.Differences.Select(difference => difference.ToString())]);
        var summary = $"Stored version {version.Version} of the assumptions.";
        write.Append(new(LogKind.Configuration, author, summary, Details: details), version);
        return change with { Version = version.Version, Stored = true };
    }

    /// <summary>The settings with each name as the store spells it, and each renamed line still tied to its data.</summary>
    private static Settings AsStored(DbConnection? db, Settings settings)
    {
        Check(settings);
        var names = LineNames.Read(db);
        var firstSpellings = settings.Lines.Keys.DistinctBy(NameKey.Of).ToDictionary(NameKey.Of);
        var spelled = settings.Respelled(name =>
            names.Spelling(name) ?? firstSpellings.GetValueOrDefault(NameKey.Of(name), name));
        foreach (var (name, line) in spelled.Lines)
        {
            var original = line.Basis.OriginalName is { } given ? names.Original(given) ?? given : names.Original(name);
            if (original is not null && original != spelled.OriginalName(name))
            {
                spelled = spelled.WithLine(name, line with { Basis = line.Basis with { OriginalName = original } });
            }
        }

        return spelled;
    }

    private static ConfigurationChange Compare(DbConnection? db, VersionedSettings newest, Settings settings, bool isDeliberate)
    {
        Check(settings);
        var (stored, renamed) = (db?.LatestData().Keys.ToHashSet() ?? [], settings.NamesByOriginal());
        HashSet<string> imported = [.. stored.Select(original => renamed.GetValueOrDefault(original, original))];
        var known = newest.Settings.Renamed(newest.Settings.NamesIn(settings));
        string[] faults =
        [
            .. UserText.LineNameFaults([.. settings.Lines.Keys], imported),
            .. renamed.Values.Where(name => stored.Contains(name) && !renamed.ContainsKey(name))
                .Select(name => $"Line {name} has imports of its own, so it cannot be another line renamed."),
            .. NewExclusions.Faults(db, known, settings),
            .. settings.UnknownHosts(imported),
        ];
        if (faults.Length > 0)
        {
            throw new BadInputException(faults);
        }

        // An imported line that is named for the first time had the settings of otherLines, not none.
        var before = newest.Settings with
        {
            Lines = newest.Settings.Lines.Keys.Union(settings.Lines.Keys.Where(imported.Contains))
                .ToDictionary(line => line, newest.Settings.For),
        };
        var differences = JsonDifference.Between(ConfigurationJson.ToBytes(before), ConfigurationJson.ToBytes(settings));
        Notice[] notices =
        [
            .. db is null || isDeliberate ? [] : UndoneChanges.By(db, settings),
            .. Notices(newest, settings, imported),
        ];
        return new(newest.Version, Stored: false, settings.EffectiveFrom, differences, notices);
    }

    private static IEnumerable<Notice> Notices(VersionedSettings newest, Settings settings, HashSet<string> imported)
    {
        string[] unnamed = [.. imported.Except(settings.Lines.Keys)];
        foreach (var (name, line) in settings.Lines)
        {
            if (line.Source is null && !imported.Contains(name))
            {
                var meant = ConfigurationKeys.Nearest(name, unnamed) is { } nearest ? $" Did you mean {nearest}?" : "";
                yield return Notice.Warning(
                    "line-without-data", $"Line {name} has no source and no imported data, so runs will wait for it.{meant}");
            }
            else if (line.Source is not null && imported.Contains(name))
            {
                yield return Notice.Warning(
                    "source-replaces-imports", $"Line {name} has a source, so its imported data is not used.");
            }
        }

        var named = settings.Lines.Keys.Select(settings.OriginalName).ToHashSet();
        if (newest.Settings.Lines.Keys.Where(name => !named.Contains(newest.Settings.OriginalName(name))).ToList()
            is { Count: > 0 } dropped)
        {
            yield return Notice.Warning(
                "lines-no-longer-named",
                "A file replaces the whole configuration. Lines that it no longer names take the settings of otherLines if "
                + "they were imported, and otherwise leave the runs.").At(dropped);
        }

        if (newest.Settings.EffectiveFrom > (settings.EffectiveFrom ?? DateOnly.MinValue))
        {
            yield return Notice.Warning(
                "takes-effect-earlier",
                $"Version {newest.Version} took effect from {newest.Settings.EffectiveFrom:O}. "
                + "This one replaces it there too, and applies to new runs of earlier dates. "
                + "Set effectiveFrom if that is not meant.");
        }
    }
}
