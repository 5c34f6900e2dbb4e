using MathNet.Numerics.Statistics;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>Sets the newest period's payments against what the line's history expects of them.</summary>
internal sealed class LatestPeriod
{
    public const string Code = "latest-period-unusual";
    public const string UncheckedCode = "latest-period-unchecked";

    private const int Periods = 28;
    private const int Ages = 40;
    private const int FewestPastPeriods = 3;
    private const string Remedy = "Check that the period was loaded whole, once, and in the line's unit.";

    // Halfway, in logarithms, to half a load or a double one. Where neither could show, only a gross fault is worth an alarm.
    private static readonly Tolerance OfLevel = new(Ratio: 1.4, Deviations: 2.8);
    private static readonly Tolerance OfVolatileLevel = new(Ratio: 1.4, Deviations: 4.5);

    // Large claims make high sums common and low ones rare, so a sum may lie further above its expectation than below.
    private static readonly Tolerance OfLowTotal = new(Ratio: 1.4, Deviations: 3.2);
    private static readonly Tolerance OfHighTotal = new(Ratio: 2, Deviations: 5);
    private static readonly Tolerance OfLowOrigin = new(Ratio: 1.6, Deviations: 4);
    private static readonly Tolerance OfHighOrigin = new(Ratio: 1.8, Deviations: 5);

    private readonly PaymentGrid grid;
    private readonly PaymentModel model;

    // The cells at ages that nearly always have a payment. Only these have logarithms to go by.
    private readonly PaidCell[] past;
    private readonly PaidCell[] newest;

    private LatestPeriod(PaymentGrid grid, PaidCell[] past, PaidCell[] newest)
    {
        (this.grid, this.past, this.newest) = (grid, past, newest);
        model = PaymentModel.Fit(grid, past, newest);
    }

    /// <summary>Whether the history is steady enough for half a load, or a double one, to stand out.</summary>
    private bool IsKeen => !OfLevel.Allows(Math.Log(2), LevelDeviation());

    /// <summary>At most one notice: a warning, or word that the history is too short or too volatile to judge by.</summary>
    public static IEnumerable<Notice> Check(ClaimsData data)
    {
        // Figures that were annual and are now quarterly have a history only by years.
        var grid = new PaymentGrid(data, Math.Max(3, data.StepMonths), Periods);
        var judge = Of(grid) ?? (grid.PeriodMonths < 12 ? Of(new(data, 12, Periods)) : null);
        var warning = judge?.Level() ?? judge?.Total() ?? EmptyOrigin(grid) ?? judge?.NewestOrigin();

        // A month's figures are a second look at the same payments, and noisier, so only their total is judged.
        if (warning is null && data.StepMonths == 1)
        {
            warning = Of(new(data, 1, Periods))?.Total();
        }

        if (warning is not null)
        {
            return [warning];
        }

        return judge is { IsKeen: true } ? [] :
        [
            Notice.Info(
                UncheckedCode,
                $"The history is too short or too volatile to show whether {grid.NewestPeriodName} was loaded by half, or "
                + "twice. Reconcile it to the ledger with a control total."),
        ];
    }

    private static LatestPeriod? Of(PaymentGrid grid)
    {
        // Origins without claims, and periods before the records begin, say nothing of the others.
        var origins = grid.Cells.Where(cell => cell.Paid != 0 || cell.Opening != 0).Select(cell => cell.Origin).ToHashSet();
        var earliest = grid.Cells.Where(cell => cell.Paid != 0).Select(cell => cell.Period).DefaultIfEmpty().Max();
        var cells = grid.Cells.Where(cell => cell.Age < Ages && cell.Period <= earliest && origins.Contains(cell.Origin))
            .ToList();
        PaidCell[] past =
        [
            .. cells.Where(cell => cell.Period > 0).GroupBy(cell => cell.Age)
                .Where(age => age.Count(cell => cell.Paid > 0) >= Math.Max(2, 0.7 * age.Count()))
                .SelectMany(age => age.Where(cell => cell.Paid > 0)),
        ];
        var ages = past.Select(cell => cell.Age).ToHashSet();
        PaidCell[] newest = [.. cells.Where(cell => cell.Period == 0 && ages.Contains(cell.Age))];
        var isEnough = newest.Length > 0 && past.DistinctBy(cell => cell.Period).Count() >= FewestPastPeriods;
        return isEnough ? new(grid, past, newest) : null;
    }

    /// <summary>A newest origin with no payment, where the origins before it had some by then. It needs no model.</summary>
    private static Notice? EmptyOrigin(PaymentGrid grid)
    {
        var paid = grid.Cells.Where(cell => cell.Age == grid.NewestOriginAge)
            .ToDictionary(cell => cell.Origin, cell => cell.Opening + cell.Paid);
        var earlier = paid.Where(origin => origin.Key > 0).Select(origin => origin.Value).ToList();
        var isRunOff = paid.GetValueOrDefault(1) == 0;
        var isSeldomEmpty = earlier.Count >= FewestPastPeriods && earlier.Count(amount => amount == 0) <= earlier.Count / 25;
        if (paid.GetValueOrDefault(0) != 0 || isRunOff || !isSeldomEmpty)
        {
            return null;
        }

        var message = $"The newest origin, {grid.NewestOriginName}, has no payment, where the one before it had paid "
            + $"{paid[1]:N0} at the same age. Check that its claims were loaded, unless the book has closed.";
        return Notice.Warning(Code, message) with { Cells = [grid.NewestOriginName] };
    }

