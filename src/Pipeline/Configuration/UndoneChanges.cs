using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// A file that was copied before a colleague's change, or written from nothing, takes that change back unseen. This names what
/// would go, and whose it is. It only warns, since going back to an old version may be meant.
/// </summary>
internal static class UndoneChanges
{
    public const string UndoneCode = "undoes-later-change";
    public const string DroppedCode = "settings-dropped";

    /// <summary>At most one warning for each stored version, the newest first.</summary>
    public static IEnumerable<Notice> By(DbConnection db, Settings file)
    {
        var versions = db.ConfigurationVersions();
        Settings Read(int version) => version == 0 ? new() : Configurations.Read(db, versions[version - 1].ConfigurationHash);

        // Every version is written out for the same lines, so that naming a line is not itself a change of its defaults.
        var newest = Read(versions.Count);
        string[] lines = [.. newest.Lines.Keys.Union(file.Lines.Keys)];
        byte[] InFull(Settings settings) => ConfigurationJson.ToBytes(
            settings with { EffectiveFrom = null, Lines = lines.ToDictionary(line => line, settings.For) });

        var later = InFull(newest);
        var changes = JsonDifference.Between(later, InFull(file)).ToDictionary(change => change.Path);
        for (var version = versions.Count; version > 0 && changes.Count > 0; version--)
        {
            var earlier = InFull(Read(version - 1));
            List<JsonDifference> lost = [];
            foreach (var made in JsonDifference.Between(earlier, later))
            {
                if (changes.Remove(made.Path, out var change) && (change.After is null || change.After == made.Before))
                {
                    lost.Add(change);
                }
            }

            if (lost.Count > 0)
            {
                yield return Warning(versions[version - 1], lost, versions.Count);
            }

            later = earlier;
        }
    }

    // The first version changed nothing of anyone's, so what it set can only be dropped.
    private static Notice Warning(ConfigurationVersion version, List<JsonDifference> lost, int newest)
    {
        var whose = $"{version.Actor} stored in version {version.Version}, on {Figures.Moment(version.At)}";
        var remedy = $"If that is not meant, start again from `reserverisk configure --show {newest}`.";
        var notice = version.Version == 1
            ? Notice.Warning(DroppedCode, $"This drops settings that {whose}. {remedy}")
            : Notice.Warning(UndoneCode, $"This undoes a change that {whose}, with the reason \"{version.Reason}\". {remedy}");
        return notice.At(lost.Select(change => change.Path));
    }
}
