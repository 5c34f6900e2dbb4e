namespace ReserveRisk.Engine;

/// <summary>
/// A method fitted to one line, ready to draw paths. The rest of a simulation does not know which method it is.
/// </summary>
/// <param name="NewSampler">Makes one thread's sampler.</param>
internal sealed record Model(Func<BlockSampler> NewSampler)
{
    /// <summary>The true standard deviation of the first year's CDR, where it is known. Its mean is then zero.</summary>
    public double? ExactSd { get; init; }

    /// <summary>The same paths through <see cref="Rereserving"/>, where <see cref="NewSampler"/> takes a shorter way.</summary>
    public Func<BlockSampler>? NewSamplerByOrigin { get; init; }

    public double? Scale { get; init; }

    public Convergence? Convergence { get; init; }
}
