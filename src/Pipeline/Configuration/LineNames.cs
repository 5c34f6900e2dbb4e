using System.Collections.Concurrent;
using System.Data.Common;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// Finds the line that a name means. A renamed line's imports stay under its original name, and each run records the name that
/// its own version of the configuration gave it.
/// </summary>
internal sealed class LineNames
{
    // By the hash of a version, which never changes. Pages ask for every version's, and a version can be large.
    private static readonly ConcurrentDictionary<string, Dictionary<string, string>> Renames = [];
    private static readonly ConcurrentDictionary<string, string[]> HostsByVersion = [];

    private readonly Dictionary<string, string> originals = [];
    private readonly Dictionary<string, string> originalsByKey = [];
    private readonly Dictionary<string, string> current;

    private LineNames(IEnumerable<string> imported, Settings newest, IEnumerable<KeyValuePair<string, string>> namesByOriginal)
    {
        current = newest.NamesByOriginal();
        var configured = newest.Lines.Keys.Select(name => (Name: name, Original: newest.OriginalName(name)));
        var first = imported.Concat(current.Keys).Select(name => (name, name));
        var former = namesByOriginal.Select(line => (line.Value, line.Key));
        foreach (var (name, original) in configured.Concat(first).Concat(former))
        {
            originals.TryAdd(name, original);
            originalsByKey.TryAdd(NameKey.Of(name), original);
        }
    }

    /// <param name="db">Null for a store that does not exist yet.</param>
    public static LineNames Read(DbConnection? db)
    {
        if (db is null)
        {
            return new([], new(), []);
        }

        var renames = db.ConfigurationVersions().Reverse()
            .Select(version => version.ConfigurationHash)
            .SelectMany(version => Renames.GetOrAdd(version, hash => Configurations.Read(db, hash).NamesByOriginal()));
        return new(db.LatestData().Keys.Order(StringComparer.Ordinal), Configurations.Newest(db).Settings, renames);
    }

    /// <summary>The names of the lines that any version has merged others into.</summary>
    public static IEnumerable<string> Hosts(DbConnection db) => db.ConfigurationVersions()
        .Select(version => version.ConfigurationHash)
        .SelectMany(version => HostsByVersion.GetOrAdd(version, hash => [.. Configurations.Read(db, hash).Hosts()]))
        .Distinct();

    /// <summary>The name under which the line was first stored; null if no line has, or had, a name like this.</summary>
    public string? Original(string name) =>
        originals.GetValueOrDefault(name) ?? originalsByKey.GetValueOrDefault(NameKey.Of(name));

    /// <summary>The line's name today; null if no line has, or had, a name like this.</summary>
    public string? Current(string name) => Original(name) is { } original ? current.GetValueOrDefault(original, original) : null;

    /// <summary>The very name as the store spells it, be it a former one; null if there is none like it.</summary>
    public string? Spelling(string name) => originals.ContainsKey(name) ? name : Like(name, originals.Keys);

    /// <summary>Every name that the line has had, or just this one if it is unknown.</summary>
    public IReadOnlyList<string> All(string name) => Original(name) is { } original
        ? [.. originals.Where(each => each.Value == original).Select(each => each.Key)]
        : [name];

    /// <summary>Which of a run's lines the name means; null if none.</summary>
    public string? Among(IReadOnlyCollection<string> lines, string name) =>
        lines.Contains(name) ? name : Like(name, lines) ?? All(name).FirstOrDefault(lines.Contains);

    /// <summary>From each name to the last that its line has among them.</summary>
    public Dictionary<string, string> LastAmong(IEnumerable<string> oldestFirst) => oldestFirst.Reverse().Distinct()
        .GroupBy(name => Original(name) ?? name)
        .SelectMany(line => line.Select(name => (Name: name, Last: line.First()))).ToDictionary();

    private static string? Like(string name, IEnumerable<string> names)
    {
        var key = NameKey.Of(name);
        return names.FirstOrDefault(each => NameKey.Of(each) == key);
    }
}
