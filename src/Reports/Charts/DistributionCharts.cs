using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Charts;

/// <summary>Simulated distributions, from the histograms stored with a result.</summary>
internal static class DistributionCharts
{
    // With an expected gain added back, the SCR is more than this point of the distribution.
    private const string WorstLoss = "1-in-200 loss";

    /// <summary>Null if the company's CDR was not simulated.</summary>
    public static Chart? Cdr(TotalResult total)
    {
        if (total.Cdr is not { } cdr || (total.Scr ?? total.PartialScr) is not { } scr)
        {
            return null;
        }

        var loss = scr - (total.FallbackScr ?? 0) - total.GainAddedBack;
        var name = total switch
        {
            { GainAddedBack: > 0 } => WorstLoss,
            { IsComplete: false } => "Partial SCR",
            { FallbackScr: > 0 } => "Modelled SCR",
            _ => "SCR",
        };
        return Cdr(cdr, loss, name, Show.Money(total.Currency, total.Unit), Show.Scale(total));
    }

    public static Chart Cdr(LineResult line, Simulation paths) => Cdr(
        paths.Cdr, paths.Scr - paths.GainAddedBack, paths.GainAddedBack > 0 ? WorstLoss : "SCR", Money(line), Show.Scale(line));

    public static Chart Payments(LineResult line, Simulation paths) =>
        Histogram("Next year's payments", DistributionTables.Payments, paths.Payments, Money(line), Show.Scale(line));

    public static Chart NextBestEstimate(LineResult line, Simulation paths) => Histogram(
        "The best estimate a year from now", DistributionTables.NextBestEstimate, paths.BestEstimateNext, Money(line),
        Show.Scale(line));

    private static string Money(LineResult line) => Show.Money(line.Basis.Currency, line.Basis.Unit);

    private static Chart Cdr(Distribution cdr, double scr, string name, string money, double scale)
    {
        var chart = Histogram("Next year's claims development result", DistributionTables.Cdr, cdr, money, scale);
        var all = chart.Series[0];
        Series Part(string name, Colour colour, Func<double, bool> holds) => all with
        {
            Name = name,
            Colour = colour,
            Values = [.. all.Values.Select((share, bin) => holds(all.Positions![bin]) ? share : null)],
        };
        return chart with
        {
            Series =
                [Part("Worst 0.5% of years", Colour.Red, at => at <= -scr), Part("Other years", Colour.Sky, at => at > -scr)],
            Marks = [new(-scr, $"{name} {Show.Amount(scr, scale)}")],
            PositionTitle = $"Loss (−) or release (+), {money}",
            Note = "The claims development result over one year; a loss is negative. One path in 200 lies left of the line.",
        };
    }

    private static Chart Histogram(string name, string heading, Distribution values, string money, double scale)
    {
        var (start, width, counts, below, above) = values.Histogram;
        double paths = counts.Sum() + below + above;
        string Amount(double? amount) => Show.Amount(amount, scale);
        Series bars = new(name, Shape.Bars, Colour.Sky, [.. counts.Select(count => (double?)(count / paths))])
        {
            Positions = [.. counts.Select((_, bin) => start + ((bin + 0.5) * width))],
            Tips = [.. counts.Select((count, bin) =>
                $"{Amount(start + (bin * width))} to {Amount(start + ((bin + 1) * width))}: "
                + $"{Show.Percent(count / paths, 2)} of paths")],
        };
        return new(
            $"{name}: its simulated distribution, with mean {Amount(values.Mean)} and deviation {Amount(values.Sd)}", [bars])
        {
            Title = name,
            IsHistogram = true,
            IsPercent = true,
            PositionTitle = money,
            ValueTitle = "Share of paths",
            Figures = DistributionTables.Of([(heading, values)], scale),
        };
    }
}
