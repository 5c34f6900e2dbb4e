using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>The frame of one SVG chart: its scale of amounts, grid and labels. Disposing of it closes the figure.</summary>
internal sealed class Plot : IDisposable
{
    public const double Left = 84, Right = 690, Top = 24, Bottom = 180;

    private readonly ReportPage page;
    private readonly double low, high;
    private readonly string? caption;

    /// <param name="page">Where it is drawn.</param>
    /// <param name="title">What it shows.</param>
    /// <param name="caption">How to read it.</param>
    /// <param name="values">What the vertical axis must hold.</param>
    /// <param name="hasAxis">False to leave the vertical axis without its grid and labels.</param>
    public Plot(ReportPage page, string title, string? caption, IReadOnlyList<double> values, bool hasAxis = true)
    {
        (this.page, this.caption) = (page, caption);
        var step = Step(values.Min(), values.Max());
        low = Math.Floor(values.Min() / step) * step;
        high = hasAxis ? Math.Max(low + step, Math.Ceiling(values.Max() / step) * step) : Math.Max(1, values.Max());
        page.Add($"<figure><h3>{title}</h3><svg viewBox=\"0 0 700 222\" role=\"img\" aria-label=\"{title}\">");
        foreach (var tick in hasAxis ? Ticks(low, high, step) : [])
        {
            Line(Left, Y(tick), Right, Y(tick), "grid");
            Text(Left - 6, Y(tick) + 4, Label(tick, step), "end");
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
        Figures.Fixed(tick, (int)Math.Clamp(-Math.Floor(Math.Log10(step)), 0, 12));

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

    public void Dispose() => page.Add($"</svg><figcaption class=\"note\">{caption}</figcaption></figure>");
}
