namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The least-squares line y = a·x + b. SLOPE and INTERCEPT cannot pass over a point.</summary>
/// <param name="Points">How many points are used.</param>
/// <param name="MeanX">The mean of their x.</param>
/// <param name="SquaresX">The sum of the squares of x about that mean.</param>
/// <param name="Slope">a.</param>
/// <param name="Intercept">b.</param>
internal sealed record StraightLine(Cells Points, Cells MeanX, Cells SquaresX, Cells Slope, Cells Intercept)
{
    /// <param name="block">Where its rows go.</param>
    /// <param name="used">1 for each point that is fitted, and 0 for the others.</param>
    /// <param name="x">Each point's x.</param>
    /// <param name="y">Each point's y.</param>
    public static StraightLine Add(Block block, Cells used, Cells x, Cells y)
    {
        var points = block.Formula("Points fitted, m", Quantity.Plain, $"SUM({used})");
        var meanX = block.Formula("Mean of x", Quantity.Factor, $"SUMPRODUCT({used},{x})/MAX(1,{points})");
        var meanY = block.Formula("Mean of y", Quantity.Factor, $"SUMPRODUCT({used},{y})/MAX(1,{points})");
        var centred = block.Formulas("x less its mean", Quantity.Factor, j => $"{used[j]}*({x[j]}-{meanX})");
        var squares = block.Formula("Sum of their squares, Sxx", Quantity.Factor, $"SUMSQ({centred})");
        var slope = block.Formula("Slope a", Quantity.Factor, $"IF({points}>1,SUMPRODUCT({centred},{y})/{squares},0)");
        var intercept = block.Formula("Intercept b", Quantity.Factor, $"{meanY}-{slope}*{meanX}");
        return new StraightLine(points, meanX, squares, slope, intercept);
    }

    public string At(string x) => $"{Slope}*{x}+{Intercept}";
}
