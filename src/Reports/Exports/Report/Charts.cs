using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>The report's three charts, as inline SVG.</summary>
internal static class Charts
{
    private const int MostDateLabels = 7;

    public static void Waterfall(ReportPage page, Movement movement, DateOnly? from, DateOnly to)
    {
        List<(string Label, double From, double To, BridgeStep? Step)> bars = [($"{from:O}", 0, movement.Opening, null)];
        foreach (var step in movement.Steps.Where(step => step.IsShown))
        {
            bars.Add((step.Label, bars[^1].To, bars[^1].To + step.Amount, step));
        }

        bars.Add(($"{to:O}", 0, movement.Closing, null));

        // From zero, a quarter's steps would be too thin to see.
        var (least, most) = (bars.Min(bar => bar.To), bars.Max(bar => bar.To));
        var floor = Math.Max(Math.Min(0, least), least - Math.Max(most - least, 0.01 * Math.Abs(most)));
        var title = Table.In("From the previous SCR to this one", movement.Currency, movement.Unit);
        using var plot = new Plot(page, title, floor > 0 ? "The axis does not start at zero." : null, [floor, most]);
        var slot = (Plot.Right - Plot.Left) / bars.Count;
        foreach (var (index, bar) in bars.Index())
        {
            var middle = Plot.Left + ((index + 0.5) * slot);
            var kind = bar.Step switch
            {
                null => "level",
                { Amount: 0 } or { IsWithinNoise: true } => "other",
                { Amount: > 0 } => "up",
                _ => "down",
            };
            plot.Bar(middle - (0.32 * slot), 0.64 * slot, bar.From, bar.To, kind);
            if (index < bars.Count - 1)
            {
                plot.Line(middle + (0.32 * slot), plot.Y(bar.To), middle + (0.68 * slot), plot.Y(bar.To), "joint");
            }

            var figure = bar.Step is null ? Cell.Amount(bar.To) : Cell.Change(bar.Step.Amount);
            plot.Text(middle, plot.Y(Math.Max(bar.From, bar.To)) - 5, figure.Show(most), kind: "value");
            var words = bar.Label.Split(' ');
            foreach (var (row, part) in words.Chunk((words.Length + 1) / 2).Index())
            {
                plot.Text(middle, Plot.Bottom + 16 + (13 * row), string.Join(' ', part));
            }
        }
    }

    /// <summary>The last run gives the currency and the unit. A date with no full SCR in that currency leaves a gap.</summary>
    public static void History(ReportPage page, IReadOnlyList<RunSummary> runs)
    {
        var last = runs[^1];
        double?[] Series(Func<RunSummary, double?> figure) => [.. runs.Select(run =>
            (run.Currency ?? last.Currency) == last.Currency ? figure(run) * (run.Unit ?? 1) / (last.Unit ?? 1) : null)];
        var (scrs, formula) = (Series(run => run.FullScr), Series(run => run.StandardFormula));
        if (scrs.Count(scr => scr is not null) < 2)
        {
            return;
        }

        var caption = formula.Any(charge => charge is not null) ? "Bars are the SCR, and dots the standard formula." : null;
        using var plot = new Plot(
            page, Table.In("SCR by valuation date", last.Currency, last.Unit ?? 1), caption,
            [0, .. scrs.Concat(formula).OfType<double>()]);
        var (slot, every) = ((Plot.Right - 20 - Plot.Left) / runs.Count, (runs.Count + MostDateLabels - 1) / MostDateLabels);
        foreach (var (index, run) in runs.Index())
        {
            var middle = Plot.Left + ((index + 0.5) * slot);
            if (scrs[index] is { } scr)
            {
                plot.Bar(middle - (0.3 * slot), 0.6 * slot, 0, scr, run == last ? "level" : "other");
            }

            if (formula[index] is { } charge)
            {
                plot.Dot(middle, charge, "up");
            }

            if ((runs.Count - 1 - index) % every == 0)
            {
                plot.Text(middle, Plot.Bottom + 16, $"{run.ValuationDate:O}");
            }
        }
    }

    public static void Cdr(ReportPage page, string title, Distribution? cdr, double? scr, double? scale, string name = "SCR")
    {
        if (cdr?.Histogram is not { Width: > 0 } histogram || scr is null)
        {
            return;
        }

        var (low, high) = (Math.Min(histogram.Start, -scr.Value), histogram.Start + (histogram.Width * histogram.Counts.Count));
        double X(double amount) => 30 + ((amount - low) / (high - low) * 640);
        using var plot = new Plot(
            page, title,
            "The claims development result over one year; a loss is negative. One path in 200 lies left of the line.",
            [0, histogram.Counts.Max()], hasAxis: false);
        foreach (var (bin, count) in histogram.Counts.Index())
        {
            var start = histogram.Start + (bin * histogram.Width);
            plot.Bar(X(start), 0.9 * (X(start + histogram.Width) - X(start)), 0, count,
                start + (histogram.Width / 2) < -scr ? "up" : "other");
        }

        var step = Plot.Step(low, high);
        foreach (var tick in Plot.Ticks(low, high, step))
        {
            plot.Line(X(tick), Plot.Bottom, X(tick), Plot.Bottom + 5, "joint");
            plot.Text(X(tick), Plot.Bottom + 18, Plot.Label(tick, step));
        }

        plot.Line(X(-scr.Value), Plot.Top, X(-scr.Value), Plot.Bottom, "mark");
        plot.Text(X(-scr.Value) + 5, Plot.Top + 10, $"{name} {Figures.Amount(scr, scale)}", "start", "value");
    }
}
