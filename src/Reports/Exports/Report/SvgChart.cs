using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>Renders a chart in the report, as inline SVG.</summary>
internal sealed class SvgChart
{
    private const int MostLabels = 8;

    private readonly Chart chart;
    private readonly Plot plot;
    private readonly double first, last, barWidth;

    private SvgChart(Chart chart, Plot plot)
    {
        (this.chart, this.plot) = (chart, plot);
        double[] positions = [.. chart.Series.SelectMany(Positions).Distinct().Order()];
        var slot = chart.Labels is null && positions.Length > 1 ? positions[1] - positions[0] : 1;
        first = chart.Marks.Select(mark => mark.At).Append(positions[0] - (slot / 2)).Min();
        last = chart.Marks.Select(mark => mark.At).Append(positions[^1] + (slot / 2)).Max();
        barWidth = (chart.IsHistogram ? 0.9 : 0.64) * (X(first + slot) - X(first));
    }

    /// <exception cref="NotSupportedException">The chart needs something that only the dashboard draws.</exception>
    public static void Add(ReportPage page, Chart chart)
    {
        if (chart.IsSideways || chart.LogValues || chart.Levels.Count > 0 || chart.Series.Any(each => each.Errors is not null))
        {
            throw new NotSupportedException("The report draws no sideways bars, logarithmic axes, levels or whiskers.");
        }

        var (least, most) = Range(chart);
        page.Add($"<figure><h3>{chart.Title}</h3><p class=\"legend note\">");
        foreach (var series in chart.Series.Where(each => chart.IsNamed && each.Values.Any(value => value is not null)))
        {
            page.Add($"<span class=\"{ResultJson.Name(series.Shape)} {ResultJson.Name(series.Colour)}\">{series.Name}</span>");
        }

        page.Add($"</p><svg viewBox=\"0 0 700 226\" role=\"img\" aria-label=\"{chart.Description}\">");
        new SvgChart(chart, new Plot(page, least, most, chart.IsPercent)).Draw();
        var warning = least > 0 ? " The axis does not start at zero." : "";
        page.Add($"</svg><figcaption class=\"note\">{chart.Note}{warning}</figcaption></figure>");
    }

    private static IEnumerable<double> Positions(Series series) =>
        series.Positions ?? series.Values.Select((_, at) => (double)at);

    private static (double Least, double Most) Range(Chart chart)
    {
        double[] ends = [.. chart.Series
            .SelectMany(series => series.Values.Select((value, at) => value + (series.Bases?[at] ?? 0))).OfType<double>()];
        var (least, most) = (ends.Min(), ends.Max());
        if (chart.Connectors is null)
        {
            return chart.FromZero ? (Math.Min(0, least), Math.Max(0, most)) : (least, most);
        }

        // From zero, a quarter's steps would be too thin to see on paper.
        var room = Math.Max(most - least, 0.01 * Math.Abs(most));
        return (Math.Max(Math.Min(0, least), least - room), most);
    }

    private double X(double position) => Plot.Left + ((position - first) / (last - first) * (Plot.Right - Plot.Left));

    private void Draw()
    {
        foreach (var series in chart.Series)
        {
            Draw(series);
        }

        foreach (var (at, level) in (chart.Connectors ?? []).Index())
        {
            plot.Line(X(at) + (barWidth / 2), plot.Y(level), X(at + 1) - (barWidth / 2), plot.Y(level), "joint");
        }

        foreach (var mark in chart.Marks)
        {
            plot.Line(X(mark.At), Plot.Top, X(mark.At), Plot.Bottom, "mark");
            plot.Text(X(mark.At) + 5, Plot.Top + 10, mark.Text, "start", "value");
        }

        foreach (var gap in chart.Gaps)
        {
            plot.Upright(X(gap.At), gap.Text);
        }

        DrawPositions();
    }

    private void Draw(Series series)
    {
        var colour = ResultJson.Name(series.Colour);
        double[] xs = [.. Positions(series).Select(X)];
        var captionsFit = series.Captions?.All(caption => 6 * caption.Length < barWidth / 0.64) ?? false;
        foreach (var (at, figure) in series.Values.Index())
        {
            if (figure is not { } value)
            {
                continue;
            }

            var start = series.Bases?[at] ?? 0;
            if (series.Shape == Shape.Bars)
            {
                plot.Bar(xs[at] - (barWidth / 2), barWidth, start, start + value, colour);
            }
            else
            {
                plot.Dot(xs[at], value, colour);
            }

            if (series.Shape is Shape.Line or Shape.Dashes && at > 0 && series.Values[at - 1] is { } before)
            {
                plot.Line(xs[at - 1], plot.Y(before), xs[at], plot.Y(value), $"{ResultJson.Name(series.Shape)} {colour}");
            }

            if (captionsFit)
            {
                plot.Text(xs[at], plot.Y(Math.Max(start, start + value)) - 5, series.Captions![at], kind: "value");
            }
        }
    }

    private void DrawPositions()
    {
        if (chart.Labels is { } labels)
        {
            DrawLabels(labels);
        }
        else
        {
            var step = Plot.Step(first, last);
            foreach (var tick in Plot.Ticks(first, last, step))
            {
                plot.Line(X(tick), Plot.Bottom, X(tick), Plot.Bottom + 5, "joint");
                plot.Text(X(tick), Plot.Bottom + 18, Plot.Label(tick, step));
            }
        }

        plot.Text((Plot.Left + Plot.Right) / 2, Plot.Bottom + 40, chart.PositionTitle ?? "");
    }

    // Counted back from the last, so that the latest date always has one. A waterfall names every step, in two rows.
    private void DrawLabels(IReadOnlyList<string> labels)
    {
        var isWaterfall = chart.Connectors is not null;
        var every = isWaterfall ? 1 : (labels.Count + MostLabels - 1) / MostLabels;
        foreach (var (at, label) in labels.Index().Where(each => (labels.Count - 1 - each.Index) % every == 0))
        {
            var words = label.Split(' ');
            foreach (var (row, part) in words.Chunk(isWaterfall ? (words.Length + 1) / 2 : words.Length).Index())
            {
                plot.Text(X(at), Plot.Bottom + 16 + (13 * row), string.Join(' ', part));
            }
        }
    }
}
