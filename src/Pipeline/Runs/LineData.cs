using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Gets a line's claims as of a valuation date, from its SQL source or its imports: what a snapshot holds.</summary>
internal static class LineData
{
    /// <summary>The claims, or a refusal that says why there are none at this date.</summary>
    public static Outcome<ClaimsData> Read(
        Store store, PlannedLine line, SourceQuery? source, DateOnly date, CancellationToken cancellation) =>
        source is null
            ? store.Read(db => Imported(db, line, date))
            : ClaimsSource.Read(source, line.Name, date, cancellation).Then(data => Cut(data, date));

    public static Outcome<ClaimsData> Imported(DbConnection db, PlannedLine line, DateOnly date)
    {
        if (line.DataVersion is not { } number)
        {
            return Outcome.Refused<ClaimsData>(QuarterEnd.Waiting(null, date));
        }

        // Restated cells are named against the previous run, which is not always the previous import.
        var version = db.FindData(line.Name, number).OrDamaged($"version {number} of line {line.Name}");
        var notices =
            ResultJson.FromBytes<Notice[]>(db.ReadDocument(version.NoticesHash)).Where(notice => notice.Code != Restatement.Code);
        return Outcome.Of(StoredClaims.Load(db, version.DataHash), notices).Then(data => Cut(data, date));
    }

    /// <summary>
    /// Names the cells that differ from what the line's previous run knew, or with none, from its first import.
    /// </summary>
    public static IEnumerable<Notice> Restated(DbConnection db, Run run, PlannedLine line, ClaimsData data)
    {
        var previous = db.PreviousSnapshot(run, line.Name);
        var version =
            previous is not null ? db.FindRunLine(previous.RunId, line.Name)?.DataVersion : line.DataVersion is null ? null : 1;
        if (version is not null && version == line.DataVersion)
        {
            return [];
        }

        var hash = version is { } number ? db.FindData(line.Name, number)?.DataHash : previous?.DataHash;
        return hash is null ? [] : Restatement.Notices(data.RestatedSince(StoredClaims.Load(db, hash).AsOf(run.ValuationDate)));
    }

    /// <summary>The hash that a snapshot of this data would have.</summary>
    public static string? HashOf(Outcome<ClaimsData> data) => data.IsRefused ? null : Document.HashOf(data.Value.ToBytes());

    private static Outcome<ClaimsData> Cut(ClaimsData data, DateOnly date) =>
        data.Measure != Measure.Paid
            ? Outcome.Refused<ClaimsData>(
                Notice.Error("incurred-not-stored", "The source gives incurred amounts. A stored line takes paid claims only."))
        : data.HasDiagonalAt(date) ? Outcome.Of(data.AsOf(date))
        : Outcome.Refused<ClaimsData>(QuarterEnd.TriangleAt(data, date).Notices);
}
