using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

/// <summary>
/// Stores a run's sensitivities. They cost several times the run's own simulation, so they wait to be asked for.
/// </summary>
internal static class SensitivityJob
{
    public static FollowUp FollowUp { get; } = new(Sensitivity.Kind, AfterClosing: false, Perform);

    /// <summary>Has a worker store those of one line, or with none named, those of the company and of every line.</summary>
    /// <exception cref="BadInputException">There is no such run or line, or it has no SCR.</exception>
    public static void Request(Store store, long runId, string? line = null)
    {
        var (run, outcome) = store.Read(db =>
            (db.FindRunSummary(FrozenRun.Find(db, runId).Id)!, line is null ? null : db.FindLineOutcome(runId, line)));
        if (!EarlierRuns.IsClosed(run) || run.Simulations == 0)
        {
            throw new BadInputException($"Run {runId} has no SCR to vary: it has not finished, was stopped, or has no paths.");
        }

        if (line is not null && outcome?.Scr is null)
        {
            throw new BadInputException(
                $"Run {runId} has no SCR for a line named {line}. `reserverisk show {runId}` lists its lines.");
        }

        FollowUp.Request(store, runId, line ?? "");
    }

    /// <summary>Whether a request that covers the line, or the company, is yet to be finished.</summary>
    public static bool IsPending(DbConnection db, long runId, string? line = null) =>
        (db.FindJob(new(FollowUp.Kind, runId)) ?? db.FindJob(new(FollowUp.Kind, runId, line ?? ""))) is not null;

    // Each is stored as it is done, so a job that is repeated goes on where it stopped.
    private static void Perform(Store store, JobKey job, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, job.RunId);
        var company = StoredFigures.Of(run);
        IEnumerable<string?> subjects = job.Subject.Length > 0
            ? [job.Subject]
            : [null, .. company.Lines.Keys.Where(line => company.Lines[line].Result.Scr is not null)];
        foreach (var line in subjects.Where(line => store.Read(db => Sensitivity.Find(db, job.RunId, line)) is null))
        {
            var sensitivity = line is null
                ? Variations.OfCompany(run, company, cancellation)
                : Variations.OfLine(run, company.Lines[line], cancellation);
            RunAttachments.Attach(store, job.RunId, Sensitivity.Kind, line, sensitivity);
        }
    }
}
