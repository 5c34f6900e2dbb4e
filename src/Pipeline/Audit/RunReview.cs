using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Whether someone may approve a run.</summary>
/// <param name="Obstacles">Why they may not.</param>
/// <param name="ToExplain">What they must give a reason for, if they do.</param>
internal sealed record ApprovalTerms(IReadOnlyList<string> Obstacles, IReadOnlyList<string> ToExplain);

/// <summary>Comments and sign-off.</summary>
internal static class RunReview
{
    /// <exception cref="BadInputException">There is no such run, or no text.</exception>
    public static void Comment(Store store, long runId, Actor actor, string? text) => store.Write(write => write.Append(
        new(LogKind.Comment, actor, $"Commented on run {runId}.", FrozenRun.Find(write.Db, runId).Id,
            UserText.Required(text, "comment"))));

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static ApprovalTerms Terms(Store store, long runId, Actor actor) => store.Read(db => Terms(db, runId, actor));

    /// <inheritdoc cref="Terms(Store, long, Actor)"/>
    public static ApprovalTerms Terms(DbConnection db, long runId, Actor actor)
    {
        var run = FrozenRun.Find(db, runId);
        var official = db.Approvals(run.ValuationDate) is [.., var last] ? last.RunId : (long?)null;
        string[] obstacles = [.. Obstacles(db, run, actor, official)];
        return new(obstacles, obstacles.Length > 0 ? [] : [.. ToExplain(db, run, official)]);
    }

    /// <summary>The approval by which the run is the official one for its date; null if it is not.</summary>
    public static Approval? StandingApproval(Store store, RunSummary run) =>
        run.Official ? store.Read(db => db.Approvals(run.ValuationDate)).Last(approval => approval.RunId == run.Id) : null;

    /// <summary>Makes the run the official one for its date.</summary>
    /// <exception cref="BadInputException">It may not be approved, or not by this person, or not without a reason.</exception>
    public static void Approve(Store store, long runId, Actor actor, string? reason) => store.Write(write =>
    {
        var (why, terms) = (UserText.Optional(reason, "reason"), Terms(write.Db, runId, actor));
        if (terms.Obstacles.Count > 0)
        {
            throw new BadInputException(terms.Obstacles);
        }

        if (why is null && terms.ToExplain.Count > 0)
        {
            throw new BadInputException(
                [.. terms.ToExplain, $"Run {runId} can be approved only with a reason for the record (--reason TEXT)."]);
        }

        var details = why is null ? null : string.Join('\n', [$"Reason: {why}", .. terms.ToExplain]);
        var date = FrozenRun.Find(write.Db, runId).ValuationDate;
        write.Append(
            new(LogKind.Approval, actor, $"Approved run {runId} as the official one at {date:O}.", runId, details),
            new Approval { Id = write.Db.NextApprovalId(), RunId = runId, Reason = why, At = write.Now, Actor = actor });
    });

    private static IEnumerable<string> Obstacles(DbConnection db, Run run, Actor actor, long? official)
    {
        if (official == run.Id)
        {
            yield return $"Run {run.Id} is the official one for its date already.";
        }

        if ((db.FindOutcome(run.Id)?.Status ?? RunStatus.Running) is not RunStatus.Completed and var status)
        {
            yield return $"Only a complete run can be approved, and the status of run {run.Id} is {ResultJson.Name(status)}.";
        }

        if (run.Simulations == 0 || !run.AllErrors)
        {
            yield return $"Run {run.Id} was not simulated with all errors, so it gives no full SCR. "
                + "Run the date again with them.";
        }

        if (run.Actor.MayBe(actor))
        {
            yield return $"{actor.Name} started run {run.Id}, so someone else must approve it.";
        }

        if (Authors(db, run).FirstOrDefault(version => version.Actor.MayBe(actor)) is { } written)
        {
            yield return $"{actor.Name} wrote the assumptions of run {run.Id} (version {written.Version}), "
                + "so someone else must approve it.";
        }
    }

    // A later version that changed only the schedule or the date leaves the judgements with whoever made them.
    private static IEnumerable<ConfigurationVersion> Authors(DbConnection db, Run run)
    {
        var used = Configurations.Read(db, run.ConfigurationHash);
        return db.ConfigurationVersions().Reverse()
            .Where(version => version.Version <= run.ConfigurationVersion)
            .TakeWhile(version => Configurations.Read(db, version.ConfigurationHash).ValuesLike(used));
    }

    private static IEnumerable<string> ToExplain(DbConnection db, Run run, long? official)
    {
        if (official is not null)
        {
            yield return $"It supersedes run {official}, the official one at {run.ValuationDate:O}.";
        }

        foreach (var line in RunResults.Lines(db, run.Id))
        {
            if (line.ClosedForm is { Total.Prediction: 0 })
            {
                yield return $"Line {line.Name} shows no risk at all.";
            }
            else if (line.ClosedForm is { ByOrigin: [.., { Prediction: 0 }] })
            {
                yield return $"Line {line.Name} shows no risk on its newest origin.";
            }

            if (line.Notices.Any(notice => notice.Code == "no-tail"))
            {
                yield return $"Line {line.Name} is still developing, and no tail was chosen.";
            }
        }
    }
}
