namespace ReserveRisk.Engine;

/// <summary>An adjusted residual of step 1.d, by its row and column in the fitted triangle.</summary>
internal readonly record struct Residual(int Origin, int Age, double Value);

/// <summary>The residuals that the bootstrap resamples (step 1.d).</summary>
internal static class ResidualPool
{
    public static IEnumerable<Residual> Adjusted(ChainLadder fit) => fit.Columns.SelectMany((column, age) =>
        column.GivesResiduals ? column.Ratios.Select(ratio => new Residual(ratio.Origin, age, column.Residual(ratio))) : []);

    /// <summary>
    /// Centred, and then rescaled to a mean square of 1. The paper only centres, which loses variance (2% on the RAA triangle)
    /// and would part the bootstrap from its closed form.
    /// </summary>
    public static Outcome<double[]> Of(ChainLadder fit)
    {
        double[] residuals = [.. Adjusted(fit).Select(residual => residual.Value)];
        if (residuals.Length == 0)
        {
            // Earlier triangles can lend a variance to one whose own ratios are all equal.
            return fit.Columns.Any(column => column.SigmaSquared > 0) ? PlusOrMinusOne() : Outcome.Of(residuals);
        }

        var mean = residuals.Average();
        var spread = Math.Sqrt(residuals.Average(residual => (residual - mean) * (residual - mean)));

        // A link from zero lifts the factor above every ratio, so the residuals can all be the same number.
        return spread > 1e-6
            ? Outcome.Of(Array.ConvertAll(residuals, residual => (residual - mean) / spread))
            : PlusOrMinusOne();
    }

    private static Outcome<double[]> PlusOrMinusOne() => Outcome.Of<double[]>([-1, 1], Notice.Warning(
        "residuals-all-equal",
        "All residuals are equal, so −1 and +1 are resampled instead. The variance is right; the shape is assumed."));
}
