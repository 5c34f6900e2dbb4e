using System.Data.Common;
using ReserveRisk.Claims.Summing;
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

    /// <summary>Of a merged line, from those of its parts, the host's first.</summary>
    public static LineBooking Together(Settings settings, IReadOnlyList<(string Name, LineBooking Own)> parts, DateOnly date)
    {
        if (parts is [var only])
        {
            return only.Own;
        }

        List<Notice> notices = [.. parts[0].Own.Notices];
        notices.AddRange(
            parts.Skip(1).SelectMany(part => part.Own.Notices.Select(notice => MergedData.OfPart(part.Name, notice))));
        var unbooked = parts.Where(part => part.Own.Reserve is null).Select(part => part.Name).ToList();
        if (unbooked.Count > 0 && unbooked.Count < parts.Count)
        {
            notices.Add(ClaimsSum.Differs(
                $"The merged line has no booked reserve, since {string.Join(", ", unbooked)} has none. "
                + "Give it, even if it is zero."));
        }

        var reserve = Sum(settings, [.. parts.Select(part => (part.Name, part.Own.Reserve))], date);
        return new(reserve, ImportedSum(settings, [.. parts.Select(part => (part.Name, part.Own.Imported))]), notices);
    }

    /// <summary>In the unit of the first, and as old as the oldest. Null unless every part has one.</summary>
    public static BookedFigure? Sum(Settings settings, IReadOnlyList<(string Name, BookedFigure? Own)> parts, DateOnly date)
    {
        if (parts.Any(part => part.Own is null))
        {
            return null;
        }

        var amount = parts.Sum(part => part.Own!.Amount * (double)MergedData.Factor(settings, part.Name, parts[0].Name));
        var oldest = parts.Min(part => part.Own!.Date);
        var isUndated = oldest == date && parts.Any(part => part.Own!.Date is null);
        return new(amount, isUndated ? null : oldest, parts.Max(part => part.Own!.Source));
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
        double? ImportedFor(PlannedLine part) =>
            imported.TryGetValue((part.OriginalName, run.ValuationDate), out var amount) ? amount : null;

        foreach (var line in db.RunLines(runId).Select(line => PlannedLine.Pinned(db, configuration, line)))
        {
            if (ImportedSum(configuration, [.. line.Parts().Select(part => (part.Name, ImportedFor(part)))]) is { } amount
                && Frozen(db, run, configuration, line.Name, line.Name) is var frozen
                && amount != (frozen.Imported ?? frozen.Reserve?.Amount))
            {
                yield return (line.Name, amount);
            }
        }
    }

    public static bool Differ(BookedFigure first, BookedFigure second) =>
        Math.Abs(first.Amount - second.Amount) > Math.Max(Cent, Rounding * first.Amount);

    /// <summary>The record to seal with the line's snapshot; none if the run's configuration says it all.</summary>
    public IEnumerable<Attachment> Freeze(StoreWrite write, long runId, PlannedLine line)
    {
        if (line.Merged.Count == 0 && Notices.Count == 0 && Reserve is null or { Source: BookedOrigin.Configuration })
        {
            return [];
        }

        return [RunAttachments.First(write, runId, Kind, line.Name, this)];
    }

    private static double? ImportedSum(Settings settings, IReadOnlyList<(string Name, double? Amount)> parts) =>
        parts.All(part => part.Amount is null)
            ? null
            : parts.Sum(part => part.Amount * (double)MergedData.Factor(settings, part.Name, parts[0].Name));

    private static BookedFigure? Configured(Settings settings, string line, DateOnly date) =>
        BookedFigure.Configured(settings.Company.Lines.GetValueOrDefault(line), date);

    private static string Describe(BookedFigure figure) => $"{figure.Amount:#,0.##} by the {ResultJson.Name(figure.Source)}";
}
