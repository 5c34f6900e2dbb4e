using ReserveRisk.Claims;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

internal enum SourceState
{
    /// <summary>A new run would freeze the same data.</summary>
    Same,

    /// <summary>The source answered with other data, or with none that can be used.</summary>
    Changed,

    /// <summary>The source could not be asked, so nothing is known.</summary>
    Unreachable,
}

/// <summary>How a line's SQL source, or a folder of curves, stands today against what a run froze of it.</summary>
/// <param name="Line">The line's name; null for the curves.</param>
/// <param name="State">The verdict.</param>
/// <param name="Cause">In whole sentences, what has changed or why the source could not be read. Null if it is the same.</param>
internal sealed record SourceComparison(string? Line, SourceState State, string? Cause = null)
{
    /// <summary>A database's sums of floating-point numbers differ by less than this share between readings.</summary>
    private const decimal Rounding = 1e-12m;

    /// <summary>
    /// Reads the folders of curves again, and each line's SQL sources, with the run's own queries. That can take minutes,
    /// so call it outside any write transaction. A line that the run has not frozen is left out.
    /// </summary>
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static IReadOnlyList<SourceComparison> Of(Store store, long runId, CancellationToken cancellation) =>
        Of(store, runId, SourceLogins.ForPerson(store), cancellation);

    /// <summary>As the other overload, with the rule for a login that was refused before.</summary>
    public static IReadOnlyList<SourceComparison> Of(Store store, long runId, SourceLogins logins, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, runId);
        List<SourceComparison> comparisons = RunCurves.Compare(run) is { } curves ? [curves] : [];
        foreach (var line in store.Read(db => db.SnapshotOrigins(runId)).Select(snapshot => snapshot.Line))
        {
            var parts = store.Read(db => FrozenPart.All(db, runId, line));
            foreach (var part in parts)
            {
                var planned = PlannedLine.Of(run.Configuration, part.Name, null);
                SourceComparison OnLine(SourceComparison own) => part.Name == line || own.Cause is null
                    ? own with { Line = line }
                    : own with { Line = line, Cause = MergedData.OfPart(part.Name, own.Cause) };

                if (run.Configuration.For(part.Name).Source is { } source)
                {
                    var today = LineData.Read(store, planned, source, run.Run.ValuationDate, logins, cancellation);
                    comparisons.Add(OnLine(Compare(part, () => run.ClaimsOf(line, part.Name), today)));
                }

                if (run.Configuration.BookedSource is not null)
                {
                    var frozen = parts.Count > 1 ? part.Booked : run.Booked(line);
                    var booked = CompareBooked(run, planned, frozen, logins, cancellation);
                    comparisons.AddRange(booked is null ? [] : [OnLine(booked)]);
                }
            }
        }

        return comparisons;
    }

    /// <summary>Null unless the ledger gave the line's booked reserve to the run, or would give it to a new one.</summary>
    private static SourceComparison? CompareBooked(
        FrozenRun run, PlannedLine planned, BookedFigure? frozen, SourceLogins logins, CancellationToken cancellation)
    {
        var line = planned.Name;
        var today = LineBooking.Read(run.Store, run.Configuration, planned, run.Run.ValuationDate, logins, cancellation);
        if (frozen?.Source != BookedOrigin.Query && today.Reserve?.Source != BookedOrigin.Query)
        {
            return null;
        }

        if (today.Notices.FirstOrDefault(notice => notice.Code == LineBooking.FailedCode) is { } failure)
        {
            return new(line, SourceState.Unreachable, failure.Message);
        }

        if (frozen is not null && today.Reserve is { } same && same.Date == frozen.Date && !LineBooking.Differ(same, frozen))
        {
            return new(line, SourceState.Same);
        }

        static string InWords(BookedFigure? figure) => figure is null ? "none" : $"{figure.Amount:N2}";
        var cause = $"The booked reserve has changed. It was {InWords(frozen)} and is now {InWords(today.Reserve)}.";
        return new(line, SourceState.Changed, cause);
    }

    private static SourceComparison Compare(FrozenPart frozen, Func<ClaimsData?> loadFrozen, Outcome<ClaimsData> today)
    {
        var line = frozen.Name;
        var refusal = string.Join(' ', today.Notices.Where(notice => notice.Severity == Severity.Error).Select(n => n.Message));
        if (today.Notices.Any(notice => notice.Code is ClaimsSource.UnavailableCode or ClaimsSource.QueryCode))
        {
            return new(line, SourceState.Unreachable, refusal);
        }

        if (LineData.HashOf(today) == frozen.DataHash)
        {
            return new(line, SourceState.Same);
        }

        if (today.IsRefused)
        {
            return new(line, SourceState.Changed, $"The source no longer gives data that can be used. {refusal}");
        }

        if (loadFrozen() is not { } snapshot)
        {
            return new(line, SourceState.Changed, "The source now gives data, and gave none that could be used for the run.");
        }

        return DiffersOnlyByRounding(snapshot, today.Value)
            ? new(line, SourceState.Same)
            : new(line, SourceState.Changed, Difference(snapshot, today.Value));
    }

    private static bool DiffersOnlyByRounding(ClaimsData frozen, ClaimsData today)
    {
        static bool IsClose(decimal? was, decimal? now) => was == now || (was - now is { } gap
            && Math.Abs(gap) <= Rounding * Math.Max(1, Math.Abs(was!.Value)));

        static bool Agree(OriginClaims was, OriginClaims now) =>
            (was.Start, was.Through) == (now.Start, now.Through)
            && was.Changes.Concat(now.Changes).All(change => IsClose(was.At(change.From), now.At(change.From)));

        return (frozen.OriginMonths, frozen.StepMonths, frozen.Origins.Count)
                == (today.OriginMonths, today.StepMonths, today.Origins.Count)
            && frozen.Origins.Zip(today.Origins, Agree).All(agrees => agrees)
            && frozen.Open?.AreCaseReserves == today.Open?.AreCaseReserves
            && (frozen.Open is null || DiffersOnlyByRounding(frozen.Open.Amounts, today.Open!.Amounts));
    }

    private static string Difference(ClaimsData frozen, ClaimsData today)
    {
        static decimal Paid(ClaimsData data) => data.Origins.Sum(origin => origin.At(origin.Through) ?? 0);

        var totals = $"The source's amounts have changed. Paid to date was {Paid(frozen):N2} and is now {Paid(today):N2}.";
        var restated = Restatement.Notices(today.RestatedSince(frozen), frozen);
        return string.Join(' ', [totals, .. restated.Select(notice => notice.Message)]);
    }
}
