using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>A change of a draft, as it would be made now.</summary>
/// <param name="Change">The change.</param>
/// <param name="Before">The newest version, with the draft's earlier changes.</param>
/// <param name="After">The same, with this change too.</param>
internal sealed record DraftStep(AssumptionChange Change, Settings Before, Settings After)
{
    /// <summary>Whether the setting has been given a third value since it was drafted, which this would undo.</summary>
    public bool Clashes => Change.ValueIn(Before) is var now
        && !AssumptionChange.Same(now, Change.Before) && !AssumptionChange.Same(now, Change.After);
}

/// <summary>A draft laid over the newest version.</summary>
internal sealed record DraftedSettings(VersionedSettings Newest, IReadOnlyList<DraftStep> Steps, Settings Settings);

/// <summary>
/// Changes that one person has gathered and not yet saved. It holds changes rather than a configuration, so whatever others save
/// meanwhile stays.
/// </summary>
internal sealed record AssumptionDraft
{
    /// <summary>Stands in an exclusion or a selected factor until the draft is saved with its reasons.</summary>
    public const string ReasonToFollow = "reason to follow";

    public IReadOnlyList<AssumptionChange> Changes { get; init; } = [];

    /// <summary>The date of the unapproved run that it is meant to mend, if it was made from one.</summary>
    public DateOnly? RunDate { get; init; }