    // An amount of nothing or less has no logarithm, and counts as far too little.
    private static double LogRatio(double actual, double expected) => Math.Log(Math.Max(actual / expected, 1e-9));

    private static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private static string Compared(double ratio) => ratio > 2 ? $"{ratio:N1} times" : $"{100 * ratio:0.#}% of";

    /// <summary>A fault of loading moves every origin alike, whereas a large claim moves one. So this follows the many.</summary>
    private Notice? Level()
    {
        var cells = newest.Where(cell => cell.Paid > 0)
            .Select(cell => (Gap: LogRatio(cell.Paid, model.Expected(cell)), Variance: model.OwnVariance(cell))).ToList();
        if (cells.Count == 0)
        {
            return null;
        }

        var level = cells.Select(cell => cell.Gap)
            .MinBy(centre => cells.Sum(cell => Math.Abs(cell.Gap - centre) / Math.Sqrt(cell.Variance)));
        for (var round = 0; round < 10; round++)
        {
            var weights = cells.ConvertAll(cell =>
                PaymentModel.Credence((cell.Gap - level) * (cell.Gap - level) / cell.Variance) / cell.Variance);
            level = cells.Zip(weights, (cell, weight) => cell.Gap * weight).Sum() / weights.Sum();
        }

        // Where no large claim disturbs the plain sum, it is as good a measure, and the mean of the two is better than either.
        level += Math.Clamp(LogRatio(PaidIn(0), ExpectedTotal().Amount) - level, -0.15, 0.15) / 2;
        return (IsKeen ? OfLevel : OfVolatileLevel).Allows(level, LevelDeviation()) ? null : Notice.Warning(
            Code,
            $"The payments of {grid.NewestPeriodName} come to {PaidIn(0):N0}. Across the origins they are "
            + $"{Compared(Math.Exp(level))} what the history expects, allowing for season and growth. {Remedy}");
    }

    /// <summary>It is widened for a short history, whose variances are themselves uncertain.</summary>
    private double LevelDeviation()
    {
        var information = newest.Sum(cell => 1 / model.OwnVariance(cell));
        var variance = model.ForecastVariance(newest.Select(cell => (cell, 1 / model.OwnVariance(cell) / information)));
        return Math.Sqrt(variance) * (1 + (1.2 / past.DistinctBy(cell => cell.Period).Count()));
    }

    /// <summary>The plain sum, which shows a fault on a few origins, such as a mistyped amount or a file cut short.</summary>
    private Notice? Total()
    {
        var (expected, spread) = ExpectedTotal();
        var gap = LogRatio(PaidIn(0), expected);
        var deviation = double.Hypot(spread, LevelDeviation());
        return (gap < 0 ? OfLowTotal : OfHighTotal).Allows(gap, deviation) ? null : Notice.Warning(
            Code,
            $"The payments of {grid.NewestPeriodName} come to {PaidIn(0):N0}, where the history expects about "
            + $"{expected:N0}, allowing for season and growth. {Remedy}");
    }

    /// <summary>With the spread of the logarithms of past sums about theirs.</summary>
    private (double Amount, double Spread) ExpectedTotal()
    {
        // The model gives medians, and leaves out the sparse ages, so the sums usually lie above it.
        var gaps = past.GroupBy(cell => cell.Period)
            .Select(period => LogRatio(PaidIn(period.Key), period.Sum(model.Expected))).ToList();
        var usualGap = gaps.Median();
        return (newest.Sum(model.Expected) * Math.Exp(usualGap), RootMeanSquare(gaps.Select(gap => gap - usualGap)));
    }

    private Notice? NewestOrigin()
    {
        if (Array.FindAll(newest, cell => cell is { Origin: 0, Paid: > 0 }) is not [var cell])
        {
            return null;
        }

        // The model plays storms down. Here they count in full, since the newest origin may have had one.
        var spread = RootMeanSquare(past.Where(each => each.Age == cell.Age)
            .Select(each => LogRatio(each.Paid, model.ExpectedOfNewOrigin(each))));
        var deviation = Math.Max(spread, Math.Sqrt(model.ForecastVariance([(cell, 1)])));
        var expected = model.Expected(cell);
        var gap = LogRatio(cell.Paid, expected);
        if ((gap < 0 ? OfLowOrigin : OfHighOrigin).Allows(gap, deviation))
        {
            return null;
        }

        var message = $"The newest origin, {grid.NewestOriginName}, paid {cell.Paid:N0} in {grid.NewestPeriodName}, where the "
            + $"history expects about {expected:N0}, allowing for season and growth. Check that its claims were loaded whole "
            + "and once.";
        return Notice.Warning(Code, message) with { Cells = [grid.NewestOriginName] };
    }

    private double PaidIn(int period) => grid.Cells.Where(cell => cell.Period == period).Sum(cell => cell.Paid);

    /// <summary>A gap is unusual only if it is both large enough to matter and more than chance would give.</summary>
    private sealed record Tolerance(double Ratio, double Deviations)
    {
        public bool Allows(double logRatio, double deviation) =>
            Math.Abs(logRatio) <= Math.Max(Math.Log(Ratio), Deviations * deviation);
    }
}
