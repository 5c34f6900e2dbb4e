using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>One development step as the calibrated method sees it.</summary>
/// <param name="Factor">f_j, the chain ladder's or the one selected.</param>
/// <param name="Movement">m_j, how far an amount usually moves in this step, up or down, as a share of itself.</param>
/// <param name="Variance">v_j, the smoothed variance parameter, before it is widened.</param>
/// <param name="FactorDoubt">r_j, the variance of the estimated factor over v_j. In Mack's model it is 1/S_j.</param>
/// <param name="UsualAmount">The mean of the amounts at which the column's link ratios start.</param>
internal sealed record CalibratedColumn(double Factor, double Movement, double Variance, double FactorDoubt, double UsualAmount);

/// <summary>What the calibrated method takes from a triangle. The symbols are those of docs/calibration.md.</summary>
/// <param name="Columns">One for each of the chain ladder's.</param>
/// <param name="Shock">The log standard deviation of the calendar-year shock, with the line's own trend.</param>
internal sealed record CalibratedFit(IReadOnlyList<CalibratedColumn> Columns, double Shock)
{
    // A late column that happened not to move may still move next year, by this share of the column before it.
    private const double LeastShareOfMovement = 0.4;

    // Each diagonal counts for this share of the one after it.
    private const double TrendMemory = 0.6;

    // Where the factors are all near 1, any deviation is many times the expected increments, and says nothing of a trend.
    private const double LargestTrend = 0.5;

    private const double EulerGamma = 0.5772156649015329;

    public static Outcome<CalibratedFit> Of(ChainLadder fit, CalibratedSettings settings)
    {
        var movements = Movements(fit);
        var dispersion = Dispersion(fit.Columns, movements);
        CalibratedColumn[] columns =
            [.. fit.Columns.Zip(movements, (column, movement) => Smooth(column, movement, dispersion, settings.Smoothing))];

        var trend = Trend(fit.Columns, columns);
        var trendCounted = Math.Min(Math.Abs(trend), LargestTrend);
        var shock = Math.Sqrt((settings.CalendarShock * settings.CalendarShock) + (trendCounted * trendCounted));

        List<Notice> notices = [];
        if (dispersion == 0)
        {
            notices.Add(Notice.Info(
                "calibrated-no-variance",
                "No column's link ratios vary, so the calibrated method has only its calendar-year shock and the tail to draw."));
        }

        if (trendCounted > settings.CalendarShock || trendCounted == LargestTrend)
        {
            notices.Add(TrendNotice(trend, shock));
        }

        return Outcome.Of(new CalibratedFit(columns, shock), notices);
    }

    // Where no amount falls this is f − 1. Unlike f − 1, it does not vanish where rises and falls cancel, as on incurred claims.
    private static double[] Movements(ChainLadder fit)
    {
        var movements = new double[fit.Columns.Count];
        double least = 0;
        foreach (var (age, column) in fit.Columns.Index())
        {
            var moved = ChainLadder.Links(fit.Triangle, fit.Mask, age).Sum(link => Math.Abs(link.End - link.Start));
            var observed = column.Ratios.Count == 0 ? 0 : moved / column.Volume;
            movements[age] = Math.Max(observed, least);
            least = LeastShareOfMovement * movements[age];
        }

        return movements;
    }

    /// <summary>φ in the over-dispersed Poisson's σ²_j = φ·m_j, averaged in logs so that no wild column sets it.</summary>
    public static double Dispersion(IReadOnlyList<Column> columns, double[] movements)
    {
        double logs = 0, allDegrees = 0;
        foreach (var (column, movement) in columns.Zip(movements))
        {
            if (column.Ratios.Count > 1 && column.SigmaSquared > 0 && movement > 0)
            {
                var degrees = column.Ratios.Count - 1;
                logs += degrees * (PortableMath.Log(column.SigmaSquared / movement) - MeanLogChiSquare(degrees));
                allDegrees += degrees;
            }
        }

        return allDegrees == 0 ? 0 : PortableMath.Exp(logs / allDegrees);
    }

    // The mean of ln(χ²/d) is ψ(d/2) − ln(d/2), where ψ(½) = −γ − ln 4, ψ(1) = −γ and ψ(x + 1) = ψ(x) + 1/x.
    private static double MeanLogChiSquare(int degrees)
    {
        var half = degrees / 2.0;
        var (x, digamma) = int.IsOddInteger(degrees) ? (0.5, -EulerGamma - PortableMath.Log(4)) : (1, -EulerGamma);
        for (; x < half; x++)
        {
            digamma += 1 / x;
        }

        return digamma - PortableMath.Log(half);
    }

    // Only the column's own part carries estimation error. The triangle's part is not divided by S, which may be tiny.
    private static CalibratedColumn Smooth(Column column, double movement, double dispersion, double smoothing)
    {
        if (column.Ratios.Count == 0)
        {
            return new CalibratedColumn(column.Factor, movement, Variance: 0, FactorDoubt: 0, UsualAmount: 1);
        }

        var degrees = column.Ratios.Count - 1;
        var credibility = degrees / (degrees + smoothing);
        var own = credibility * column.SigmaSquared;
        var variance = own + ((1 - credibility) * dispersion * movement);
        var factorDoubt = variance == 0 ? 0 : own / variance / column.Volume;
        return new CalibratedColumn(column.Factor, movement, variance, factorDoubt, column.Volume / column.Ratios.Count);
    }

    // The weighted least-squares slope of each link's deviation on its expected increment, the latest diagonals counting most.
    private static double Trend(IReadOnlyList<Column> fitted, CalibratedColumn[] columns)
    {
        var latest = fitted.SelectMany((column, age) => column.Ratios.Select(link => link.Origin + age)).Max();
        var logMemory = PortableMath.Log(TrendMemory);
        double products = 0, squares = 0;
        foreach (var (age, column) in columns.Index().Where(each => each.Item.Variance > 0))
        {
            foreach (var link in fitted[age].Ratios)
            {
                var recency = PortableMath.Exp(logMemory * (latest - link.Origin - age));
                var weight = recency * link.Start / column.Variance;
                var growth = Math.Abs(fitted[age].FittedFactor - 1);
                products += weight * growth * (link.Ratio - fitted[age].FittedFactor);
                squares += weight * growth * growth;
            }
        }

        return squares > 0 ? products / squares : 0;
    }

    private static Notice TrendNotice(double trend, double shock)
    {
        var side = trend > 0 ? "above" : "below";
        var limit = Math.Abs(trend) > LargestTrend ? Invariant($", of which {100 * LargestTrend:0}% is counted") : "";
        return Notice.Info(
            "calibrated-trend",
            Invariant($"The latest diagonals ran {side} the chain ladder by {100 * Math.Abs(trend):0}% of their expected ")
            + Invariant($"increments{limit}. That widens the calendar-year shock to {100 * shock:0}%. ")
            + "The best estimate does not follow the trend, so review the factors.");
    }
}
