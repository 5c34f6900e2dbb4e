using System.Data.Common;
using System.Text.Json.Nodes;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>One judgement in force.</summary>
/// <param name="Clause">What it says.</param>
/// <param name="Written">The version that last changed it, with its author, time and reason.</param>
/// <param name="EarlierAuthors">Others who wrote a part of it that still stands.</param>
internal sealed record RegisterEntry(Clause Clause, ConfigurationVersion? Written, IReadOnlyList<Actor> EarlierAuthors)
{
    /// <summary>The first approval of a run that used it as it now stands; null if there has been none.</summary>
    public Approval? Approved { get; init; }

    /// <summary>Null until the run's effects are worked out.</summary>
    public JudgementEffect? Effect { get; init; }

    public string? Reason => Clause.Reason ?? Written?.Reason;
}

/// <summary>The judgements in force, with who wrote and who approved each, and what each is worth.</summary>
/// <param name="Run">The run on which the effects are measured; null for a version that no run has used.</param>
/// <param name="Entries">Line by line, and then the company's.</param>
/// <param name="Recorded">The settings in force that are not judgements.</param>
internal sealed record Register(RunSummary? Run, IReadOnlyList<RegisterEntry> Entries, IReadOnlyList<Clause> Recorded)
{
    /// <summary>Whether a worker has been asked for the effects, and has yet to store them.</summary>
    public bool IsPending { get; private init; }

    /// <summary>Whether there are effects that could be worked out, and have not been.</summary>
    public bool LacksEffects => Run is not null && EffectsJob.AppliesTo(Run) && Entries.Any(entry => entry.Effect is null);

    /// <summary>It reads no vector, and simulates nothing.</summary>
    public static Register OfRun(DbConnection db, long runId)
    {
        var run = FrozenRun.Find(db, runId);
        var register = Of(db, run.ConfigurationVersion, JudgementScope.OfRun(db, run)) with
        {
            Run = db.FindRunSummary(runId),
            IsPending = EffectsJob.IsPending(db, runId),
        };
        return register.With(JudgementEffect.Find(db, runId) ?? []);
    }

    /// <inheritdoc cref="OfRun(DbConnection, long)"/>
    public static Register OfRun(Store store, long runId) => store.Read(db => OfRun(db, runId));

    /// <summary>On the run that was asked for if it used the version, or else on the version's run of the latest date.</summary>
    public static Register OfVersion(Store store, int version, long? runId) => store.Read(db =>
    {
        var runs = db.AllRuns().Where(run => run.ConfigurationVersion == version).ToList();
        var chosen = runs.Find(run => run.Id == runId) ?? runs.Where(run => EarlierRuns.IsClosed(run) && !run.Withdrawn)
            .MaxBy(run => (run.FullScr is not null, !run.IsPremature, run.ValuationDate, run.Official, run.Id));
        if (chosen is not null)
        {
            return OfRun(db, chosen.Id);
        }

        var stored = db.ConfigurationVersions().FirstOrDefault(each => each.Version == version);
        var settings = stored is null ? new() : Configurations.Read(db, stored.ConfigurationHash);
        return Of(db, version, JudgementScope.OfSettings(db, settings));
    });

    public Register With(IEnumerable<JudgementEffect> effects)
    {
        var byKey = effects.ToLookup(effect => effect.Key);
        JudgementEffect? EffectOf(RegisterEntry entry) => byKey[JudgementEffect.KeyOf(entry.Clause)].FirstOrDefault();
        return this with { Entries = [.. Entries.Select(entry => entry with { Effect = EffectOf(entry) })] };
    }

    /// <summary>One line's and the company's; all of it if no line is named.</summary>
    public Register Of(string? line)
    {
        bool IsWanted(Clause clause) => line is null || clause.Line is null || clause.Line == line;
        return this with
        {
            Entries = [.. Entries.Where(entry => IsWanted(entry.Clause))],
            Recorded = [.. Recorded.Where(IsWanted)],
        };
    }

    private static Register Of(DbConnection db, int version, JudgementScope scope)
    {
        var changes = Authorship.InForce(db, new VersionedSettings(version, scope.Settings), scope.Lines.ToHashSet())
            .SelectMany(change => PathsHolding(change.Key), (change, path) => (change, path))
            .ToLookup(each => each.path, each => each.change);
        var entries = scope.Judgements().Select(clause => Signed(clause, changes[clause.Path]));
        return new(null, WithApprovals(db, scope.Settings, [.. entries]), scope.Recorded());
    }

    // A clause such as a tail holds several keys.
    private static IEnumerable<string> PathsHolding(AssumptionKey key)
    {
        var steps = (key.Line is null ? key.Path : $"lines.{key.Line}.{key.Path}").Split('.');
        return Enumerable.Range(1, steps.Length).Select(count => string.Join('.', steps[..count]));
    }

    private static RegisterEntry Signed(Clause clause, IEnumerable<Judgement> changes)
    {
        bool IsOwn(Judgement change) => !clause.IsItem
            || (change.Key.Item is { } item && JsonNode.DeepEquals(JsonNode.Parse(item), JsonNode.Parse(clause.Content)));

        // What was removed and later written again is the later author's.
        var versions = changes.Where(IsOwn).GroupBy(change => change.Key, (_, ofKey) => ofKey.Last().Version)
            .OrderByDescending(version => version.Version).ToList();
        return new(clause, versions.FirstOrDefault(), [.. versions.Select(version => version.Actor).Distinct().Skip(1)]);
    }

    private static RegisterEntry[] WithApprovals(DbConnection db, Settings settings, RegisterEntry[] entries)
    {
        foreach (var (run, approval) in db.RunsApproved().Reverse())
        {
            bool IsOpen(RegisterEntry entry) => entry.Approved is null && entry.Written?.Version <= run.ConfigurationVersion;
            if (!entries.Any(IsOpen))
            {
                continue;
            }

            var used = JudgementScope.OfRun(db, run).NamedAs(settings).Judgements().Select(clause => clause.Key).ToHashSet();
            entries = Array.ConvertAll(
                entries, entry => IsOpen(entry) && used.Contains(entry.Clause.Key) ? entry with { Approved = approval } : entry);
        }

        return entries;
    }
}
