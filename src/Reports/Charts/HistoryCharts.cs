using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Charts;

/// <summary>Figures by valuation date. One axis holds one currency and unit; a date that does not fit it is a gap.</summary>
internal static class HistoryCharts
{
    public const int MostLines = 6;

    /// <param name="points">The dates.</param>
    /// <param name="axis">Gives the currency and the unit. A date in another unit of that currency is converted.</param>
    /// <param name="withStandardFormula">False where another chart beside it shows the standard formula.</param>
    public static Chart Scr(IReadOnlyList<HistoryPoint> points, HistoryPoint axis, bool withStandardFormula)
    {
        var scale = axis.Scale;
        bool Fits(HistoryPoint point) => point.Currency == axis.Currency;
        double?[] Values(Func<HistoryPoint, double?> figure) =>
            [.. points.Select(point => Fits(point) ? figure(point) * ((point.Unit ?? 1) / (axis.Unit ?? 1)) : null)];
        Series Bars(string name, Colour colour, double?[] values) => new(name, Shape.Bars, colour, values)
        {
            Captions = [.. values.Select(value => value is null ? "" : Show.Amount(value, scale))],
        };
        Series[] series =
        [
            Bars("Official", Colour.Navy, Values(point => point.Run.Official ? point.Scr : null)),
            Bars("Draft", Colour.Sky, Values(point => point.Run.Official ? null : point.Scr)),
            new("Standard formula", Shape.Dots, Colour.Amber,
                Values(point => withStandardFormula ? point.StandardFormula : null)),
        ];
        return ByDate("The SCR by valuation date", points, series) with
        {
            Title = Show.In("SCR by valuation date", axis.Money),
            Format = value => Entry.Amount(value, scale),
            Gaps = Gaps(points, point => point.Scr is null ? point.Gap : Fits(point) ? null : $"in {point.Money}"),
            HasLegend = true,
        };
    }

    public static Chart Share(IReadOnlyList<HistoryPoint> points) => ByDate(
        "The SCR as a share of the best estimate, by valuation date",
        points,
        [
            new("SCR", Shape.Line, Colour.Navy, [.. points.Select(point => point.ShareOfBestEstimate)]),
            new("Standard formula", Shape.Dashes, Colour.Amber,
                [.. points.Select(point => Figures.Share(point.StandardFormula, point.BestEstimate))]),
        ]) with
    {
        IsPercent = true,
        HasLegend = true,
        Format = value => Entry.Percent(value),
        Gaps = Gaps(points, point => point.Scr is null ? point.Gap : null),
    };

    /// <param name="points">The company's history.</param>
    /// <param name="lines">Each line's history at the same dates, largest line first.</param>
    /// <param name="money">The axis's currency and unit.</param>
    /// <param name="scale">The size of the figures.</param>
    public static Chart ByLine(
        IReadOnlyList<HistoryPoint> points, IEnumerable<(string Name, HistoryPoint[] Points)> lines, string money,
        double? scale) => ByDate(
        "Each line's SCR by valuation date",
        points,
        lines.Take(MostLines).Select((line, index) => new Series(
            line.Name, Shape.Line, (Colour)index,
            [.. line.Points.Select(point => point.Money == money ? point.Scr : null)]))) with
        {
            Format = value => Entry.Amount(value, scale),
            HasLegend = true,
        };

    private static Chart ByDate(string description, IReadOnlyList<HistoryPoint> points, IEnumerable<Series> series) =>
        new(description, [.. series.Where(each => each.Values.Any(value => value is not null))])
        {
            Labels = [.. points.Select(point => Show.Month(point.Date))],
            LabelHeading = "Date",
        };

    private static Mark[] Gaps(IReadOnlyList<HistoryPoint> points, Func<HistoryPoint, string?> why) =>
        [.. points.Select((point, at) => why(point) is { } text ? new Mark(at, text) : null).OfType<Mark>()];
}
