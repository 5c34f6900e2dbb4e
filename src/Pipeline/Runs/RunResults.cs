using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <param name="Status">Running until the run has ended.</param>
/// <param name="LinesDone">Lines that have a result.</param>
/// <param name="LineCount">Lines in all.</param>
/// <param name="Retrying">Why one of its jobs is to be tried again, or null.</param>
internal sealed record RunProgress(RunStatus Status, int LinesDone, int LineCount, string? Retrying);

/// <summary>Reads the results that a run has stored. Nothing here reads a vector.</summary>
internal static class RunResults
{
    /// <summary>Every run in one row, by valuation date and then in the order started.</summary>
    public static IReadOnlyList<RunSummary> AllRuns(Store store) => store.Read(db => db.AllRuns());

    /// <summary>The results stored so far, in ordinal order of name.</summary>
    public static IReadOnlyList<LineResult> Lines(DbConnection db, long id) =>
        [.. db.LineOutcomes(id).Select(line => Open(db, line))];

    public static LineResult? Line(DbConnection db, long id, string line) => db.FindLineOutcome(id, line) is { } found
        ? Open(db, found)
        : null;

    /// <summary>Null unless the run has closed.</summary>
    public static TotalResult? Total(DbConnection db, long id) =>
        db.FindOutcome(id)?.ResultHash is { } hash ? ResultJson.FromBytes<TotalResult>(db.ReadDocument(hash)) : null;

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static RunProgress Progress(DbConnection db, long id) =>
        new(db.FindOutcome(id)?.Status ?? RunStatus.Running, db.LinesDone(id), FrozenRun.Find(db, id).LineCount,
            db.LastFailure(id));

    /// <inheritdoc cref="Progress(DbConnection, long)"/>
    public static RunProgress Progress(Store store, long id) => store.Read(db => Progress(db, id));

    private static LineResult Open(DbConnection db, LineOutcome line) =>
        ResultJson.FromBytes<LineResult>(db.ReadDocument(line.ResultHash));
}
