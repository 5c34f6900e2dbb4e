using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>
/// A reviewer's change to one line's judgements. It takes effect from the date of the run under review.
/// </summary>
/// <param name="RunId">The run under review, whose triangle names the links.</param>
/// <param name="Line">The line.</param>
/// <param name="BasedOn">The version of the assumptions that the reviewer saw.</param>
internal sealed record AssumptionChange(long RunId, string Line, int BasedOn)
{
    /// <summary>Links written as <c>ORIGIN:FROM-TO</c>.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The places, in the line's list, of stored exclusions to remove.</summary>
    public IReadOnlyList<int> Restore { get; init; } = [];

    /// <summary>The selections of other ages stay as they are.</summary>
    public IReadOnlyList<FactorEntry> Factors { get; init; } = [];

    /// <summary>The scaling to the booked reserve afterwards, changed or not; null for none.</summary>
    public required Scaling? Scale { get; init; }

    /// <summary>The tail afterwards, changed or not; null for none.</summary>
    public required TailSettings? Tail { get; init; }

    /// <exception cref="BadInputException">The change cannot be made.</exception>
    public AssumptionPreview Preview(Store store, CancellationToken cancellation) =>
        AssumptionPreview.Of(store, RunId, Line, Proposed(store, "proposed").For(Line).Assumptions, cancellation);

    /// <exception cref="BadInputException">The change cannot be made, or has no reason.</exception>
    public ConfigurationChange Save(Store store, string? reason, Actor author)
    {
        var why = UserText.Required(reason, "reason");
        return Configurations.Save(store, Proposed(store, why), why, author, BasedOn);
    }

    private Settings Proposed(Store store, string reason)
    {
        var run = FrozenRun.Load(store, RunId);
        var (date, (version, newest)) = (run.Run.ValuationDate, store.Read(Configurations.Newest));

        // A version is a whole configuration, so one dated earlier would undo the later one's judgements from then on.
        if (newest.EffectiveFrom > date)
        {
            throw new BadInputException(
                $"Version {version} of the assumptions takes effect from {newest.EffectiveFrom:O}, after this run's date. "
                + "Make the change from a run of that date or later, or with `reserverisk configure`.");
        }

        if (version != BasedOn)
        {
            throw new BadInputException($"Version {version} of the assumptions was saved meanwhile. Make the change again.");
        }

        var line = newest.For(Line);
        var kept = line.Assumptions.Exclusions.Where((_, place) => !Restore.Contains(place));
        var assumptions = line.Assumptions with
        {
            Tail = Tail,
            Scale = Scale,
            Exclusions = [.. kept, .. NewExclusions(run, reason)],
            SelectedFactors = FactorEntry.Apply(Factors, line.Assumptions.SelectedFactors, reason),
        };
        var proposed = newest.WithLine(Line, line with { Assumptions = assumptions });
        return proposed.ValuesLike(newest.WithLine(Line, line))
            ? throw new BadInputException(
                "Nothing differs from the assumptions in effect. Change the link ratios, a factor, the tail or the scaling.")
            : proposed with { EffectiveFrom = date };
    }

    private IEnumerable<Exclusion> NewExclusions(FrozenRun run, string reason)
    {
        if (Exclude.Count == 0)
        {
            return [];
        }

        var data = Accepted(run.Snapshot(Line));
        var dated = Accepted(QuarterEnd.TriangleAt(data, run.Run.ValuationDate));
        var links = Accepted(LabelledLinks.Find(dated, run.Request(Line, data) with { ExcludedLinks = Exclude }));
        return links.Distinct().Select(link => Exclusion.Of(dated, link, reason));
    }

    private static T Accepted<T>(Outcome<T> outcome)
        where T : class => outcome.Value ?? throw new BadInputException(
            [.. outcome.Notices.Where(notice => notice.Severity == Severity.Error).Select(notice => notice.Message)]);
}
