using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Charts;

/// <summary>A line's residuals along each of the triangle's three directions, where a trend or a step would show.</summary>
internal static class ResidualCharts
{
    public static IEnumerable<(string Direction, Chart Chart)> Of(Diagnostics diagnostics, TriangleResult triangle)
    {
        Residual[] residuals = [..
            from row in diagnostics.Residuals.Index()
            from cell in row.Item.Index()
            where cell.Item is not null
            select new Residual(row.Index, cell.Index, cell.Item!.Value)];
        (string Name, IReadOnlyList<ResidualGroup> Groups, Func<Residual, int> Key)[] directions =
        [
            ("origin", diagnostics.ResidualsByOrigin, residual => residual.Origin),
            ("age", diagnostics.ResidualsByAge, residual => residual.Age),
            ("calendar year", diagnostics.ResidualsByCalendarYear, residual => residual.Origin + residual.Age),
        ];
        foreach (var (name, groups, key) in directions.Where(direction => direction.Groups.Count > 0))
        {
            List<int> places = [.. residuals.Select(key).Distinct().Order()];
            Series each = new("Residual", Shape.Dots, Colour.Sky, [.. residuals.Select(residual => residual.Value)])
            {
                Positions = [.. residuals.Select(residual => places.BinarySearch(key(residual)))],
                Tips = [.. residuals.Select(residual =>
                    $"{triangle.Origins[residual.Origin]}, {triangle.Step(residual.Age)}: "
                    + Show.Fixed(residual.Value, 2))],
            };
            yield return (name,
                new($"Residuals by {name}", [each, new("Mean", Shape.Line, Colour.Navy, [.. groups.Select(group => group.Mean)])])
                {
                    Labels = [.. groups.Select(group => group.Label)],
                    Format = value => Entry.Fixed(value, 2),
                    Figures = DiagnosticTables.Residuals(name, groups),
                });
        }
    }

    private sealed record Residual(int Origin, int Age, double Value);
}
