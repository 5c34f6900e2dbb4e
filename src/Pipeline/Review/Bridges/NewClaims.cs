using ReserveRisk.Claims;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>What a line paid after a date, and what the claims that occurred after it are to cost.</summary>
internal sealed record NewClaims(double Paid, double Ultimate)
{
    public static NewClaims None { get; } = new(0, 0);

    /// <param name="from">The earlier date.</param>
    /// <param name="request">The line at the later date, with no data past it.</param>
    /// <param name="result">Its result. If the model refused the line, the cost of new claims is not known, and is zero.</param>
    public static NewClaims Since(DateOnly from, LineRequest request, LineResult result)
    {
        var known = Month.Of(from);
        var paid = (double)request.Data.Origins.Sum(origin => PaidBy(origin, origin.Through) - PaidBy(origin, known));
        if (result.BestEstimate is null || LineFit.Of(request) is not { } fit)
        {
            return new(paid, 0);
        }

        var ultimates = result.Reserves.ToDictionary(origin => origin.Origin, origin => origin.Ultimate);
        var cost = fit.Triangle.Origins.Select((label, origin) =>
            ultimates.GetValueOrDefault(label) * (1 - EarlierShare(request, fit, origin, known)));
        return new(paid, cost.Sum());
    }

    public NewClaims Times(double scale) => new(scale * Paid, scale * Ultimate);

    private static decimal PaidBy(OriginClaims origin, Month month) =>
        origin.Changes.LastOrDefault(change => change.From <= month && change.Amount is not null).Amount ?? 0;

    /// <summary>The share of an origin year's ultimate that had occurred by the earlier date.</summary>
    private static double EarlierShare(LineRequest request, LineFit fit, int origin, Month known)
    {
        var (data, start) = (request.Data, Month.Of(fit.Dated.OriginPeriods![origin].From));
        var monthsBefore = known - start + 1;
        if (monthsBefore <= 0)
        {
            return 0;
        }

        var lastOccurred = Month.Min(start + 11, data.Origins[^1].Start + (data.OriginMonths - 1));
        if (known >= lastOccurred)
        {
            return 1;
        }

        if (data.OriginMonths < 12)
        {
            return monthsBefore / (lastOccurred - start + 1.0) * UsualOverActual(request, fit, origin, monthsBefore);
        }

        double Occurred(int months) => request.Assumptions.NewestOriginShare.GetValueOrDefault(months, months / 12.0);
        var isNewest = origin == fit.Triangle.Origins.Count - 1;
        return Occurred(monthsBefore) / (isNewest ? fit.Assumptions.NewestOriginShare : 1);
    }

    /// <summary>
    /// The year's ultimate had its new periods paid the usual multiple of its old ones, over the ultimate that it has. So a large
    /// new quarter counts as new claims, and not as a worsening of the three before it.
    /// </summary>
    private static double UsualOverActual(LineRequest request, LineFit fit, int origin, int monthsBefore)
    {
        var age = fit.Triangle.LatestAge(origin);
        double PaidOnFirstMonths(int year)
        {
            var start = Month.Of(fit.Dated.OriginPeriods![year].From);
            var valuation = Month.Of(fit.Dated.DateOf(year, age)!.Value);
            return (double)request.Data.PartsOf(request.Assumptions.Project)
                .Where(period => period.Start >= start && period.Start < start + monthsBefore)
                .Sum(period => PaidBy(period, valuation));
        }

        var earlierYears = Enumerable.Range(0, origin).Where(year => fit.Triangle[year, age] is not null).ToList();
        var onFirstMonths = earlierYears.Sum(PaidOnFirstMonths);
        var usual = PaidOnFirstMonths(origin) * earlierYears.Sum(year => fit.Triangle[year, age]!.Value) / onFirstMonths;
        double? UltimateIn(LineFit? each) =>
            each?.Valuation.Reserves.FirstOrDefault(reserve => reserve.Origin == fit.Triangle.Origins[origin])?.Ultimate;

        var actual = UltimateIn(fit);
        return onFirstMonths > 0 && actual > 0 ? UltimateIn(fit.WithLatest(origin, usual)) / actual ?? 1 : 1;
    }
}