    /// <summary>The lines that are imported or that the settings name.</summary>
    public static IReadOnlyList<string> Lines(Store store, Settings settings) => [.. ImportedData.Lines(store)
        .Select(data => data.Line).Union(settings.Lines.Keys).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The line's name today; null if no line has, or had, this name.</summary>
    public static string? LineCalled(Store store, string name) =>
        store.Read(db => LineNames.Read(db).Current(UserText.AsStored(name)));

    public DraftedSettings Over(Store store)
    {
        var newest = Configurations.NewestIn(store);
        var settings = PinnedDefaults.Current.Fill(newest.Settings);
        List<DraftStep> steps = [];
        foreach (var change in Changes)
        {
            var after = PinnedDefaults.Current.Fill(WithCoveredLinesNamed(change.ApplyTo(settings)));
            steps.Add(new(change, settings, after));
            settings = after;
        }

        return new(newest, steps, settings);
    }

    /// <summary>The draft with the changes that lead from what it shows to the edited settings.</summary>
    /// <exception cref="BadInputException">Nothing differs, or the changes bring faults.</exception>
    public AssumptionDraft With(Store store, Settings shown, Settings edited, string? reason)
    {
        var why = UserText.Optional(reason, "reason");

        // A fault that the draft has already must not bar the change that mends another.
        if (Faults(store, WithCoveredLinesNamed(edited)).Except(Faults(store, shown)).ToList() is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }

        var pinned = PinnedDefaults.Current.Fill(edited);
        var made = AssumptionChange.Between(shown, edited)
            .Select(change => change with { After = change.ValueIn(pinned), Reason = why })
            .Where(change => !AssumptionChange.Same(change.Before, change.After))
            .ToList();
        return made.Count == 0
            ? throw new BadInputException("Nothing differs from what the form showed. Change a setting first.")
            : made.Aggregate(this, (draft, change) => draft.With(change));
    }

    public AssumptionDraft Without(Guid change) => this with { Changes = [.. Changes.Where(each => each.Id != change)] };

    public AssumptionDraft WithReasons(Func<AssumptionChange, string?> reasonFor) => this with
    {
        Changes = [.. Changes.Select(change => change with { Reason = UserText.Optional(reasonFor(change), "reason") })],
    };

    /// <summary>The draft with a clashing change confirmed, so that it replaces the value that its author has now seen.</summary>
    /// <exception cref="BadInputException">There is a newer version than the one that they saw.</exception>
    public AssumptionDraft Insisting(Store store, Guid change, int seenVersion) => this with
    {
        Changes = [.. AsSeen(store, seenVersion).Steps.Select(step =>
            step.Change.Id == change ? step.Change with { Before = step.Change.ValueIn(step.Before) } : step.Change)],
    };

    /// <summary>The run to preview against: the last of the date that it is meant for, or else of the latest date.</summary>
    public RunSummary? LastRun(Store store) => store.Read(db => db.AllRuns())
        .Where(run => EarlierRuns.IsClosed(run) && !run.Withdrawn)
        .MaxBy(run => (run.ValuationDate == RunDate, !run.IsPremature, run.ValuationDate, run.Id));

    /// <summary>The date that is being worked on, so that earlier ones keep their judgements; null for every date.</summary>
    public DateOnly? ProposedDate(Store store)
    {
        var earliest = Configurations.NewestIn(store).Settings.EffectiveFrom;
        if (LastRun(store) is not { IsPremature: false } run)
        {
            return earliest;
        }

        DateOnly?[] dates = [earliest, run.ValuationDate, RunDate ?? ImportedData.LatestDate(store)];
        return dates.Max();
    }

    /// <summary>Stores all the changes as one version.</summary>
    /// <param name="store">The store.</param>
    /// <param name="seenVersion">The newest version when the author last saw the draft.</param>
    /// <param name="effectiveFrom">The first valuation date to which it applies; null for every date.</param>
    /// <param name="reason">The reason for the changes that have none of their own.</param>
    /// <param name="author">Who.</param>
    /// <exception cref="BadInputException">It has faults, lacks a reason, or would undo another's work.</exception>
    public ConfigurationChange Save(Store store, int seenVersion, DateOnly? effectiveFrom, string? reason, Actor author)
    {
        var (newest, steps, settings) = AsSeen(store, seenVersion);
        if (steps.Any(step => step.Clashes))
        {
            throw new BadInputException(
                "Some settings of the draft have been changed since it was made. Keep or drop each of those changes first.");
        }

        if (ConfigurationJson.Same(newest.Settings, settings))
        {
            throw new BadInputException("Nothing differs from the assumptions in effect, so there is nothing to save.");
        }

        // A version is a whole configuration, so one dated earlier would carry the later one's judgements back to its date.
        if (newest.Settings.EffectiveFrom is { } earliest && !(effectiveFrom >= earliest))
        {
            throw new BadInputException(
                $"Version {newest.Version} of the assumptions takes effect from {earliest:O}, and this one builds on it. "
                + "Give that date or a later one.");
        }

        if (effectiveFrom?.Year is < Limits.FirstYear or > Limits.LastYear)
        {
            throw new BadInputException($"{effectiveFrom:O} cannot be a valuation date. Give one such as 2025-12-31.");
        }

        var general = Changes.All(change => change.Reason is not null)
            ? UserText.Optional(reason, "reason")
            : UserText.Required(reason, "reason");
        var reasoned = this with { Changes = [.. Changes.Select(change => Reasoned(change, change.Reason ?? general!))] };
        var proposed = reasoned.Over(store).Settings with { EffectiveFrom = effectiveFrom };
        return Configurations.Save(store, proposed, Reasons(general, settings), author, seenVersion);
    }

    /// <summary>Why the settings could not be stored.</summary>
    public static IReadOnlyList<string> Faults(Store store, Settings settings)
    {
        try
        {
            Configurations.Preview(store, settings);
            return [];
        }
        catch (BadInputException refusal)
        {
            return refusal.Faults;
        }
    }

    // A cover may name only lines that the configuration names, and an imported line need not be among them.
    private static Settings WithCoveredLinesNamed(Settings settings) => settings.Company.AdverseCovers
        .SelectMany(cover => cover.Lines)
        .Aggregate(settings, (named, line) => named.WithLine(line, named.For(line)));

    private static AssumptionChange Reasoned(AssumptionChange change, string reason) => change with
    {
        After = change.After switch
        {
            IReadOnlyList<Exclusion> exclusions =>
                exclusions.Select(each => each.Reason == ReasonToFollow ? each with { Reason = reason } : each).ToList(),
            IReadOnlyList<FactorSetting> factors =>
                factors.Select(each => each.Reason == ReasonToFollow ? each with { Reason = reason } : each).ToList(),
            var other => other,
        },
    };

    private AssumptionDraft With(AssumptionChange change)
    {
        if (Changes.FirstOrDefault(change.IsOfSameSetting) is not { } earlier)
        {
            return this with { Changes = [.. Changes, change] };
        }

        if (AssumptionChange.Same(earlier.Before, change.After))
        {
            return Without(earlier.Id);
        }

        var both = change with { Before = earlier.Before, Reason = change.Reason ?? earlier.Reason };
        return this with { Changes = [.. Changes.Select(each => each.Id == earlier.Id ? both : each)] };
    }

    private DraftedSettings AsSeen(Store store, int seenVersion)
    {
        var drafted = Over(store);
        return drafted.Newest.Version == seenVersion
            ? drafted
            : throw new BadInputException(
                $"Version {drafted.Newest.Version} of the assumptions was saved meanwhile. Look at the draft again.");
    }

    /// <summary>The general reason, and then each of the others after the settings that it was given for.</summary>
    private string Reasons(string? general, Settings settings)
    {
        string Subject(AssumptionChange change) => $"{change.Path[^1].Label} ({change.LineIn(settings) ?? change.Path[0].Label})";
        var own = Changes.Where(change => change.Reason is not null && change.Reason != general)
            .GroupBy(change => change.Reason!).ToList();
        if (general is null && own is [var only])
        {
            return only.Key;
        }

        var listed = own.Select(alike => $"{string.Join(", ", alike.Select(Subject))}: {alike.Key}");
        return string.Join('\n', listed.Prepend(general).OfType<string>());
    }
}
