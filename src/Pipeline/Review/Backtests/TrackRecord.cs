using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Pipeline.Review.Backtests;

/// <summary>Whether the model has held: every stored back-test, one a valuation date. Nothing here reads a vector.</summary>
/// <param name="Years">Oldest first. A renamed line has the last of its names in all of them.</param>
internal sealed record TrackRecord(IReadOnlyList<Backtest> Years)
{
    public BreachCount Total => BreachCount.Of(Years.Select(year => year.Total));

    /// <summary>Over every line and date.</summary>
    public BreachCount AllLines => BreachCount.Of(Years.SelectMany(year => year.Lines));

    public IReadOnlyDictionary<string, BreachCount> ByLine => new SortedDictionary<string, BreachCount>(
        Years.SelectMany(year => year.Lines).GroupBy(line => line.Name!).ToDictionary(line => line.Key, BreachCount.Of),
        StringComparer.Ordinal);

    /// <summary>How each method fared, over every line and date.</summary>
    public IReadOnlyList<MethodRecord> Methods => MethodRecord.Of(Years.SelectMany(year => year.Lines));

    /// <summary>How each method fared for the company.</summary>
    public IReadOnlyList<MethodRecord> TotalMethods => MethodRecord.Of(Years.Select(year => year.Total));

    public IReadOnlyList<Notice> Notices => Years.Zip(Years.Skip(1)).Any(pair => pair.Second.FromDate < pair.First.ToDate)
        ? [Notice.Info(
            "windows-overlap",
            "The years tested overlap, so they are not independent: one bad quarter can show as up to four breaches.")]
        : [];

    /// <param name="db">The store.</param>
    /// <param name="asAtRun">Leaves out later dates, and lets this run stand for its own; null for the whole history.</param>
    public static TrackRecord Read(DbConnection db, long? asAtRun = null)
    {
        var runs = db.AllRuns();
        var last = runs.FirstOrDefault(run => run.Id == asAtRun);
        var standing = EarlierRuns.OneADate(runs, before: last?.ValuationDate).Append(last);
        var years = standing.OfType<RunSummary>().Select(run => EndingAt(db, run.Id)).OfType<Backtest>().ToList();
        var lastNames = LineNames.Read(db).LastAmong(years.SelectMany(year => year.Lines).Select(line => line.Name!));
        return new([.. years.Select(year =>
            year with { Lines = [.. year.Lines.Select(line => line with { Name = lastNames[line.Name!] })] })]);
    }

    /// <summary>The record's name for a line that is given by any of its names.</summary>
    public string NameOf(Store store, string line) => store.Read(LineNames.Read).Among([.. ByLine.Keys], line) ?? line;

    /// <inheritdoc cref="Read(DbConnection, long?)"/>
    public static TrackRecord Read(Store store, long? asAtRun = null) => store.Read(db => Read(db, asAtRun));

    /// <summary>The year that ended at this run's date; null if no run stands a year before it.</summary>
    public static Backtest? EndingAt(DbConnection db, long runId) =>
        RunAttachments.Find<Backtest>(db, runId, Backtest.Kind) is { } year && db.FindWithdrawal(year.FromRun) is null
            ? year
            : null;
}
