using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Whether someone may approve a run, and what they must give reasons for.</summary>
/// <param name="Obstacles">Why they may not.</param>
/// <param name="Supersedes">The official run that it would replace.</param>
/// <param name="ToAnswer">The findings that need a reason, gravest first.</param>
/// <param name="AcceptedBefore">By a finding's key, the reason that the last approval gave for the same judgement.</param>
internal sealed record ApprovalTerms(
    IReadOnlyList<string> Obstacles, long? Supersedes, IReadOnlyList<Finding> ToAnswer,
    IReadOnlyDictionary<string, string> AcceptedBefore);

/// <summary>Comments and sign-off.</summary>
internal static class RunReview
{
    /// <exception cref="BadInputException">There is no such run, or no text.</exception>
    public static void Comment(Store store, long runId, Actor actor, string? text) => store.Write(write => write.Append(
        new(LogKind.Comment, actor, $"Commented on run {runId}.", FrozenRun.Find(write.Db, runId).Id,
            UserText.Required(text, "comment"))));

    /// <summary>SQL sources are not asked until the run is approved.</summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static ApprovalTerms Terms(Store store, long runId, Actor actor) => store.Read(db => Terms(db, runId, actor));

    /// <summary>The approval by which the run is the official one for its date; null if it is not.</summary>
    public static Approval? StandingApproval(Store store, RunSummary run) =>
        run.Official ? store.Read(db => db.Approvals(run.ValuationDate)).Last(approval => approval.RunId == run.Id) : null;

    /// <summary>Approves the run with one reason, which answers every finding that needs one.</summary>
    public static void Approve(Store store, long runId, Actor actor, string? reason) =>
        Approve(store, runId, actor, new Reasons(reason), CancellationToken.None);

    /// <summary>Makes the run the official one for its date, and returns the findings that were answered.</summary>
    /// <exception cref="BadInputException">It may not be approved, or not by this person, or not with these reasons.</exception>
    public static IReadOnlyList<Finding> Approve(
        Store store, long runId, Actor actor, Reasons reasons, CancellationToken cancellation)
    {
        // The sources can take minutes, so they are not asked in vain, and not while other writers wait.
        Refuse(store.Read(db => Obstacles(db, FrozenRun.Find(db, runId), actor).ToList()));
        StaleFindings.KeepSources(store, runId, SourceComparison.Of(store, runId, cancellation));
        return store.Write(write =>
        {
            var terms = Terms(write.Db, runId, actor);
            Refuse(terms.Obstacles);
            var overall = UserText.Optional(reasons.Overall, "reason");
            Finding[] answered =
                [.. terms.ToAnswer.Select(finding => finding with { Reason = reasons.For(finding, terms.AcceptedBefore) })];
            Refuse([.. reasons.Unmatched(answered).Select(key => $"Run {runId} has no finding {key} that needs a reason.")]);
            Refuse(Unanswered(runId, terms, answered, overall, reasons.OnlyThoseListed));
            Record(write, FrozenRun.Find(write.Db, runId), actor, overall, terms.Supersedes, answered);
            if (UserText.Optional(reasons.Commentary, "commentary") is { } commentary)
            {
                Commentary.Write(write, runId, actor, commentary);
            }

            return answered;
        });
    }

    private static ApprovalTerms Terms(DbConnection db, long runId, Actor actor)
    {
        var run = FrozenRun.Find(db, runId);
        string[] obstacles = [.. Obstacles(db, run, actor)];
        if (obstacles.Length > 0)
        {
            return new(obstacles, null, [], new Dictionary<string, string>());
        }

        // A superseded run that is approved again is answered afresh.
        var draft = db.FindRunSummary(runId)! with { Approved = false };
        var official = db.AllRuns().FirstOrDefault(each => each.Official && each.ValuationDate == run.ValuationDate);
        var findings = new RunFindings(db);
        return new([], official?.Id, [.. findings.Of(draft).Where(each => each.NeedsReason)], findings.AcceptedBefore(draft));
    }

    private static IEnumerable<string> Obstacles(DbConnection db, Run run, Actor actor)
    {
        var summary = db.FindRunSummary(run.Id)!;
        if (summary.Official)
        {
            yield return $"Run {run.Id} is the official one for its date already.";
        }

        if (summary.Withdrawn)
        {
            yield return $"Run {run.Id} was withdrawn. Run the date again if it is wanted after all.";
        }

        if (summary.Status != RunStatus.Completed)
        {
            yield return
                $"Only a complete run can be approved, and the status of run {run.Id} is {ResultJson.Name(summary.Status)}.";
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

        if (Authorship.Obstacle(db, run, actor) is { } authorship)
        {
            yield return authorship;
        }
    }

    private static List<string> Unanswered(long runId, ApprovalTerms terms, Finding[] findings, string? overall, bool isForm)
    {
        List<string> faults = terms.Supersedes is { } official && overall is null ? [Superseding(official)] : [];
        var isAnyOffered = false;
        foreach (var finding in findings.Where(finding => finding.IsOpen))
        {
            var offered = terms.AcceptedBefore.GetValueOrDefault(finding.Key);
            faults.Add(offered is null ? $"{finding}" : $"{finding} Accepted last time: {offered}");
            isAnyOffered |= offered is not null;
        }

        if (faults.Count > 0)
        {
            var asBefore = isAnyOffered ? " --as-before gives last time's reasons again." : "";
            var how = isForm ? "." : $": --reason TEXT for all, or --answer CODE[:LINE]=TEXT for each.{asBefore}";
            faults.Add($"Run {runId} can be approved only with a reason for the record{how}");
        }

        return faults;
    }

    private static void Record(StoreWrite write, Run run, Actor actor, string? overall, long? supersedes, Finding[] answered)
    {
        var id = write.Db.NextApprovalId();
        var answers = answered.Select((finding, index) => new Answer
        {
            ApprovalId = id,
            Position = index + 1,
            RunId = run.Id,
            Code = finding.Code,
            Line = finding.Line,
            Message = StoreWrite.Storable(finding.Message),
            Reason = finding.Reason!,
        });
        List<string> details = overall is null ? [] : [$"Reason: {overall}"];
        if (supersedes is { } official)
        {
            details.Add(Superseding(official));
        }

        details.AddRange(answered.Select(finding => $"{finding} Answer: {finding.Reason}"));
        var summary = $"Approved run {run.Id} as the official one at {run.ValuationDate:O}.";
        write.Append(
            new(LogKind.Approval, actor, summary, run.Id, details.Count == 0 ? null : string.Join('\n', details)),
            [new Approval { Id = id, RunId = run.Id, Reason = overall, At = write.Now, Actor = actor }, .. answers]);
    }

    private static string Superseding(long official) => $"It supersedes run {official}, the official one for its date.";

    private static void Refuse(IReadOnlyList<string> faults)
    {
        if (faults.Count > 0)
        {
            throw new BadInputException(faults);
        }
    }
}
