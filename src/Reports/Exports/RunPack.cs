using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports;

/// <summary>All that is exported of a run but its vectors, read at one moment of the store.</summary>
/// <param name="Run">With every line, or the one that was asked for.</param>
/// <param name="Configuration">The version that the run used.</param>
/// <param name="History">The earlier dates' runs, and then this one.</param>
/// <param name="TrackRecord">Up to the run's date.</param>
/// <param name="Convergence">Null if it is not stored yet.</param>
/// <param name="Sensitivities">Those that have been worked out, the company's first.</param>
/// <param name="Changes">Why a new run of the date would not be this one.</param>
/// <param name="Head">The audit log's newest entry.</param>
/// <param name="ExportedAt">The time of reading.</param>
internal sealed record RunPack(
    StoredReport Run, Settings Configuration, IReadOnlyList<RunSummary> History, TrackRecord TrackRecord,
    ScrConvergence? Convergence, IReadOnlyList<Sensitivity> Sensitivities, IReadOnlyList<Notice> Changes, ChainHead Head,
    DateTimeOffset ExportedAt)
{
    // Past this, working out the judgements' effects is too much for an export to do in passing.
    private const int MostLinesRevalued = 50;

    /// <summary>The name in the run's own version, or else today's; null if neither gives one.</summary>
    public required string? CompanyName { get; init; }

    public required Register Register { get; init; }

    /// <summary>Since the run that the bridge starts from.</summary>
    public required IReadOnlyList<ClauseChange> AssumptionChanges { get; init; }

    public required Signature? Commentary { get; init; }

    public string Standing => ResultJson.Name(History[^1].Standing);

    /// <summary>The gravest first. The line is null for those of the run as a whole.</summary>
    public IEnumerable<(string? Line, Notice Notice)> Notices => (Run.Total?.Notices ?? [])
        .Concat(Run.Bridge?.Notices ?? []).Select(notice => ((string?)null, notice))
        .Concat(Run.Lines.SelectMany(line => line.Notices.Select(notice => ((string?)line.Name, notice))))
        .OrderByDescending(each => each.notice.Severity);

    public static RunPack Read(Store store, long runId, string? line) => store.Read(db =>
    {
        bool IsWanted(string? name) => line is null || name == line;
        var run = StoredReport.Read(db, runId, line is null ? null : [line]);
        var years = TrackRecord.Read(db, runId)
            .Years.Select(year => year with { Lines = [.. year.Lines.Where(each => IsWanted(each.Name))] });
        var configuration = Configurations.Read(db, FrozenRun.Find(db, runId).ConfigurationHash);
        return new RunPack(
            run with { Findings = RunFindings.OfLine(run.Findings, line) },
            configuration,
            [.. db.History().Where(each => each.ValuationDate < run.ValuationDate), db.FindRunSummary(runId)!],
            new([.. years]),
            ScrConvergence.Find(db, runId)?.Of(line),
            [.. run.Lines.Select(each => each.Name).Prepend(null).Select(name => Sensitivity.Find(db, runId, name))
                .OfType<Sensitivity>()],
            RunChanges.Since(db, runId),
            db.LogHead(),
            store.Clock.GetUtcNow())
        {
            CompanyName = configuration.Company.Name ?? Configurations.Newest(db).Settings.Company.Name,
            Register = Register.OfRun(db, runId).Of(line),
            AssumptionChanges = ChangedAssumptions.Behind(db, run, line),
            Commentary = Pipeline.Audit.Commentary.Find(db, runId),
        };
    });

    /// <summary>
    /// A signed paper must not go out without its judgements' effects. If no worker has stored them, they are worked out here
    /// and not kept, since an export writes nothing to the store.
    /// </summary>
    public RunPack WithEffectsIfSigned(Store store, CancellationToken cancellation) =>
        Register is { LacksEffects: true, Run: { Official: true, LineCount: <= MostLinesRevalued } }
            ? this with { Register = Register.With(Omission.OfEach(store, Run.Id, cancellation)) }
            : this;
}
