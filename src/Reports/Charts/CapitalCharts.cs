using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports.Charts;

internal static class CapitalCharts
{
    private const int MostBars = 8;

    /// <summary>The lines' parts of the company's SCR, largest first, with the small ones in one bar.</summary>
    public static Chart Allocation(IEnumerable<LineShare> lines, double? scale)
    {
        List<(string Name, double? Part)> parts =
            [.. lines.OrderByDescending(line => line.AllocatedScr).Select(line => (line.Name, line.AllocatedScr))];
        if (parts.Count > MostBars)
        {
            var rest = parts[(MostBars - 1)..];
            parts = [.. parts[..(MostBars - 1)], (Show.Count(rest.Count, "other line"), rest.Sum(line => line.Part))];
        }

        Series bars = new("Allocated SCR", Shape.Bars, Colour.Navy, [.. parts.Select(line => line.Part)])
        {
            Captions = [.. parts.Select(line => Show.Amount(line.Part, scale))],
        };
        return new("Each line's part of the company's SCR", [bars])
        {
            Labels = [.. parts.Select(line => line.Name)],
            LabelHeading = "Line",
            IsSideways = true,
            Format = value => Entry.Amount(value, scale),
        };
    }
}
