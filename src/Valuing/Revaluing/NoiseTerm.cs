namespace ReserveRisk.Valuing.Revaluing;

/// <summary>
/// What the sampling of one normal variable does to a total's SCR: the error of its quantiles, averaged over the values that it
/// takes when the total is at its own quantile.
/// </summary>
/// <param name="Error">The error of the variable's own 0.5% quantile, with the sign by which it enters.</param>
/// <param name="WithTotal">Its correlation with the total, which is 1 for the total itself.</param>
internal readonly record struct NoiseTerm(double Error, double WithTotal)
{
    // Nearer to zero, the quotient below is its own limit, and rounding would spoil it.
    private const double LeastProduct = 0.01;

    public double Variance => Covariance(this, 1);

    /// <summary>
    /// By Mehler's expansion, terms whose variables have the correlation r have the covariance e·e′·G(ρρ′r)/(ρρ′),
    /// where ρ is <see cref="WithTotal"/> and G is <see cref="TailOverlap"/>.
    /// </summary>
    public double Covariance(NoiseTerm other, double correlation)
    {
        var product = WithTotal * other.WithTotal;
        if (Math.Abs(product) < LeastProduct)
        {
            product = LeastProduct;
        }

        return Error * other.Error * TailOverlap.Of(product * correlation) / product;
    }
}
