using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>What the configuration, the imports and the ledger say of a line's booked reserve. A run freezes it.</summary>
/// <param name="Reserve">The newest by the valuation date; null if there is none, or if they disagree.</param>
/// <param name="Imported">What the imports alone gave for that very date.</param>
/// <param name="Notices">What went wrong.</param>
internal sealed record LineBooking(BookedFigure? Reserve, double? Imported, IReadOnlyList<Notice> Notices)
{
    public const string FailedCode = "booked-source-failed";

    private const string Kind = "booked";

    // Half a cent, or the rounding of a database's sum.
    private const double Cent = 0.005, Rounding = 1e-12;

    /// <summary>Asks the ledger, if there is one, so call it outside any write transaction.</summary>
    public static LineBooking Read(
        Store store, Settings settings, PlannedLine line, DateOnly date, SourceLogins logins, CancellationToken cancellation)
    {
        var imported = store.Read(BookedImport.Stored).Where(each => each.Key.Line == line.OriginalName)
            .Select(each => new BookedFigure(each.Value, each.Key.Date, BookedOrigin.File)).ToList();
        var ledger = settings.BookedSource?.Read(line.OriginalName, date, logins, cancellation);
        var queried = (ledger?.Value ?? []).Select(row => new BookedFigure(row.Amount, row.Date, BookedOrigin.Query));
        List<BookedFigure> figures = [.. queried, .. imported];
        figures.AddRange(Configured(settings, line.Name, date) is { } configured ? [configured] : []);

        List<Notice> notices = [];
        if (ledger is { IsRefused: true })
        {
            notices.Add(Notice.Warning(FailedCode, $"The booked reserve could not be read. {ledger.Notices[0].Message}"));
        }

        var newest = Dated.InForce(figures, date);
        if (newest is not null && figures.Find(other => other.Date == newest.Date && Differ(other, newest)) is { } rival)
        {
            notices.Add(Notice.Warning(
                Reconciliation.ConflictCode,
                $"The booked reserve at {newest.Date:O} is {Describe(newest)}, but {Describe(rival)}. Correct one of them."));
            newest = null;
        }

        return new(newest, imported.Find(figure => figure.Date == date)?.Amount, notices);
    }

    /// <summary>What a run froze. With nothing to go by but its configuration, it froze nothing.</summary>
    public static LineBooking Frozen(DbConnection db, Run run, Settings configuration, string line, string recordedAs) =>
        RunAttachments.Find<LineBooking>(db, run.Id, Kind, recordedAs)
        ?? new(Configured(configuration, line, run.ValuationDate), Imported: null, []);

    /// <summary>The lines of a run for whose date another booked reserve has been imported since they were frozen.</summary>
    public static IEnumerable<(string Line, double Amount)> ImportedSince(DbConnection db, long runId)
    {
        var imported = BookedImport.Stored(db);
        if (imported.Count == 0)
        {
            yield break;
        }

        var run = FrozenRun.Find(db, runId);
        var configuration = Configurations.Read(db, run.ConfigurationHash);
        foreach (var line in db.RunLines(runId).Select(line => line.Line))
        {
            if (imported.TryGetValue((configuration.OriginalName(line), run.ValuationDate), out var amount)
                && Frozen(db, run, configuration, line, line) is var frozen
                && amount != (frozen.Imported ?? frozen.Reserve?.Amount))
            {
                yield return (line, amount);
            }
        }
    }

    public static bool Differ(BookedFigure first, BookedFigure second) =>
        Math.Abs(first.Amount - second.Amount) > Math.Max(Cent, Rounding * first.Amount);

    /// <summary>The record to seal with the line's snapshot; none if the run's configuration says it all.</summary>
    public IEnumerable<Attachment> Freeze(StoreWrite write, long runId, string line)
    {
        if (Notices.Count == 0 && Reserve is null or { Source: BookedOrigin.Configuration })
        {
            return [];
        }

        return [RunAttachments.First(write, runId, Kind, line, this)];
    }

    private static BookedFigure? Configured(Settings settings, string line, DateOnly date) =>
        BookedFigure.Configured(settings.Company.Lines.GetValueOrDefault(line), date);

    private static string Describe(BookedFigure figure) => $"{figure.Amount:#,0.##} by the {ResultJson.Name(figure.Source)}";
}
