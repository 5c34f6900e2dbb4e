using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Merging;

/// <summary>The data after an import.</summary>
/// <param name="Data">All of the line's data, old and new.</param>
/// <param name="IsChanged">False when the import told nothing new; <paramref name="Data"/> is then the stored data.</param>
/// <param name="Restated">The stored cells that now have another amount.</param>
/// <param name="Notices">What the user should know, the restated cells included.</param>
internal sealed record MergedClaims(
    ClaimsData Data, bool IsChanged, IReadOnlyList<RestatedCell> Restated, IReadOnlyList<Notice> Notices);

/// <summary>
/// Lays an import over a line's stored data. Cumulative amounts replace the cells that they state. Increments replace the
/// increments of the periods that they cover, and are never added to them. All else is kept.
/// </summary>
internal static class ClaimsMerge
{
    public static MergedClaims Merge(ClaimsData stored, ClaimsData import)
    {
        if (!stored.IsDated || !import.IsDated)
        {
            throw new BadInputException("The origins have no dates. Give the date of the last diagonal with --date.");
        }

        if (stored.Measure != import.Measure)
        {
            throw new BadInputException("Paid and incurred amounts cannot be joined in one line.");
        }

        if (import.Origins.Count == 0 || stored.Origins.Count == 0)
        {
            return new(import.Origins.Count == 0 ? stored : import, import.Origins.Count > 0, [], []);
        }

        var sameOrigins = stored.OriginMonths == import.OriginMonths
            && (stored.Origins[0].Start - import.Origins[0].Start) % stored.OriginMonths == 0;
        var merged = sameOrigins ? Overlay(stored, import) : Replace(stored, import);
        if (merged.LastDiagonal - merged.Origins[0].Start >= Limits.Years * 12)
        {
            throw new BadInputException($"With the stored data the line would span more than {Limits.Years} years, the limit.");
        }

        // An annual summary of the stored payments must not displace them.
        var restated = merged.RestatedSince(stored);
        var isSummary = merged.OriginMonths > stored.OriginMonths && merged.LastDiagonal == stored.LastDiagonal
            && restated.Count == 0 && merged.Origins[0].Start + merged.OriginMonths > stored.Origins[0].Start;
        if (isSummary || SameFigures(stored, merged))
        {
            return new(stored, false, [], []);
        }

        return new(merged, true, restated, [.. Restatement.Notices(restated, stored), .. Gaps(stored, import, merged)]);
    }

    private static ClaimsData Overlay(ClaimsData stored, ClaimsData import)
    {
        var step = Month.Grain(stored.StepMonths, import.StepMonths, import.LastDiagonal - stored.LastDiagonal);
        var last = Month.Max(stored.LastDiagonal, import.LastDiagonal);
        var overlay = import.Increments is null ? null : new IncrementOverlay(stored, import);
        var olds = stored.Origins.ToDictionary(origin => origin.Start);
        var news = import.Origins.ToDictionary(origin => origin.Start);

        List<OriginClaims> origins = [];
        var (first, newest) = (Month.Min(stored.Origins[0].Start, import.Origins[0].Start), news.Keys.Concat(olds.Keys).Max());
        for (var start = first; start <= newest; start += stored.OriginMonths)
        {
            var (old, fresh) = (olds.GetValueOrDefault(start), news.GetValueOrDefault(start));
            List<Balance> balances = [];
            for (var month = start + ((last - start) % step); month <= last; month += step)
            {
                balances.Add(new(month, overlay is null
                    ? Stated(import, fresh, month) ?? Stated(stored, old, month)
                    : overlay.Amount(start, old, fresh, month)));
            }

            if (balances.FindLastIndex(balance => balance.Amount is not null) is >= 0 and var known)
            {
                var label = (old ?? fresh)?.Label ?? start.PeriodName(stored.OriginMonths);
                origins.Add(OriginClaims.Of(label, start, balances[known].From, balances));
            }
        }

        // Names such as 1 to 9 move on with each year's file, and then only the dates can tell origins apart.
        var namesClash = origins.DistinctBy(origin => origin.Label).Count() < origins.Count;
        var ages = stored.AgeLabels.UnionBy(import.AgeLabels, age => age.Key).ToDictionary();
        return new()
        {
            Measure = stored.Measure,
            OriginMonths = stored.OriginMonths,
            StepMonths = step,
            LastDiagonal = last,
            Origins = namesClash ? [.. origins.Select(o => o with { Label = o.Start.PeriodName(stored.OriginMonths) })] : origins,
            AgeLabels = ages.Values.Distinct().Count() == ages.Count ? ages : import.AgeLabels,
        };
    }

    /// <summary>Origins of another length cannot be matched cell by cell, so the import must be able to stand alone.</summary>
    private static ClaimsData Replace(ClaimsData stored, ClaimsData import)
    {
        var (oldest, start) = (import.Origins[0], stored.Origins[0].Start);
        var firstAmount = import.Increments?.First ?? oldest.Changes.FirstOrDefault(change => change.Amount is not null).From;
        var isWhole = oldest.Start < start + stored.OriginMonths + 2 && firstAmount < start + 24
            && import.LastDiagonal >= stored.LastDiagonal;
        return isWhole ? import : throw new BadInputException(
            $"The stored origins are periods such as {start.PeriodName(stored.OriginMonths)}, and the file's such as "
            + $"{oldest.Start.PeriodName(import.OriginMonths)}. Import figures for the same periods, or a whole history "
            + $"from {start.FirstDay:yyyy-MM-dd} through {stored.LastDiagonal} or later to replace the stored one.");
    }

    private static decimal? Stated(ClaimsData data, OriginClaims? origin, Month month) =>
        data.IsValuation(month) ? origin?.At(month) : null;

    private static bool SameFigures(ClaimsData a, ClaimsData b) =>
        (a.OriginMonths, a.StepMonths, a.LastDiagonal, a.Origins.Count)
            == (b.OriginMonths, b.StepMonths, b.LastDiagonal, b.Origins.Count)
        && a.Origins.Zip(b.Origins)
            .All(pair =>
                pair.First.Start == pair.Second.Start
                && pair.First.Through == pair.Second.Through
                && pair.First.Changes.SequenceEqual(pair.Second.Changes));

    private static IEnumerable<Notice> Gaps(ClaimsData stored, ClaimsData import, ClaimsData merged)
    {
        if (ReferenceEquals(import, merged))
        {
            yield return Notice.Warning(
                "data-replaced",
                "The file's origin periods differ from the stored ones, so it replaces them.");
            yield break;
        }

        var step = Math.Max(stored.StepMonths, import.StepMonths);
        var skipped = Enumerable.Range(1, (merged.LastDiagonal - stored.LastDiagonal) / step)
            .Select(count => stored.LastDiagonal + (count * step)).Where(month => !merged.HasDiagonalAt(month)).ToList();
        if (skipped.Count > 0)
        {
            yield return Notice
                .Warning("diagonal-skipped", "Neither the stored data nor the file has these diagonals; import them too.")
                .At(skipped.Select(month => month.ToString()));
        }

        var lastAge = merged.Origins.Max(origin => origin.Through - origin.Start);
        var behind = merged.Origins.Where(o => o.Through < merged.LastDiagonal && o.Through - o.Start < lastAge).ToList();
        if (behind.Count > 0)
        {
            yield return Notice.Warning(
                    "origins-behind", $"These origins keep their stored figures, and have no amount at {merged.LastDiagonal}.")
                .At(behind.Select(origin => origin.Label));
        }
    }
}
