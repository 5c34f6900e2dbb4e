using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Reads the log, and checks the store against it.</summary>
internal static class AuditTrail
{
    public static ChainHead Head(Store store) => store.Read(db => db.LogHead());

    /// <summary>The entries, newest first, and the head at the same moment.</summary>
    public static (IReadOnlyList<LogEntry> Entries, ChainHead Head) Read(Store store, LogFilter filter) =>
        store.Read(db => (db.LogEntries(filter), db.LogHead()));

    /// <summary>The entries, oldest first. Those of a run that was removed from the store are still listed.</summary>
    /// <exception cref="BadInputException">The filter names a run of which there is no trace.</exception>
    public static IReadOnlyList<LogEntry> InOrder(Store store, LogFilter filter) => store.Read(db =>
    {
        var entries = db.LogEntries(filter);
        if (entries.Count == 0 && filter.RunId is { } id)
        {
            FrozenRun.Find(db, id);
        }

        return entries.Reverse().ToList();
    });

    /// <param name="store">The store.</param>
    /// <param name="notedHead">A head noted earlier, as it was typed, which must still be in the chain.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <exception cref="BadInputException">What was typed is no head.</exception>
    public static VerificationReport Verify(Store store, string? notedHead, CancellationToken cancellation)
    {
        var head = notedHead?.Trim().ToLowerInvariant();
        if (head is not null && (head.Length != ChainHead.Empty.Hash.Length || !head.All(char.IsAsciiHexDigit)))
        {
            throw new BadInputException("A head is the 64 characters that verify, approve, the audit log or a report showed.");
        }

        return Verification.Check(store, head, cancellation);
    }
}
