using System.Globalization;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims;

/// <summary>Builds the annual triangle whose last diagonal is a valuation date, from data dated then or earlier.</summary>
internal static class QuarterEnd
{
    public const string WaitingCode = "waiting-for-data";
    public const string NoDiagonalCode = "no-diagonal-at-date";
    public const string NoOriginCode = "no-origin-year";

    /// <param name="data">The line's claims.</param>
    /// <param name="date">The valuation date, or null for the data's own last diagonal.</param>
    public static Outcome<DatedTriangle> TriangleAt(ClaimsData data, DateOnly? date)
    {
        if (date is { } day && Obstacle(data, day) is { } obstacle)
        {
            return Outcome.Refused<DatedTriangle>(obstacle);
        }

        var known = date is null ? data : data.AsOf(date.Value);
        return known.Origins.Count == 0 ? Outcome.Refused<DatedTriangle>(NoOriginYet(known)) : Build(known);
    }

    /// <summary>The triangle of the measure that is to be projected. Incurred amounts alone give their own.</summary>
    public static Outcome<DatedTriangle> TriangleAt(ClaimsData data, DateOnly? date, Measure projected) =>
        projected == Measure.Paid || data.Measure == Measure.Incurred
            ? TriangleAt(data, date)
            : TriangleAt(data, date).Then(paid => IncurredTriangle.Beside(date is { } day ? data.AsOf(day) : data, paid));

    public static Notice Waiting(DateOnly? completeThrough, DateOnly date) => Notice.Error(
        WaitingCode,
        (completeThrough is null ? "There is no data yet" : $"The data is complete through {completeThrough:yyyy-MM-dd} only")
        + $", so the line waits for its data through {date:yyyy-MM-dd}.");

    private static Notice? Obstacle(ClaimsData data, DateOnly date) =>
        !data.IsDated ? Notice.Error(NoDiagonalCode, "The origins have no dates. Give the date of the last diagonal with --date.")
        : date > data.CompleteThrough ? Waiting(data.CompleteThrough, date)
        : data.Origins.Count == 0 || Month.Of(date) < data.Origins[0].Start ? NoOriginYet(data)
        : !data.HasDiagonalAt(date) ? Notice.Error(
            WaitingCode,
            $"The data has no diagonal at {date:yyyy-MM-dd}: its valuations are {data.StepMonths} months apart, the last at "
            + $"{data.LastDiagonal}. The line waits for figures at this date.")
        : null;

    private static Notice NoOriginYet(ClaimsData data) => Notice.Error(
        NoOriginCode,
        "The data has no origin year by the valuation date."
        + (data.IsDated && data.Origins.Count > 0 ? $" It begins on {data.Origins[0].Start.FirstDay:yyyy-MM-dd}." : ""));

    private static Outcome<DatedTriangle> Build(ClaimsData data)
    {
        var (last, oldest) = (data.LastDiagonal, data.Origins[0].Start);
        var regrouped = data.OriginMonths < 12;
        if (regrouped && (last + 1 - oldest) % data.OriginMonths != 0)
        {
            return Outcome.Refused<DatedTriangle>(Notice.Error(
                NoDiagonalCode,
                $"The valuation date falls inside an origin period of {data.OriginMonths} months. Value at the end of one."));
        }

        // Shorter origins are regrouped into the years that end on the valuation date's anniversaries.
        var first = regrouped ? last + 1 - ((last - oldest + 12) / 12 * 12) : oldest;
        var hasPrior = oldest - first >= 3;
        var years = data.Origins.ToLookup(origin => (origin.Start - first) / 12);
        OriginYear[] all = [.. Enumerable.Range(0, years.Max(year => year.Key) + 1)
            .Select(index => new OriginYear(data, first + (12 * index), [.. years[index]]))];
        var origins = all[(hasPrior ? 1 : 0)..];
        if (origins.Length == 0)
        {
            return Outcome.Refused<DatedTriangle>(NoOriginYet(data));
        }

        var ages = AgesInMonths(data, origins);
        if (origins.Length > Limits.Years || ages.Length > Limits.Years || ages[0] > 12 * Limits.Years)
        {
            return Outcome.Refused<DatedTriangle>(Notice.Error("too-large", $"The limit is {Limits.Years} origins and ages."));
        }

        var rows = origins.Select(origin => ages.Where(age => origin.Start + (age - 1) <= last)
            .Select(age => ToDouble(origin.At(origin.Start + (age - 1)))).ToArray()).ToArray();
        var prior = hasPrior ? new PriorClaims(all[0].Label, ToDouble(all[0].Latest) ?? 0) : null;
        if (rows.SelectMany(row => row).Append(prior?.Paid).Any(amount => Math.Abs(amount ?? 0) > Triangle.MaxAmount))
        {
            return Outcome.Refused<DatedTriangle>(Notice.Error("too-large", "A cumulative amount is above 1e18, the limit."));
        }

        var labels = origins.Select(origin => origin.Label).ToArray();
        var triangle = Triangle.FromCells(
            rows,
            labels.Distinct().Count() == labels.Length ? labels : null,
            AgeLabels(data, ages),
            prior);
        var periods = origins.Select(origin => new DateRange(origin.Start.FirstDay, (origin.Start + 11).LastDay));
        var newestMonths = Math.Min(12, last - origins[^1].Start + 1);
        var dated = new DatedTriangle(
            triangle.WithFirstAge(ages[0]), data.CompleteThrough, data.IsDated ? [.. periods] : null, newestMonths)
        {
            PriorPaidInYear = hasPrior ? ToDouble(all[0].At(last) - all[0].At(last - 12)) : null,
        };
        return Outcome.Of(dated, Notices(data, origins, prior));
    }

