using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>Where the valuations stand, at one moment of the store.</summary>
/// <param name="Dates">One run for each valuation date, oldest first: the official one, or else the latest.</param>
/// <param name="Lines">The lines of those runs.</param>
/// <param name="AllRuns">By valuation date, and then in the order started.</param>
/// <param name="Overdue">The dates past their deadline with no complete run, oldest first.</param>
/// <param name="HasData">Whether anything has been imported or configured.</param>
internal sealed record Overview(
    IReadOnlyList<RunSummary> Dates, IReadOnlyList<LineSummary> Lines, IReadOnlyList<RunSummary> AllRuns,
    IReadOnlyList<DateOnly> Overdue, bool HasData)
{
    public static Overview Read(Store store) => store.Read(db => new Overview(
        db.History(), RunLineNames.History(db), db.AllRuns(), Scheduler.Overdue(db, store.Clock.GetUtcNow()),
        db.InputCount() > 0));
}
