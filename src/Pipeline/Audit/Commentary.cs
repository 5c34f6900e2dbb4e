using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>
/// What the signer says to the board. It is a comment in the log, told from the others by its summary, so every wording stays.
/// </summary>
internal static class Commentary
{
    /// <summary>The latest approver's newest commentary, or else the reason for their approval; null if neither.</summary>
    public static Signature? Find(DbConnection db, long runId)
    {
        if (LatestApproval(db, runId) is not { } approval)
        {
            return null;
        }

        var newest = db.LogEntries(new() { RunId = runId, Kind = LogKind.Comment, Limit = int.MaxValue })
            .FirstOrDefault(entry => entry.Summary == Summary(runId) && entry.Actor.MayBe(approval.Actor));
        if (newest is not null)
        {
            return new(newest.Actor, newest.At, newest.Details);
        }

        return approval.Reason is null ? null : new(approval.Actor, approval.At, approval.Reason);
    }

    /// <inheritdoc cref="Find(DbConnection, long)"/>
    public static Signature? Find(Store store, long runId) => store.Read(db => Find(db, runId));

    /// <exception cref="BadInputException">There is no such run or no text, or the person did not approve it.</exception>
    public static void Write(Store store, long runId, Actor actor, string? text) =>
        store.Write(write => Write(write, runId, actor, text));

    /// <inheritdoc cref="Write(Store, long, Actor, string)"/>
    public static void Write(StoreWrite write, long runId, Actor actor, string? text)
    {
        var words = UserText.Required(text, "commentary");
        if (LatestApproval(write.Db, runId)?.Actor.MayBe(actor) != true)
        {
            throw new BadInputException($"Only the person who approved run {runId} can write its commentary. Add a comment.");
        }

        write.Append(new(LogKind.Comment, actor, Summary(runId), runId, words));
    }

    private static string Summary(long runId) => $"Wrote the commentary on run {runId}.";

    private static Approval? LatestApproval(DbConnection db, long runId) =>
        db.Approvals(FrozenRun.Find(db, runId).ValuationDate).LastOrDefault(approval => approval.RunId == runId);
}
