using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>
/// One line's own claims in a run. A merged line's snapshot is a sum, so the run freezes each of its parts too. Later runs set
/// like against like by them, however the lines are merged by then. A line that is not merged is its own only part.
/// </summary>
/// <param name="Name">The line's name in the run.</param>
/// <param name="DataVersion">The version of its imported data; null with a SQL source.</param>
/// <param name="DataHash">Of its claims at the valuation date; null if it had none.</param>
internal sealed record FrozenPart(string Name, int? DataVersion, string? DataHash)
{
    private const string Kind = "merged-parts", ClaimsKind = "merged-claims";

    /// <summary>Of a part of a merged line: whether it was waiting for its data.</summary>
    public bool IsWaiting { get; init; }

    /// <summary>Of a part of a merged line: whether its first origin was still to come.</summary>
    public bool HasNotBegun { get; init; }

    /// <summary>Of a part of a merged line: its own booked reserve, in its own unit.</summary>
    public BookedFigure? Booked { get; init; }

    public static FrozenPart Of(PlannedLine line, Outcome<ClaimsData> data, BookedFigure? booked) =>
        new(line.Name, line.DataVersion, LineData.HashOf(data))
        {
            IsWaiting = data.Notices.Any(notice => notice.Code == QuarterEnd.WaitingCode),
            HasNotBegun = MergedData.HasNotBegun(data),
            Booked = booked,
        };

    /// <summary>The records to seal with a merged line's snapshot; none for no parts.</summary>
    public static IEnumerable<Attachment> Freeze(
        StoreWrite write, long runId, IReadOnlyList<FrozenPart> parts, IEnumerable<ClaimsData?> claims)
    {
        if (parts.Count == 0)
        {
            return [];
        }

        var byName = parts.Zip(claims).Where(part => part.Second is not null)
            .Select(part => new OwnClaims(part.First.Name, part.Second!.ToBytes())).ToList();
        var host = parts[0].Name;
        return
        [
            RunAttachments.First(write, runId, Kind, host, parts),
            RunAttachments.First(write, runId, ClaimsKind, host, byName),
        ];
    }

    /// <summary>The host first; null unless the run has frozen the line as a merged one.</summary>
    public static IReadOnlyList<FrozenPart>? OfMerged(DbConnection db, long runId, string line) =>
        RunAttachments.Find<FrozenPart[]>(db, runId, Kind, line);

    /// <summary>The host first; none if the run has not frozen the line.</summary>
    public static IReadOnlyList<FrozenPart> All(DbConnection db, long runId, string line) => OfMerged(db, runId, line)
        ?? (db.FindSnapshot(runId, line) is { } snapshot
            ? [new(line, db.FindRunLine(runId, line)?.DataVersion, snapshot.DataHash)]
            : []);

    /// <param name="db">The store.</param>
    /// <param name="runId">The run.</param>
    /// <param name="line">The run's line that it is a part of.</param>
    public ClaimsData? Load(DbConnection db, long runId, string line)
    {
        if (DataHash is null)
        {
            return null;
        }

        return RunAttachments.Find<OwnClaims[]>(db, runId, ClaimsKind, line) is { } merged
            ? ClaimsData.FromBytes(merged.Single(part => part.Name == Name).Claims)
            : StoredClaims.Load(db, DataHash);
    }

    private sealed record OwnClaims(string Name, byte[] Claims);
}
