using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>
/// Names the retired lines that a run leaves out. Only the books can say that nothing is left to pay: a line with no payment
/// yet, or none for years, may still have a reserve.
/// </summary>
internal static class RetiredLines
{
    public const string Code = "retired-with-reserve";

    /// <summary>Asks the ledger, if there is one, so call it outside any write transaction.</summary>
    public static IEnumerable<Notice> Notices(FrozenRun run, CancellationToken cancellation)
    {
        var (store, settings, date) = (run.Store, run.Configuration, run.Run.ValuationDate);
        var imported = store.Read(db => db.LatestData());
        var logins = SourceLogins.ForRun(store, run.Run);
        foreach (var line in RunPlan.AllLines(settings, imported))
        {
            if (settings.For(line.Name).Basis.LastValuationDate is not { } last || last >= date)
            {
                continue;
            }

            var booked = LineBooking.Read(store, settings, line, date, logins, cancellation).Reserve;
            var caseReserves = CaseReservesOf(store, line, date);
            if (booked is { Amount: 0 } && !(booked.Date < last) && !(caseReserves > 0))
            {
                continue;
            }

            var evidence = Evidence(booked, caseReserves) ?? store.Read(db => LastValued(db, line.Name, date));
            yield return Notice.Warning(
                Code,
                $"{line.Name} is retired, so the SCR has nothing for it, but {evidence}. If nothing is left to pay, book a "
                + "reserve of zero at this date. Otherwise bring it back, and merge it or put it on the standard formula.") with
            { Cells = [line.Name] };
        }
    }

    private static double? CaseReservesOf(Store store, PlannedLine line, DateOnly date)
    {
        try
        {
            return store.Read(db => LineData.Imported(db, line, date)).Value is { } data ? CaseReserves.At(data, date) : null;
        }
        catch (DamagedStoreException)
        {
            // Retiring a line whose data is damaged must let the others be valued. `verify` reports the damage.
            return null;
        }
    }

    private static string? Evidence(BookedFigure? booked, double? caseReserves)
    {
        if (booked is { Amount: > 0 })
        {
            return $"its booked reserve{(booked.Date is { } day ? $" at {day:O}" : "")} is {Figures.Amount(booked.Amount)}";
        }

        return caseReserves > 0 ? $"its case reserves are {Figures.Amount(caseReserves)}" : null;
    }

    private static string LastValued(DbConnection db, string line, DateOnly date)
    {
        var dates = db.AllRuns().Where(run => run.ValuationDate <= date && !run.Withdrawn)
            .ToDictionary(run => run.Id, run => run.ValuationDate);
        var last = RunLineNames.RunsOf(db, line).Where(each => each.BestEstimate is not null && dates.ContainsKey(each.RunId))
            .MaxBy(each => (dates[each.RunId], each.RunId));
        return last is null
            ? "it was never valued, and may have a reserve"
            : $"it may have a reserve: its best estimate at {dates[last.RunId]:O} was {Figures.Amount(last.BestEstimate)}";
    }
}
