using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ReserveRisk.Engine;

/// <summary>
/// Works out <see cref="SimulatedPaths.Digest"/>. The CDRs come first in it, so they can be hashed while later paths are still
/// being drawn. The other two vectors must wait for the last CDR.
/// </summary>
internal sealed class PathDigest : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private int cdrsHashed;

    /// <summary>Takes in those of the first CDRs that it has not yet seen.</summary>
    public void Advance(ReadOnlySpan<double> firstCdrs)
    {
        hash.AppendData(MemoryMarshal.AsBytes(firstCdrs[cdrsHashed..]));
        cdrsHashed = firstCdrs.Length;
    }

    public string Finish(SimulatedPaths paths)
    {
        Advance(paths.Cdr.Span);
        hash.AppendData(MemoryMarshal.AsBytes(paths.Payments.Span));
        hash.AppendData(MemoryMarshal.AsBytes(paths.BestEstimateNext.Span));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public void Dispose() => hash.Dispose();
}
