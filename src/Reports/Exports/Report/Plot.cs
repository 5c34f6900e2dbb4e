namespace ReserveRisk.Reports.Exports.Report;

/// <summary>The frame of one SVG chart: its vertical scale and grid, and the shapes drawn in it.</summary>
internal sealed class Plot
{
    public const double Left = 84, Right = 690, Top = 24, Bottom = 180;

    private readonly ReportPage page;
    private readonly double low, high;

    /// <summary>Draws a vertical axis that holds the values from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public Plot(ReportPage page, double least, double most, bool isPercent)
    {
        this.page = page;
        var step = Step(least, most);
        low = Math.Floor(least / step) * step;
        high = Math.Max(low + step, Math.Ceiling(most / step) * step);
        foreach (var tick in Ticks(low, high, step))
        {
            Line(Left, Y(tick), Right, Y(tick), "grid");
            Text(Left - 6, Y(tick) + 4, isPercent ? $"{Label(100 * tick, 100 * step)}%" : Label(tick, step), "end");
        }
    }

    /// <summary>A round step that cuts the range into about four.</summary>
    public static double Step(double low, double high)
    {
        var rough = (high - low > 1e-9 * Math.Abs(high) ? high - low : Math.Max(1, Math.Abs(high))) / 5;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    public static IEnumerable<double> Ticks(double low, double high, double step) => Enumerable.Range(0, 12)
        .Select(index => (Math.Ceiling((low / step) - 1e-6) + index) * step).TakeWhile(tick => tick <= high + (1e-6 * step));

    public static string Label(double tick, double step) =>
        Show.Fixed(tick, (int)Math.Clamp(-Math.Floor(Math.Log10(step)), 0, 12));

    public double Y(double value) => Bottom - ((Math.Clamp(value, low, high) - low) / (high - low) * (Bottom - Top));

    public void Bar(double x, double width, double from, double to, string kind)
    {
        var (y, height) = (Y(Math.Max(from, to)), Math.Max(0.7, Math.Abs(Y(from) - Y(to))));
        page.Add($"<rect class=\"{kind}\" x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\"/>");
    }

    public void Line(double x1, double y1, double x2, double y2, string kind) =>
        page.Add($"<line class=\"{kind}\" x1=\"{x1:0.#}\" y1=\"{y1:0.#}\" x2=\"{x2:0.#}\" y2=\"{y2:0.#}\"/>");

    public void Dot(double x, double value, string kind) =>
        page.Add($"<circle class=\"{kind}\" cx=\"{x:0.#}\" cy=\"{Y(value):0.#}\" r=\"3\"/>");

    public void Text(double x, double y, string text, string anchor = "middle", string kind = "") =>
        page.Add($"<text class=\"{kind}\" x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{text}</text>");

    /// <summary>Words that run up the middle of the frame.</summary>
    public void Upright(double x, string text) => page.Add(
        $"<text transform=\"translate({x + 4:0.#} {(Top + Bottom) / 2:0.#}) rotate(-90)\" text-anchor=\"middle\">{text}</text>");
}
