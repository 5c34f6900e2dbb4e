using MathNet.Numerics.Statistics;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>Looks for amounts that move all together by a hundred times or more, as from units to thousands.</summary>
internal static class UnitChange
{
    public const string Code = "unit-changed";

    private const int FewestRatios = 3;

    // In powers of ten: halfway between no change that claims could make, and cents.
    private const double LeastShift = 1.6;
    private const string Remedy = "Load all of the line's amounts in one unit, and state it in the line's basis.";

    /// <summary>A change from one period to the next, anywhere in the history.</summary>
    public static IEnumerable<Notice> Within(ClaimsData data)
    {
        var grid = new PaymentGrid(data, Math.Max(3, data.StepMonths), periods: 4 * Limits.Years);
        var paid = grid.Cells.ToDictionary(cell => (cell.Origin, cell.Age), cell => cell.Paid);
        foreach (var period in grid.Cells.GroupBy(cell => cell.Period).OrderByDescending(period => period.Key))
        {
            // A file of cumulative amounts changes those; a file of payments changes only what the period adds.
            var factor = CommonFactor(period.Select(cell => (cell.Opening, cell.Opening + cell.Paid)))
                ?? CommonFactor(period.Select(cell => (paid.GetValueOrDefault((cell.Origin + 1, cell.Age)), cell.Paid)));
            if (factor is { } found)
            {
                var end = grid.EndOf(period.Key).ToString();
                var message = $"The amounts of the {PaymentGrid.NameOfLength(grid.PeriodMonths)} to {end} are about "
                    + $"{Describe(found)} than those before, as after a change of unit. {Remedy}";
                return [Notice.Warning(Code, message) with { Cells = [end] }];
            }
        }

        return [];
    }

    /// <summary>A change from one version of the data to the next.</summary>
    public static IEnumerable<Notice> Among(IReadOnlyList<RestatedCell> cells) =>
        CommonFactor(cells.Select(cell => ((double)cell.Before, (double)(cell.After ?? 0)))) is { } factor
            ? [Notice.Warning(Code, $"The restated amounts are about {Describe(factor)} than before. {Remedy}")]
            : [];

    /// <summary>The power of ten by which four in five of the positive amounts have moved, if they have.</summary>
    private static int? CommonFactor(IEnumerable<(double Before, double After)> amounts)
    {
        var shifts = amounts.Where(pair => pair is { Before: > 0, After: > 0 })
            .Select(pair => Math.Log10(pair.After / pair.Before)).ToList();
        if (shifts.Count < FewestRatios)
        {
            return null;
        }

        var usual = shifts.Median();
        var agreeing = shifts.Count(shift => Math.Abs(shift - usual) < 1);
        return Math.Abs(usual) > LeastShift && agreeing >= 0.8 * shifts.Count ? (int)Math.Round(usual) : null;
    }

    private static string Describe(int power) => $"{Math.Pow(10, Math.Abs(power)):N0} times {(power < 0 ? "smaller" : "larger")}";
}
