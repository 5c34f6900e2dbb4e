using System.Data.Common;
using System.Text.Json;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Where an assumption stands in the configuration.</summary>
/// <param name="Line">Null for the company's and the run's.</param>
/// <param name="Path">Such as <c>assumptions.tail.ultimateAge</c>.</param>
/// <param name="Item">An item of a list, in full. It is known by its content, so moving it up the list changes nothing.</param>
internal sealed record AssumptionKey(string? Line, string Path, string? Item = null)
{
    /// <summary>By its labels, such as "tail, ultimate age" of line motor.</summary>
    public override string ToString()
    {
        var group = Line is null ? Settings.Definition : LineSettings.Definition;
        List<string> labels = [];
        foreach (var key in Path.Split('.'))
        {
            // What is not a setting's key is a line's or a segment's name.
            if (group?.Settings.FirstOrDefault(each => each.Key == key) is { } setting)
            {
                labels.Add(setting.Label);
                group = setting.Parts;
            }
        }

        var topic = string.Join(", ", labels.Skip(1).Select(ValueWords.InSentence));
        return Line is null ? $"\"{topic}\"" : $"\"{topic}\" of line {Line}";
    }
}

/// <summary>A change that a version made to one assumption.</summary>
/// <param name="Version">The version, with its author and reason.</param>
/// <param name="Key">The assumption.</param>
/// <param name="Value">What it became, as JSON; null if it was removed.</param>
internal sealed record Judgement(ConfigurationVersion Version, AssumptionKey Key, string? Value);

/// <summary>Who wrote the assumptions that a run uses, in whichever version.</summary>
internal static class Authorship
{
    /// <summary>Why the person may not approve the run as an author of its assumptions; null if they may.</summary>
    public static string? Obstacle(DbConnection db, Run run, Actor actor)
    {
        var used = Configurations.Read(db, run.ConfigurationHash);
        var approved = db.RunsApproved().Where(each => !each.Approval.Actor.MayBe(actor))
            .Select(each => each.Run).Distinct().ToList();
        var own = VersionsAlike(db, run, used).FirstOrDefault(version => version.Actor.MayBe(actor));
        if (own is not null && !approved.Any(each => Configurations.Read(db, each.ConfigurationHash).ValuesLike(used)))
        {
            return $"{actor.Name} wrote the assumptions of run {run.Id} (version {own.Version}), "
                + "so someone else must approve it.";
        }

        var unseen = InForce(db, run, version => version.Actor.MayBe(actor));
        foreach (var other in approved.TakeWhile(_ => unseen.Count > 0))
        {
            var assumptions = AssumptionsOf(db, other, namedAs: used);
            unseen.RemoveAll(assumptions.Uses);
        }

        return unseen is [var first, ..]
            ? $"{actor.Name} wrote assumptions that run {run.Id} uses, such as {first.Key} (version {first.Version.Version}). "
                + "Nobody else has approved a run with them yet, so someone else must approve it."
            : null;
    }

    /// <summary>The changes, made by the chosen versions, that the run uses.</summary>
    public static List<Judgement> InForce(DbConnection db, Run run, Func<ConfigurationVersion, bool> isChosen)
    {
        var settings = Configurations.Read(db, run.ConfigurationHash);
        return InForce(db, new(run.ConfigurationVersion, settings), AssumptionsOf(db, run, namedAs: settings), isChosen);
    }

    /// <summary>The changes that still stand in a version, for the company and for these lines. The oldest come first.</summary>
    public static List<Judgement> InForce(DbConnection db, VersionedSettings version, HashSet<string> lines) =>
        InForce(db, version, new(lines, Flatten(version.Settings, version.Settings, lines)), _ => true);

    private static List<Judgement> InForce(
        DbConnection db, VersionedSettings latest, RunAssumptions used, Func<ConfigurationVersion, bool> isChosen)
    {
        var settings = latest.Settings;
        var versions = db.ConfigurationVersions().Where(version => version.Version <= latest.Version).ToList();
        List<Judgement> judgements = [];
        foreach (var (index, version) in versions.Index().Where(each => isChosen(each.Item)))
        {
            var previous = index == 0 ? new Settings() : Configurations.Read(db, versions[index - 1].ConfigurationHash);
            var before = Flatten(previous, settings, used.Lines);
            var after = Flatten(Configurations.Read(db, version.ConfigurationHash), settings, used.Lines);
            judgements.AddRange(after.Keys.Union(before.Keys)
                .Where(key => before.GetValueOrDefault(key) != after.GetValueOrDefault(key))
                .Select(key => new Judgement(version, key, after.GetValueOrDefault(key)))
                .Where(used.Uses));
        }

        return judgements;
    }

    // Whoever stores a version vouches for the whole of it, even one that changes only the schedule or the date.
    private static IEnumerable<ConfigurationVersion> VersionsAlike(DbConnection db, Run run, Settings used) =>
        db.ConfigurationVersions().Reverse()
            .Where(version => version.Version <= run.ConfigurationVersion)
            .TakeWhile(version => Configurations.Read(db, version.ConfigurationHash).ValuesLike(used));

    private static RunAssumptions AssumptionsOf(DbConnection db, Run run, Settings namedAs)
    {
        var settings = Configurations.Read(db, run.ConfigurationHash);
        var names = settings.NamesIn(namedAs);

        // Merging or retiring a line is a judgement on the run too, though the run has no result for that line.
        var leftOut = settings.Lines.Where(line =>
            line.Value.Basis.MergeInto is not null || line.Value.Basis.LastValuationDate < run.ValuationDate);
        var lines = db.RunLines(run.Id).Select(line => line.Line).Union(leftOut.Select(line => line.Key))
            .Select(line => names.GetValueOrDefault(line, line)).ToHashSet();
        return new(lines, Flatten(settings, namedAs, lines));
    }

    // A line takes the settings of otherLines until it is named, and neither naming nor renaming it is a judgement.
    private static Dictionary<AssumptionKey, string> Flatten(Settings written, Settings namedAs, IEnumerable<string> lines)
    {
        var settings = written.Renamed(written.NamesIn(namedAs));
        var bearing = new Settings
        {
            Run = settings.Run,
            Company = settings.Company.Unnamed(),
            Lines = lines.ToDictionary(line => line, settings.For),
        };
        using var json = JsonDocument.Parse(ConfigurationJson.ToBytes(bearing));
        Dictionary<AssumptionKey, string> values = [];
        Collect(json.RootElement.GetProperty("run"), new(null, "run"), values);
        Collect(json.RootElement.GetProperty("company"), new(null, "company"), values);
        foreach (var line in json.RootElement.GetProperty("lines").EnumerateObject())
        {
            Collect(line.Value, new(line.Name, ""), values);
        }

        return values;
    }

    private static void Collect(JsonElement element, AssumptionKey key, Dictionary<AssumptionKey, string> values)
    {
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in element.EnumerateObject())
            {
                Collect(property.Value, key with { Path = $"{key.Path}.{property.Name}".TrimStart('.') }, values);
            }
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray().Select(item => item.GetRawText()))
            {
                values[key with { Item = item }] = item;
            }
        }
        else
        {
            values[key] = element.GetRawText();
        }
    }

    private sealed record RunAssumptions(HashSet<string> Lines, Dictionary<AssumptionKey, string> Values)
    {
        public bool Uses(Judgement judgement) =>
            (judgement.Key.Line is not { } line || Lines.Contains(line))
            && Values.GetValueOrDefault(judgement.Key) == judgement.Value;
    }
}