    /// <summary>Every twelfth month of age up to the valuation date, without the ages at either end that no origin has.</summary>
    private static int[] AgesInMonths(ClaimsData data, OriginYear[] origins)
    {
        var (oldest, newest) = (data.LastDiagonal - origins[0].Start + 1, data.LastDiagonal - origins[^1].Start + 1);
        var ages = Enumerable.Range(0, (oldest + 11) / 12).Select(years => oldest - (12 * years)).Reverse().ToArray();
        bool IsKnown(int age) => origins.Any(origin => origin.At(origin.Start + (age - 1)) is not null);
        var from = Array.FindIndex(ages, age => age >= newest || IsKnown(age));
        return ages[from..(Math.Max(from, Array.FindLastIndex(ages, IsKnown)) + 1)];
    }

    private static IEnumerable<string> AgeLabels(ClaimsData data, int[] ages) =>
        data.OriginMonths == 12 && ages.All(data.AgeLabels.ContainsKey)
            ? ages.Select(age => data.AgeLabels[age])
            : ages.Select(age => $"{(age + 11) / 12}");

    private static IEnumerable<Notice> Notices(ClaimsData data, OriginYear[] origins, PriorClaims? prior)
    {
        if (data.OriginMonths < 12)
        {
            var end = data.IsDated ? $"{data.LastDiagonal} and its anniversaries" : "the last diagonal";
            yield return Notice.Info("origins-regrouped", $"Origins were regrouped into the 12-month periods that end on {end}.");
        }

        if (prior is not null)
        {
            yield return Notice
                .Info(
                    "part-year-origin",
                    "The oldest period began before the data, so it stays out of the fit and carries only the tail.")
                .At([prior.Origin]);
        }

        if (origins.SelectMany(origin => origin.AbsentPeriods).ToList() is { Count: > 0 } absent && data.OriginMonths < 12)
        {
            yield return Notice
                .Warning(
                    "origin-period-missing",
                    "The data lacks these origin periods, so their whole years are missing. If they had no claims, give them "
                    + "zeros.")
                .At(absent.Select(start => start.PeriodName(data.OriginMonths)));
        }

        // The last months' accidents often have no payment yet, which is no sign of run-off.
        if ((data.OriginMonths == 1 ? origins[^1].Start + 12 : data.Origins[^1].Start + data.OriginMonths) <= data.LastDiagonal)
        {
            yield return Notice.Info(
                "no-new-origins",
                $"The data has no origin after {data.Origins[^1].Label}, as for a book in run-off. Later periods carry no "
                + "reserve.");
        }
    }

    // The cast from decimal can be one bit off the nearest double; parsing is not.
    public static double? ToDouble(decimal? amount) =>
        amount is { } value ? double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    /// <summary>The origin periods that make up one row of the triangle.</summary>
    private sealed class OriginYear(ClaimsData data, Month start, OriginClaims[] periods)
    {
        public Month Start => start;

        public Month[] AbsentPeriods { get; } =
        [
            .. Enumerable
                .Range(0, 12 / data.OriginMonths)
                .Select(index => start + (index * data.OriginMonths))
                .Where(month =>
                    month > data.Origins[0].Start && month < data.Origins[^1].Start && periods.All(p => p.Start != month)),
        ];

        public string Label => data.OriginMonths == 12 && periods.Length == 1 ? periods[0].Label
            : data.IsDated ? start.PeriodName(12)
            : periods.Length > 1 ? $"{periods[0].Label}..{periods[^1].Label}"
            : periods.FirstOrDefault()?.Label ?? UndatedGapLabel();

        public decimal? Latest => periods.Sum(period => period.Changes.LastOrDefault(change => change.Amount is not null).Amount);

        public decimal? At(Month month) => AbsentPeriods.Length > 0
            ? null
            : periods.Aggregate((decimal?)0, (sum, period) => sum + period.At(month));

        private string UndatedGapLabel()
        {
            var (label, years) = (data.Origins[0].Label, (start - data.Origins[0].Start) / 12);
            return int.TryParse(label, CultureInfo.InvariantCulture, out var number) ? $"{number + years}" : $"{label}+{years}";
        }
    }
}
