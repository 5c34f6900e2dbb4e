using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>The tested lines whose percentile fell in a range, against the number that a sound model gives.</summary>
internal sealed record PercentileBand(double From, double To, int Count, double Expected);

/// <param name="Lines">In the file, each counted once for every cut.</param>
/// <param name="Valued">Those with a realised CDR.</param>
/// <param name="NoRisk">Of those, the ones in which the model saw no risk. They are not among the tested.</param>
/// <param name="All">Over every line that was tested.</param>
/// <param name="Positive">Over those whose every amount is above zero, which the chain ladder suits best.</param>
/// <param name="Percentiles">Where the realised CDRs fell.</param>
internal sealed record BacktestSummary(
    int Lines, int Valued, int NoRisk, BreachCount All, BreachCount Positive, IReadOnlyList<PercentileBand> Percentiles)
{
    private static readonly double[] Edges = [0, 0.005, 0.05, 0.25, 0.75, 0.95, 0.995, 1];

    /// <summary>Each method, over the lines that every method valued, so that the scores compare.</summary>
    public IReadOnlyList<MethodRecord> Methods { get; init; } = [];

    /// <summary>The same, over those whose every amount is above zero.</summary>
    public IReadOnlyList<MethodRecord> PositiveMethods { get; init; } = [];

    /// <summary>The same, over the companies' totals.</summary>
    public IReadOnlyList<MethodRecord> TotalMethods { get; init; } = [];

    public static BacktestSummary Of(IReadOnlyList<LineCut> cuts, IReadOnlyList<TestedYear> totals)
    {
        TestedYear[] years = [.. cuts.Select(cut => cut.Year)];
        TestedYear[] positive = [.. cuts.Where(cut => cut.IsPositive).Select(cut => cut.Year)];
        double[] percentiles = [.. years.Where(year => year.Breach is not null).Select(year => year.Percentile!.Value)];
        var bands = Edges.Zip(Edges.Skip(1), (from, to) => new PercentileBand(
            from, to, percentiles.Count(level => level >= from && (level < to || to == 1)), (to - from) * percentiles.Length));
        return new(
            years.Length,
            years.Count(year => year.Status == LineStatus.Valued),
            years.Count(year => year is { Status: LineStatus.Valued, StandardError: 0 }),
            BreachCount.Of(years),
            BreachCount.Of(positive),
            [.. bands])
        {
            Methods = Compared(years),
            PositiveMethods = Compared(positive),
            TotalMethods = Compared(totals),
        };
    }

    private static IReadOnlyList<MethodRecord> Compared(IReadOnlyList<TestedYear> years)
    {
        var methods = years.SelectMany(year => year.Methods).DistinctBy(test => test.Method).Count();
        return MethodRecord.Of(years.Where(year => year.Methods.Count == methods));
    }
}
