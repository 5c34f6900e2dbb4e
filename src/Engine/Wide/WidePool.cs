using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReserveRisk.Engine.WideMath;

namespace ReserveRisk.Engine;

/// <summary>
/// A <see cref="Resampler"/>'s pool of up to 256 values, looked up 64 draws at a time. The pool is cut into eight planes, the
/// first holding every value's first byte, and so on. One permutation looks up 64 bytes in a plane, and three rounds of
/// interleaving put the bytes back together as eight vectors of doubles.
/// </summary>
internal sealed class WidePool
{
    private const int Draws = 64, PlaneBytes = 256, VectorsInPlane = PlaneBytes / Draws;

    private readonly byte[][] orderByWeights = [[], Order(1), Order(2), [], Order(4)];
    private readonly byte[] planes = GC.AllocateArray<byte>((sizeof(double) * PlaneBytes) + Draws, pinned: true);
    private readonly int start;
    private readonly uint size;

    public WidePool(double[] pool)
    {
        size = (uint)pool.Length;

        // A vector that straddles two cache lines takes twice as long to load.
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(planes, 0) & (Draws - 1));
        var bytes = MemoryMarshal.AsBytes(pool.AsSpan());
        for (var n = 0; n < bytes.Length; n++)
        {
            planes[start + (n % sizeof(double) * PlaneBytes) + (n / sizeof(double))] = bytes[n];
        }
    }

    /// <summary>One pass of <see cref="Resampler.AddWeighted"/>, for one, two or four weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RandomStream stream, ReadOnlySpan<double> weights, Span<double> totals)
    {
        var (order, sizes, count) = (Vector512.Create(orderByWeights[weights.Length]), Vector512.Create(size), size);
        var (a, b) = (Vector512.Create(weights[0]), Vector512.Create(weights[1 % weights.Length]));
        var (c, d) = (Vector512.Create(weights[2 % weights.Length]), Vector512.Create(weights[^1]));
        var step = sizeof(double) / weights.Length;
        ref var table = ref Unsafe.As<byte, Vector512<byte>>(ref planes[start]);
        var generators = WideStream.Load(stream);
        var coming = NextIndices(ref generators, sizes, order);
        for (var sums = Wide(totals); !sums.IsEmpty; sums = sums[step..])
        {
            // Indices are made a step ahead, so that the look-up need not wait for them.
            var indices = coming;
            if (sums.Length > step)
            {
                coming = NextIndices(ref generators, sizes, order);
            }

            var isUpper = Vector512.LessThan(indices.AsSByte(), Vector512<sbyte>.Zero).AsByte();
            var (low01, high01) = TwoPlanes(ref table, 0, indices, isUpper, count);
            var (low23, high23) = TwoPlanes(ref table, 2, indices, isUpper, count);
            var (low45, high45) = TwoPlanes(ref table, 4, indices, isUpper, count);
            var (low67, high67) = TwoPlanes(ref table, 6, indices, isUpper, count);
            var (r0, r1) = Doubles(Avx512BW.UnpackLow(low01, low23), Avx512BW.UnpackLow(low45, low67));
            var (r2, r3) = Doubles(Avx512BW.UnpackHigh(low01, low23), Avx512BW.UnpackHigh(low45, low67));
            var (r4, r5) = Doubles(Avx512BW.UnpackLow(high01, high23), Avx512BW.UnpackLow(high45, high67));
            var (r6, r7) = Doubles(Avx512BW.UnpackHigh(high01, high23), Avx512BW.UnpackHigh(high45, high67));

            if (weights.Length == 4)
            {
                sums[1] += (a * r4) + (b * r5) + ((c * r6) + (d * r7));
                sums[0] += (a * r0) + (b * r1) + ((c * r2) + (d * r3));
            }
            else if (weights.Length == 2)
            {
                sums[3] += (a * r6) + (b * r7);
                sums[2] += (a * r4) + (b * r5);
                sums[1] += (a * r2) + (b * r3);
                sums[0] += (a * r0) + (b * r1);
            }
            else
            {
                sums[7] += a * r7;
                sums[6] += a * r6;
                sums[5] += a * r5;
                sums[4] += a * r4;
                sums[3] += a * r3;
                sums[2] += a * r2;
                sums[1] += a * r1;
                sums[0] += a * r0;
            }
        }

        generators.Store(stream);
    }

    // The stream gives each path its draws in a row. This picks them from two vectors of Indices in such an order that, after
    // the interleaving, each vector of doubles holds one weight's draws for eight paths.
    private static byte[] Order(int weights)
    {
        var order = new byte[Draws];
        for (var place = 0; place < Draws; place++)
        {
            var (vector, lane) = (place % 16 / 2, (place / 16 * 2) + (place % 2));
            var path = (vector / weights * 8) + lane;
            var draw = (path * weights) + (vector % weights);
            order[place] = (byte)((draw / 2 * sizeof(uint)) + 3 - (draw % 2));
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> NextIndices(ref WideStream generators, Vector512<uint> size, Vector512<byte> order)
    {
        var earlier = Indices(generators.Next().AsUInt32(), size);
        var later = Indices(generators.Next().AsUInt32(), size);
        return Avx512Vbmi.PermuteVar64x8x2(earlier, order, later);
    }

    // Each fraction's first index in its top byte, and its second in the byte below.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> Indices(Vector512<uint> fractions, Vector512<uint> size)
    {
        var first = (fractions >>> 8) * size;
        var second = ((fractions * size) >>> 8) * size;
        return Vector512.ConditionalSelect(Vector512.Create(0xFF000000u), first, second >>> 8).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<ushort> Low, Vector512<ushort> High) TwoPlanes(
        ref Vector512<byte> table, int plane, Vector512<byte> indices, Vector512<byte> isUpper, uint size)
    {
        var first = LookUp(ref Unsafe.Add(ref table, plane * VectorsInPlane), indices, isUpper, size);
        var second = LookUp(ref Unsafe.Add(ref table, (plane + 1) * VectorsInPlane), indices, isUpper, size);
        return (Avx512BW.UnpackLow(first, second).AsUInt16(), Avx512BW.UnpackHigh(first, second).AsUInt16());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> LookUp(ref Vector512<byte> plane, Vector512<byte> indices, Vector512<byte> isUpper, uint size)
    {
        if (size <= Draws)
        {
            return Avx512Vbmi.PermuteVar64x8(plane, indices);
        }

        var lower = Avx512Vbmi.PermuteVar64x8x2(plane, indices, Unsafe.Add(ref plane, 1));
        if (size <= 3 * Draws)
        {
            return Vector512.ConditionalSelect(isUpper, Avx512Vbmi.PermuteVar64x8(Unsafe.Add(ref plane, 2), indices), lower);
        }

        var upper = Avx512Vbmi.PermuteVar64x8x2(Unsafe.Add(ref plane, 2), indices, Unsafe.Add(ref plane, 3));
        return Vector512.ConditionalSelect(isUpper, upper, lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<double> Low, Vector512<double> High) Doubles(Vector512<ushort> lower, Vector512<ushort> upper) => (
        Avx512F.UnpackLow(lower.AsUInt32(), upper.AsUInt32()).AsDouble(),
        Avx512F.UnpackHigh(lower.AsUInt32(), upper.AsUInt32()).AsDouble());
}
