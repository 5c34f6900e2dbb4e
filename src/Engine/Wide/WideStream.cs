using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReserveRisk.Engine.WideMath;

namespace ReserveRisk.Engine;

/// <summary>A <see cref="RandomStream"/>'s eight generators in four registers, so that words are used as they are made.</summary>
internal struct WideStream
{
    // The truth table of a ^ b ^ c.
    private const byte ThreeWayXor = 0x96;

    private Vector512<ulong> s0, s1, s2, s3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideStream Load(RandomStream stream) => MemoryMarshal.Cast<ulong, WideStream>(stream.State)[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Words(RandomStream stream, Span<ulong> words)
    {
        var generators = Load(stream);
        foreach (ref var word in MemoryMarshal.Cast<ulong, Vector512<ulong>>(words))
        {
            word = generators.Next();
        }

        generators.Store(stream);
    }

    /// <summary>
    /// <see cref="RandomStream.Normals"/> in four short passes. In one long pass each step waits for the last, and the processor
    /// cannot see far enough ahead to fill the wait. Between passes, the two halves of the values hold the workings.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Normals(RandomStream stream, Span<double> values, double standardDeviation)
    {
        var radii = Wide(values[..(values.Length / 2)]);
        var angles = Wide(values).Slice(radii.Length, radii.Length);
        var generators = Load(stream);
        for (var n = 0; n < radii.Length; n++)
        {
            (radii[n], angles[n]) = ReduceLog(Uniform(generators.Next()));
        }

        for (var n = 0; n < radii.Length; n++)
        {
            radii[n] = FinishLog(radii[n], angles[n]) * -2;
        }

        // The radius carries the circle's half as its sign.
        for (var n = 0; n < radii.Length; n++)
        {
            var word = generators.Next();
            radii[n] = (Vector512.Sqrt(radii[n]) * standardDeviation) ^ (word << 63).AsDouble();
            angles[n] = Sin((Uniform(word) - Vector512.Create(0.5)) * (Math.PI / 2));
        }

        for (var n = 0; n < radii.Length; n++)
        {
            var (radius, sine) = (radii[n], angles[n]);
            var square = sine * sine;
            radii[n] = radius * AddExactProduct(square, -2, Vector512<double>.One);
            angles[n] = Vector512.Abs(radius) * (sine + sine) * Vector512.Sqrt(Vector512<double>.One - square);
        }

        generators.Store(stream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(RandomStream stream) => MemoryMarshal.Cast<ulong, WideStream>(stream.State)[0] = this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> Next()
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        s0 = Avx512F.TernaryLogic(a, b, d, ThreeWayXor);
        s1 = Avx512F.TernaryLogic(a, b, c, ThreeWayXor);
        s2 = Avx512F.TernaryLogic(b << 17, a, c, ThreeWayXor);
        s3 = Avx512F.RotateLeft(b ^ d, 45);
        return Avx512F.RotateLeft(a + d, 23) + a;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Uniform(Vector512<ulong> word) =>
        ((word >>> 12).AsDouble() | Vector512<double>.One) - Vector512.Create(RandomStream.ToMidpoints);
}
