namespace ReserveRisk.Engine;

/// <summary>
/// Steps 2 and 3 in one sum. A resampled ratio is f + r·σ/√C_ij, and the pseudo-factor f^b is their mean weighted by C_ij, so
/// <code>f^b − f = Σ r_ij · σ·√C_ij / S.</code>
/// </summary>
internal static class ResamplingWeights
{
    /// <summary>The weights of the residuals in f^b − f, one for each ratio; none if the factor is not resampled.</summary>
    public static double[] OfFactor(Column column, ErrorSources errors) => OfAmount(1, column, errors);

    /// <summary>Their weights in C·(f^b − f), the change in the mean that the amount C reaches in a year.</summary>
    public static double[] OfAmount(double amount, Column column, ErrorSources errors)
    {
        if (column.SigmaSquared == 0 || errors == ErrorSources.Process)
        {
            return [];
        }

        return [.. column.Ratios.Select(ratio => amount * Math.Sqrt(column.SigmaSquared * ratio.Start) / column.Volume)];
    }
}
