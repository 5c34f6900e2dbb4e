using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <param name="Name">The line's name in the run.</param>
/// <param name="DataVersion">The version of its imported data; null with a SQL source, or before any import.</param>
/// <param name="OriginalName">The name that its imports and its source know it by.</param>
internal sealed record PlannedLine(string Name, int? DataVersion, string OriginalName)
{
    private const string MergedKind = "merged-lines";

    /// <summary>The other lines whose claims are added to its own.</summary>
    public IReadOnlyList<PlannedLine> Merged { get; init; } = [];

    /// <summary>Itself alone, and then each line that is merged into it.</summary>
    public IReadOnlyList<PlannedLine> Parts() => [this with { Merged = [] }, .. Merged];

    public static PlannedLine Of(Settings settings, string name, int? dataVersion) =>
        new(name, dataVersion, settings.OriginalName(name));

    /// <summary>As a run pinned it when it started.</summary>
    public static PlannedLine Pinned(DbConnection db, Settings settings, RunLine line)
    {
        var merged = settings.Hosts().Contains(line.Line)
            ? RunAttachments.Find<PlannedLine[]>(db, line.RunId, MergedKind, line.Line)
            : null;
        return Of(settings, line.Line, line.DataVersion) with { Merged = merged ?? [] };
    }

    /// <summary>The record of the merged lines' data versions, to seal with the run's start.</summary>
    public IEnumerable<Attachment> Pin(StoreWrite write, long runId) =>
        Merged.Count == 0 ? [] : [RunAttachments.First(write, runId, MergedKind, Name, Merged)];

    public bool Equals(PlannedLine? other) =>
        (Name, DataVersion, OriginalName) == (other?.Name, other?.DataVersion, other?.OriginalName)
        && Merged.SequenceEqual(other!.Merged);

    public override int GetHashCode() => HashCode.Combine(Name, DataVersion, OriginalName);
}

/// <summary>What a run of a date would value if it started now.</summary>
/// <param name="Date">The valuation date.</param>
/// <param name="Configuration">The version in effect.</param>
/// <param name="Lines">In ordinal order of name.</param>
internal sealed record RunPlan(DateOnly Date, VersionedSettings Configuration, IReadOnlyList<PlannedLine> Lines)
{
    public Settings Settings => Configuration.Settings;

    public static RunPlan At(DbConnection db, DateOnly date) => Of(db, date, Configurations.InEffectAt(db, date));

    public static RunPlan Of(DbConnection db, DateOnly date, VersionedSettings configuration)
    {
        var settings = configuration.Settings;
        var lines = AllLines(settings, db.LatestData()).Where(line => settings.For(line.Name).Basis.IsValuedAt(date)).ToList();
        var names = lines.Select(line => line.Name).ToHashSet();

        // A line whose host is not valued at the date stands on its own, so that its claims are never left out.
        var byHost = lines.ToLookup(line => settings.HostsOf(line.Name).TakeWhile(names.Contains).LastOrDefault());
        return new(date, configuration, [.. byHost[null].Select(line => line with { Merged = [.. byHost[line.Name]] })]);
    }

    /// <summary>Every line that is imported or named, each on its own, in ordinal order of name.</summary>
    public static IEnumerable<PlannedLine> AllLines(Settings settings, IReadOnlyDictionary<string, DataVersion> imported)
    {
        int? VersionOf(string name) =>
            settings.For(name).Source is null ? imported.GetValueOrDefault(settings.OriginalName(name))?.Version : null;

        return settings.Lines.Keys.Union(imported.Keys.Except(settings.NamesByOriginal().Keys))
            .Order(StringComparer.Ordinal)
            .Select(name => PlannedLine.Of(settings, name, VersionOf(name)));
    }

    /// <summary>Lines × paths × years × methods.</summary>
    public long Size(RunSettings run) =>
        Lines.Sum(line => run.For(line.Name, Settings.For(line.Name).Assumptions, threads: null).Size);
}
