using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Draws from a pool with replacement. Thirty-two random bits are read as a fraction, and multiplying it by the pool's size
/// gives an index. For a pool of up to 256, the fraction left over gives a second. Either way, no index's chance is off by more
/// than 2⁻¹⁵ of itself.
/// </summary>
internal sealed class Resampler
{
    private const int LargestPool = 1 << 16;
    private const int LargestPoolForTwo = 1 << 8;
    private const int WeightsInPass = 4;

    private readonly double[] pool;
    private readonly int paths;
    private readonly uint[] buffer;
    private readonly WidePool? wide;

    /// <param name="pool">The values to draw from.</param>
    /// <param name="paths">The length of the vectors that will be filled: a multiple of 64.</param>
    public Resampler(double[] pool, int paths)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pool.Length, LargestPool);
        this.pool = pool;
        this.paths = paths;
        wide = WideMath.IsSupported && pool.Length <= LargestPoolForTwo ? new WidePool(pool) : null;
        buffer = wide is null ? new uint[WeightsInPass * paths] : [];
    }

    /// <summary>Adds Σ weight·r to each path's total, with a fresh draw r for every weight and path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeighted(RandomStream stream, ReadOnlySpan<double> weights, Span<double> totals)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(totals.Length, paths);
        ArgumentOutOfRangeException.ThrowIfZero(pool.Length);
        while (!weights.IsEmpty)
        {
            var count = weights.Length >= WeightsInPass ? WeightsInPass : Math.Min(2, weights.Length);
            if (wide is not null)
            {
                wide.Add(stream, weights[..count], totals);
            }
            else if (count == WeightsInPass)
            {
                AddFour(ref Indices(stream, count * paths)[0], weights, totals);
            }
            else if (count == 2)
            {
                AddTwo(ref Indices(stream, count * paths)[0], weights, totals);
            }
            else
            {
                AddOne(ref Indices(stream, paths)[0], weights[0], totals);
            }

            weights = weights[count..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<ushort> Indices(RandomStream stream, int count)
    {
        var isSmall = pool.Length <= LargestPoolForTwo;
        var bits = buffer.AsSpan(0, isSmall ? count / 2 : count);
        stream.Words(MemoryMarshal.Cast<uint, ulong>(bits));
        var fractions = MemoryMarshal.Cast<uint, Vector<uint>>(bits);
        var size = Vector.Create((uint)pool.Length);
        if (isSmall)
        {
            foreach (ref var fraction in fractions)
            {
                var first = ((fraction >>> 8) * size) >>> 24;
                var second = (((fraction * size) >>> 8) * size) >>> 24;
                fraction = first | (second << 16);
            }
        }
        else
        {
            for (var n = 0; n < fractions.Length / 2; n++)
            {
                fractions[n] = Vector.AsVectorUInt32(
                    Vector.Narrow(WholePart(fractions[2 * n], size), WholePart(fractions[(2 * n) + 1], size)));
            }
        }

        return MemoryMarshal.Cast<uint, ushort>(bits)[..count];
    }

    // The top 32 bits of a 64-bit product, from the fraction's two halves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> WholePart(Vector<uint> fraction, Vector<uint> size) =>
        (((fraction >>> 16) * size) + (((fraction & Vector.Create(0xFFFFu)) * size) >>> 16)) >>> 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFour(ref ushort indices, ReadOnlySpan<double> weights, Span<double> totals)
    {
        ref var values = ref MemoryMarshal.GetArrayDataReference(pool);
        var (a, b, c, d) = (weights[0], weights[1], weights[2], weights[3]);
        foreach (ref var total in totals)
        {
            total += (a * Pick(ref values, ref indices, 0)) + (b * Pick(ref values, ref indices, 1))
                + ((c * Pick(ref values, ref indices, 2)) + (d * Pick(ref values, ref indices, 3)));
            indices = ref Unsafe.Add(ref indices, 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTwo(ref ushort indices, ReadOnlySpan<double> weights, Span<double> totals)
    {
        ref var values = ref MemoryMarshal.GetArrayDataReference(pool);
        var (a, b) = (weights[0], weights[1]);
        foreach (ref var total in totals)
        {
            total += (a * Pick(ref values, ref indices, 0)) + (b * Pick(ref values, ref indices, 1));
            indices = ref Unsafe.Add(ref indices, 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOne(ref ushort indices, double weight, Span<double> totals)
    {
        ref var values = ref MemoryMarshal.GetArrayDataReference(pool);
        for (var path = 0; path < totals.Length; path++)
        {
            totals[path] += weight * Pick(ref values, ref indices, path);
        }
    }

    // A fraction below 1 times the size is below the size, so an index needs no check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Pick(ref double values, ref ushort indices, int offset) =>
        Unsafe.Add(ref values, (nuint)Unsafe.Add(ref indices, offset));
}
