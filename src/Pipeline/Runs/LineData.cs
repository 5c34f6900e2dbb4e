using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Gets a line's claims as of a valuation date, from its SQL source or its imports: what a snapshot holds.</summary>
internal static class LineData
{
    /// <summary>The claims, or a refusal that says why there are none at this date.</summary>
    public static Outcome<ClaimsData> Read(
        Store store, PlannedLine line, SourceQuery? source, DateOnly date, SourceLogins logins, CancellationToken cancellation) =>
        source is null
            ? store.Read(db => Imported(db, line, date))
            : ClaimsSource.Read(source, line.OriginalName, date, logins, cancellation).Then(data => Cut(data, date));

    public static Outcome<ClaimsData> Imported(DbConnection db, PlannedLine line, DateOnly date) =>
        WholeImport(db, line, date).Then(data => Cut(data, date));

    /// <summary>The line's version of the imported data, not yet cut off at the date.</summary>
    public static Outcome<ClaimsData> WholeImport(DbConnection db, PlannedLine line, DateOnly date)
    {
        if (line.DataVersion is not { } number)
        {
            return Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(null, date));
        }

        var notices = ImportedData.Notices(db, line.OriginalName, number).Where(notice => !DataChecks.IsRepeatedByRun(notice));
        var stored = StoredClaims.Load(db, ImportedData.Version(db, line.OriginalName, number).DataHash);
        return Outcome.Of(stored, notices);
    }

    /// <summary>
    /// Names the cells that differ from what the line's previous run knew, or with none, from its first import. A large
    /// change since the last approved run is named until a run with it is approved, so that running again does not hide it.
    /// </summary>
    public static IEnumerable<Notice> Restated(DbConnection db, Run run, PlannedLine line, ClaimsData data)
    {
        List<Notice> Since(Earlier? seen)
        {
            var first = line.DataVersion is null ? (int?)null : 1;
            var version = seen is null ? first : seen.Part.DataVersion;
            if (version is not null && version == line.DataVersion)
            {
                return [];
            }

            var hash = version is { } number ? db.FindData(line.OriginalName, number)?.DataHash : null;
            var claims = hash is null
                ? seen?.Part.Load(db, seen.Snapshot.RunId, seen.Snapshot.Line)
                : StoredClaims.Load(db, hash);
            if (claims is null)
            {
                return [];
            }

            var earlier = claims.AsOf(run.ValuationDate);
            return [.. Restatement.Notices(data.RestatedSince(earlier), earlier)];
        }

        static bool IsLarge(List<Notice> notices) => notices.Exists(notice => notice.Severity == Severity.Warning);

        // Each of a renamed line's names has a newest snapshot, and so has each line that it may have been merged into.
        var names = line.Name == line.OriginalName ? [line.Name] : LineNames.Read(db).All(line.OriginalName);
        var holders = names.Union(LineNames.Hosts(db)).ToList();
        Earlier? Newest(Func<Run, string, Snapshot?> find) => holders.Select(name => find(run, name)).OfType<Snapshot>()
            .SelectMany(snapshot => FrozenPart.All(db, snapshot.RunId, snapshot.Line).Select(part => new Earlier(snapshot, part)))
            .Where(seen => names.Contains(seen.Part.Name) && seen.Part.DataHash is not null)
            .MaxBy(seen => (db.FindRun(seen.Snapshot.RunId)!.ValuationDate, seen.Snapshot.RunId));

        var (previous, approved) = (Newest(db.PreviousSnapshot), Newest(db.ApprovedSnapshot));
        var sincePrevious = Since(previous);
        var sinceApproved = approved is null || approved == previous ? [] : Since(approved);
        return IsLarge(sinceApproved) && !IsLarge(sincePrevious) ? sinceApproved : sincePrevious;
    }

    /// <summary>The hash that a snapshot of this data would have.</summary>
    public static string? HashOf(Outcome<ClaimsData> data) => data.IsRefused ? null : Document.HashOf(data.Value.ToBytes());

    public static Outcome<ClaimsData> Cut(ClaimsData data, DateOnly date) =>
        data.Measure != Measure.Paid
            ? Outcome.Refused<ClaimsData>(
                Notice.Error("incurred-not-stored", "The source gives incurred amounts. A stored line takes paid claims only."))
        : data.HasDiagonalAt(date) ? Outcome.Of(data.AsOf(date))
        : Outcome.Refused<ClaimsData>(QuarterEnd.TriangleAt(data, date).Notices);

    private sealed record Earlier(Snapshot Snapshot, FrozenPart Part);
}
