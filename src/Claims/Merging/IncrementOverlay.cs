namespace ReserveRisk.Claims.Merging;

/// <summary>
/// The cumulative amounts that result when a file's increments take the place of the stored ones in its periods.
/// </summary>
internal sealed class IncrementOverlay
{
    private readonly ClaimsData stored;
    private readonly ClaimsData import;

    /// <summary>The last month before the file's increments begin.</summary>
    private readonly Month opening;

    /// <summary>
    /// A whole triangle that leaves out the oldest origins says nothing of them; a period's payments say "none".
    /// </summary>
    private readonly bool isWholeHistory;

    private readonly Month firstCovered;

    public IncrementOverlay(ClaimsData stored, ClaimsData import)
    {
        (this.stored, this.import) = (stored, import);
        var window = import.Increments!;
        opening = window.Since - 1 ?? window.First - (window.StepIsKnown ? import.StepMonths : stored.StepMonths);
        isWholeHistory = window.Since is null && opening < import.Origins[0].Start + 12 && import.LastDiagonal - opening > 12;

        // A new extract of payments may simply have lost the oldest claim.
        firstCovered = import.Origins[0].Start - (import.OriginMonths == 1 ? 11 : 0);
        opening = isWholeHistory ? firstCovered - 1 : opening;

        // Payments need not begin in the first month of their quarter.
        if (opening > stored.LastDiagonal && window.Since is null && (opening + 1).QuarterStart <= stored.LastDiagonal + 1)
        {
            opening = stored.LastDiagonal;
        }

        if (opening > stored.LastDiagonal && !isWholeHistory)
        {
            throw new BadInputException(
                $"The stored data ends at {stored.LastDiagonal}, and the file's amounts begin after {opening}. Import the "
                + "periods between first or, if nothing was paid in them, add --since "
                + $"{(stored.LastDiagonal + 1).FirstDay:yyyy-MM-dd}.");
        }

        var endsInside = import.LastDiagonal < stored.LastDiagonal && !stored.IsValuation(import.LastDiagonal);
        if (endsInside || (!isWholeHistory && opening >= stored.Origins[0].Start && !stored.IsValuation(opening)))
        {
            throw new BadInputException(
                $"The file's amounts run from {(opening + 1).FirstDay:yyyy-MM-dd} to {import.LastDiagonal}, which splits one of "
                + $"the stored periods of {stored.StepMonths} months. Import whole periods, and state them with --since and "
                + "--date.");
        }

        if (window.Since is null)
        {
            RefuseToErase();
        }
    }

    public decimal? Amount(Month start, OriginClaims? old, OriginClaims? fresh, Month month)
    {
        if (month <= opening || (isWholeHistory && start < firstCovered))
        {
            return Stored(start, old, month);
        }

        var before = isWholeHistory || start > opening ? 0 : Stored(start, old, opening);
        var end = fresh?.Through ?? import.LastDiagonal;
        if (month > end)
        {
            return before + Added(start, fresh, end) + Stored(start, old, month) - Stored(start, old, end);
        }

        // A coarser file leaves the stored valuations within a period standing, where it agrees at both ends of it.
        if (!import.IsValuation(month))
        {
            var (previous, next) = (import.ValuationBy(month), import.ValuationBy(month + import.StepMonths));
            return Agrees(previous) && Agrees(next) ? Stored(start, old, month) : null;
        }

        return before + Added(start, fresh, month);

        bool Agrees(Month valuation) =>
            valuation < start || before + Added(start, fresh, valuation) == Stored(start, old, valuation);
    }

    private decimal? Added(Month start, OriginClaims? fresh, Month month) =>
        fresh is not null ? InFile(fresh, month)
        : !isWholeHistory || start > import.Origins[^1].Start || start < import.Origins[0].Start ? 0
        : null;

    /// <summary>Before a file's first increment its origins' amounts are missing, but it has added nothing to them.</summary>
    private decimal? InFile(OriginClaims fresh, Month month) => month <= opening ? fresh.At(month) ?? 0 : fresh.At(month);

    /// <summary>An origin newer than all the stored ones had simply had no payment yet.</summary>
    private decimal? Stored(Month start, OriginClaims? old, Month month) =>
        month < start ? 0
        : !stored.IsValuation(month) ? null
        : old is not null ? old.At(month)
        : start > stored.Origins[^1].Start || start < stored.Origins[0].Start ? 0
        : null;

    /// <summary>
    /// One late-booked payment in a quarter's file would otherwise wipe out every payment since its date, and a further batch
    /// of payments would pass for a correction. A whole history may differ in a quarter of its cells.
    /// </summary>
    private void RefuseToErase()
    {
        var news = import.Origins.ToDictionary(origin => origin.Start);
        var step = Math.Max(stored.StepMonths, import.StepMonths);
        var (held, lost) = (0, new List<string>());
        foreach (var old in stored.Origins.Where(origin => !isWholeHistory || origin.Start >= firstCovered))
        {
            var fresh = news.GetValueOrDefault(old.Start);
            var end = Month.Min(old.Through, import.LastDiagonal);
            for (var month = end; month > opening && month >= old.Start; month -= step)
            {
                var previous = Month.Max(month - step, opening);
                var (was, now) =
                    (old.At(month) - old.At(previous), fresh is null ? 0 : InFile(fresh, month) - InFile(fresh, previous));
                held += was is null or 0 ? 0 : 1;
                if (was is not (null or 0) && (import.Increments!.ArePayments ? now != was : now == 0))
                {
                    lost.Add($"{old.Label}:{month}");
                }
            }
        }

        if (lost.Count > (isWholeHistory ? held / 4 : 0))
        {
            var from = $"{(opening + 1).FirstDay:yyyy-MM-dd}";
            throw new BadInputException(
                $"The file's amounts from {from} on differ from the stored ones in {lost.Count} cells, such as {lost[0]}. "
                + $"If it holds every payment from that date, add --since {from} and it replaces them. "
                + "If it holds only some, import a file with all of them.");
        }
    }
}
