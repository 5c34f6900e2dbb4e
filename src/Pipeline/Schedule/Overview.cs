using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Schedule;

/// <summary>Where the valuations stand, at one moment of the store.</summary>
/// <param name="Dates">One run for each valuation date, oldest first: the official one, or else the latest.</param>
/// <param name="Premature">The runs that were left out of those, because their dates had not come.</param>
/// <param name="Lines">The lines of the dates' runs.</param>
/// <param name="AllRuns">By valuation date, and then in the order started.</param>
/// <param name="Overdue">The dates past their deadline with no complete run, oldest first.</param>
/// <param name="HasData">Whether anything has been imported or configured.</param>
internal sealed record Overview(
    IReadOnlyList<RunSummary> Dates, IReadOnlyList<RunSummary> Premature, IReadOnlyList<LineSummary> Lines,
    IReadOnlyList<RunSummary> AllRuns, IReadOnlyList<DateOnly> Overdue, bool HasData)
{
    /// <summary>What to say if the schedule's time zone is not known on this machine.</summary>
    public string? UnknownZone { get; init; }

    public static Overview Read(Store store) => store.Read(db =>
    {
        var (history, now) = (db.History(), store.Clock.GetUtcNow());
        var premature = history
            .Where(run => run.Standing == Standing.Premature || Standings.IsStillToCome(run.ValuationDate, now)).ToList();

        // With no other date, there is none whose place they could take.
        if (premature.Count == history.Count)
        {
            premature.Clear();
        }

        var leftOut = premature.Select(run => run.Id).ToHashSet();
        var lines = RunLineNames.History(db).Where(line => !leftOut.Contains(line.RunId));
        return new Overview(
            [.. history.Except(premature)], premature, [.. lines], db.AllRuns(), Scheduler.Overdue(db, now),
            db.InputCount() > 0)
        {
            UnknownZone = Configurations.Newest(db).Settings.Schedule?.UnknownZone(),
        };
    });
}
