namespace ReserveRisk.Engine;

/// <summary>The three vectors of a simulation. On every path, CDR = BE(I) − payments − BE(I+1).</summary>
/// <param name="Cdr">The claims development result; a loss is negative.</param>
/// <param name="Payments">The year's payments.</param>
/// <param name="BestEstimateNext">BE(I+1), the best estimate at the year's end.</param>
public sealed record SimulatedPaths(
    ReadOnlyMemory<double> Cdr, ReadOnlyMemory<double> Payments, ReadOnlyMemory<double> BestEstimateNext)
{
    /// <summary>SHA-256, in lower-case hexadecimal, of the three vectors in that order as little-endian doubles.</summary>
    public string Digest()
    {
        using var digest = new PathDigest();
        return digest.Finish(this);
    }
}
