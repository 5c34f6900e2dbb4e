using ReserveRisk.Engine;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>A square as it was known at one year's end, valued, with the CDR that the next year brought.</summary>
/// <param name="Square">Whose it is.</param>
/// <param name="Year">The year at whose end it is cut.</param>
/// <param name="IsPositive">Whether every amount is above zero, the next diagonal's too.</param>
/// <param name="Opening">Its chain ladder and closed forms.</param>
/// <param name="RealisedCdr">A loss is negative.</param>
internal sealed record Cut(Square Square, int Year, bool IsPositive, Valuation Opening, double RealisedCdr)
{
    public string Name => $"{Square.Company}/{Square.Line}/{Year}";

    public double Error => Opening.ClosedForm.Total.Exact;

    /// <summary>The cuts at the ends of these years that can be valued, and valued again, and have some error.</summary>
    public static Cut[] All(IEnumerable<Square> squares, Func<Square, double[][]> amounts, int firstYear, int lastYear) =>
    [
        .. squares
            .SelectMany(_ => Enumerable.Range(firstYear, lastYear - firstYear + 1), (square, year) => Of(square, amounts, year))
            .OfType<Cut>(),
    ];

    private static Cut? Of(Square square, Func<Square, double[][]> amounts, int year)
    {
        var diagonals = year - Square.FirstYear + 1;
        var size = Math.Min(diagonals, Square.Size);
        double[][] Known(int count) =>
            [.. amounts(square).Take(size).Select((row, origin) => row[..Math.Min(size, count - origin)])];

        var aYearOn = Known(diagonals + 1);
        var opening = Valuation.Of(Triangle.FromCumulative(Known(diagonals)), null, new SimulationOptions { Count = 0 }).Value;
        if (opening is null || opening.ClosedForm.Total.Exact == 0)
        {
            return null;
        }

        // Leading origins with no claims were dropped, so the rest are matched from the newest.
        var labels = opening.Triangle.Origins;
        var latest = labels.Zip(aYearOn[^labels.Count..]).ToDictionary(origin => origin.First, origin => origin.Second[^1]);
        var isPositive = aYearOn.All(row => row.All(amount => amount > 0));
        return opening.Rereserve(latest).Value is { } realised ? new Cut(square, year, isPositive, opening, realised.Cdr) : null;
    }
}
