using System.Data.Common;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <param name="Name">The line's name in the run.</param>
/// <param name="DataVersion">The version of its imported data; null with a SQL source, or before any import.</param>
/// <param name="OriginalName">The name that its imports and its source know it by.</param>
internal sealed record PlannedLine(string Name, int? DataVersion, string OriginalName)
{
    public static PlannedLine Of(Settings settings, string name, int? dataVersion) =>
        new(name, dataVersion, settings.OriginalName(name));
}

/// <summary>What a run of a date would value if it started now.</summary>
/// <param name="Date">The valuation date.</param>
/// <param name="Configuration">The version in effect.</param>
/// <param name="Lines">In ordinal order of name.</param>
internal sealed record RunPlan(DateOnly Date, VersionedSettings Configuration, IReadOnlyList<PlannedLine> Lines)
{
    public Settings Settings => Configuration.Settings;

    public static RunPlan At(DbConnection db, DateOnly date)
    {
        var (configuration, imported) = (Configurations.InEffectAt(db, date), db.LatestData());
        var settings = configuration.Settings;
        int? VersionOf(string name) =>
            settings.For(name).Source is null ? imported.GetValueOrDefault(settings.OriginalName(name))?.Version : null;

        return new(date, configuration, [.. settings.Lines.Keys.Union(imported.Keys.Except(settings.NamesByOriginal().Keys))
            .Where(name => settings.For(name).Basis.IsValuedAt(date))
            .Order(StringComparer.Ordinal)
            .Select(name => PlannedLine.Of(settings, name, VersionOf(name)))]);
    }

    /// <summary>Lines × paths × years × methods.</summary>
    public long Size(RunSettings run) =>
        Lines.Sum(line => run.For(line.Name, Settings.For(line.Name).Assumptions, threads: null).Size);
}
