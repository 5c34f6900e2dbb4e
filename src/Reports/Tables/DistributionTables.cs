using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>The moments and quantiles of simulated vectors.</summary>
internal static class DistributionTables
{
    public const string Cdr = "CDR", Payments = "Payments", NextBestEstimate = "Next best estimate";

    private static readonly double[] MainLevels = [0.005, 0.05, 0.5, 0.95, 0.995];

    public static ReportTable OfCompany(TotalResult total) =>
        Of([(Cdr, total.Cdr), (Payments, total.Payments), (NextBestEstimate, total.BestEstimateNext)], Show.Scale(total));

    /// <param name="line">The line.</param>
    /// <param name="inBrief">True for the five main quantiles alone.</param>
    public static ReportTable OfLine(LineResult line, bool inBrief = false)
    {
        var (paths, words) = (line.Simulation, ReserveWords.Of(line));
        return Of(
            [(Cdr, paths?.Cdr), (words.Payments, paths?.Payments), (words.NextBestEstimate, paths?.BestEstimateNext)],
            Show.Scale(line),
            inBrief);
    }

    public static ReportTable Of(IReadOnlyList<(string Name, Distribution? Values)> vectors, double? scale, bool inBrief = false)
    {
        var statistics = vectors.All(vector => vector.Values is not null) ? Statistics(vectors[0].Values!, inBrief) : [];
        return TableBuilder.Of("Simulated distributions", statistics)
            .Label("Statistic", statistic => statistic.Name)
            .FigureForEach(vectors, vector => vector.Name, (statistic, vector) => Entry.Amount(statistic.Of(vector.Values!)))
            .Scale(_ => scale);
    }

    private static Statistic[] Statistics(Distribution example, bool inBrief) =>
    [
        new("Mean", values => values.Mean),
        new("Standard deviation", values => values.Sd),
        .. example.Quantiles.Index().Where(each => !inBrief || MainLevels.Contains(each.Item.Level)).Select(each =>
            new Statistic($"Quantile {Figures.Percent(each.Item.Level)}", values => values.Quantiles[each.Index].Value)),
    ];

    private sealed record Statistic(string Name, Func<Distribution, double> Of);
}
