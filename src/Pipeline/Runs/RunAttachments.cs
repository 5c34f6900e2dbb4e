using System.Data.Common;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>
/// Documents that a run froze, or that were worked out after it closed, each of a kind and for one line or the whole run.
/// </summary>
internal static class RunAttachments
{
    /// <summary>
    /// Stores the content as JSON. The same content again changes nothing; other content becomes the next version.
    /// </summary>
    public static void Attach<T>(Store store, long runId, string kind, string? line, T content)
    {
        var json = ResultJson.ToBytes(content);
        store.Write(write =>
        {
            var newest = write.Db.FindAttachment(runId, kind, line ?? "");
            if (newest?.DocumentHash != Document.HashOf(json))
            {
                var subject = line is null ? $"run {runId}" : $"line {line} of run {runId}";
                var row = Row(write, runId, kind, line, json, version: (newest?.Version ?? 0) + 1);
                write.Append(new(LogKind.Attachment, Actor.Worker, $"Attached {kind} to {subject}.", runId), row);
            }
        });
    }

    /// <summary>The first version of an input that a run freezes, for the caller to seal with its own entry.</summary>
    public static Attachment First<T>(StoreWrite write, long runId, string kind, string? line, T content) =>
        Row(write, runId, kind, line, ResultJson.ToBytes(content), version: 1);

    /// <summary>The newest version, or null if there is none yet.</summary>
    public static T? Find<T>(DbConnection db, long runId, string kind, string? line = null)
        where T : class =>
        db.FindAttachment(runId, kind, line ?? "") is { } found
            ? ResultJson.FromBytes<T>(db.ReadDocument(found.DocumentHash))
            : null;

    private static Attachment Row(StoreWrite write, long runId, string kind, string? line, byte[] json, int version) => new()
    {
        RunId = runId,
        Kind = kind,
        Line = line ?? "",
        Version = version,
        At = write.Now,
        DocumentHash = write.Keep(json),
    };
}
