using System.Data.Common;
using System.Text.Json.Serialization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>Who did something, when, and what they wrote.</summary>
internal sealed record Signature(Actor By, DateTimeOffset At, string? Text);

/// <summary>A stored run as <c>run</c> and <c>show</c> print it. While it runs, its lines are those that are done.</summary>
internal sealed record StoredReport : RunReport
{
    private const string NotFinished = "The run has not finished, so it has no total yet.";

    public required long Id { get; init; }

    public required DateOnly ValuationDate { get; init; }

    public required RunStatus Status { get; init; }

    /// <summary>Why it failed or was cancelled.</summary>
    public required string? Reason { get; init; }

    /// <summary>Whether it holds the newest approval for its date.</summary>
    public required bool Official { get; init; }

    /// <summary>Who withdrew it and why; null if nobody has.</summary>
    public required Signature? Withdrawn { get; init; }

    [JsonIgnore]
    public Standing Standing { get; init; }

    public required Actor StartedBy { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public required DateTimeOffset? EndedAt { get; init; }

    public required string Release { get; init; }

    /// <summary>0 for the defaults.</summary>
    public required int ConfigurationVersion { get; init; }

    /// <summary>The author of that version and their reason; null for the defaults.</summary>
    public required Signature? Configured { get; init; }

    public required RunSettings Settings { get; init; }

    public required IReadOnlyList<SnapshotOrigin> Snapshots { get; init; }

    public required IReadOnlyList<Signature> Approvals { get; init; }

    public required IReadOnlyList<Signature> Comments { get; init; }

    /// <summary>Gravest first. They are the whole run's, even when only some of its lines are read.</summary>
    public required IReadOnlyList<Finding> Findings { get; init; }

    /// <summary>Why the SCR moved; null until the run has closed and its review is stored.</summary>
    [JsonPropertyOrder(3)]
    public Bridge? Bridge { get; init; }

    /// <summary>The year that ended at this date; null if no run stands a year before.</summary>
    [JsonPropertyOrder(4)]
    public Backtest? Backtest { get; init; }

    /// <param name="db">The store.</param>
    /// <param name="id">The run.</param>
    /// <param name="onlyLines">Read just these lines' results; a page that lists their summaries needs none.</param>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static StoredReport Read(DbConnection db, long id, IReadOnlyList<string>? onlyLines = null)
    {
        var run = FrozenRun.Find(db, id);
        var summary = db.FindRunSummary(id)!;
        var configured = db.ConfigurationVersions().FirstOrDefault(version => version.Version == run.ConfigurationVersion);
        var comments = db.LogEntries(new() { RunId = id, Kind = LogKind.Comment, Limit = int.MaxValue });
        return new()
        {
            Id = id,
            ValuationDate = run.ValuationDate,
            Status = summary.Status,
            Reason = summary.Reason,
            Official = summary.Official,
            Withdrawn = db.FindWithdrawal(id) is { } gone ? new(gone.Actor, gone.At, gone.Reason) : null,
            Standing = summary.Standing,
            StartedBy = run.Actor,
            StartedAt = run.At,
            EndedAt = summary.EndedAt,
            Release = run.Release,
            ConfigurationVersion = run.ConfigurationVersion,
            Configured = configured is null ? null : new(configured.Actor, configured.At, configured.Reason),
            Settings = ResultJson.FromBytes<RunSettings>(db.ReadDocument(run.SettingsHash)),
            Snapshots = RunLineNames.Origins(db, run),
            Approvals = [.. db.Approvals(run.ValuationDate).Where(row => row.RunId == id)
                .Select(row => new Signature(row.Actor, row.At, row.Reason))],
            Comments = [.. comments.Reverse().Select(entry => new Signature(entry.Actor, entry.At, entry.Details))],
            Findings = new RunFindings(db).Of(summary),
            Bridge = Bridge.Find(db, id),
            Backtest = TrackRecord.EndingAt(db, id),
            Lines = onlyLines is null
                ? RunResults.Lines(db, id)
                : [.. onlyLines.Select(line => RunResults.Line(db, id, RunLineNames.In(db, id, line))).OfType<LineResult>()],
            Total = RunResults.Total(db, id)
                ?? new() { Notices = [Notice.Error("run-not-closed", summary.Reason ?? NotFinished)] },
        };
    }

    /// <inheritdoc cref="Read(DbConnection, long, IReadOnlyList{string})"/>
    public static StoredReport Read(Store store, long id, IReadOnlyList<string>? onlyLines = null) =>
        store.Read(db => Read(db, id, onlyLines));
}
