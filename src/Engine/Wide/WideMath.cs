using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ReserveRisk.Engine.PortableMath;

namespace ReserveRisk.Engine;

/// <summary>
/// <see cref="PortableMath"/> on 512 bits. .NET keeps its portable vectors at 256 bits even where the processor has 512, so
/// this folder writes the hottest loops again at the full width. Each must round exactly as its portable twin does: a multiply
/// and an add are fused only where the product is exact.
/// </summary>
internal static class WideMath
{
    /// <summary>Where this is false, nothing in this folder runs.</summary>
    public static bool IsSupported
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated && Avx512Vbmi.IsSupported;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Wide(Span<double> values) => MemoryMarshal.Cast<double, Vector512<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        var (k, s) = ReduceLog(x);
        return FinishLog(k, s);
    }

    /// <summary>With x = m·2^k, the exponent k and s = (m − 1)/(m + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<double> K, Vector512<double> S) ReduceLog(Vector512<double> x)
    {
        var exponent = (x.AsInt64() - Vector512.Create(RootHalf)) >> MantissaBits;
        var m = (x.AsInt64() - (exponent << MantissaBits)).AsDouble();
        return (Vector512.ConvertToDouble(exponent), (m - Vector512<double>.One) / (m + Vector512<double>.One));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> FinishLog(Vector512<double> k, Vector512<double> s)
    {
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var series = Pair(2.0 / 3, 2.0 / 5, s2) + (s4 * Pair(2.0 / 7, 2.0 / 9, s2))
            + (s8 * (Pair(2.0 / 11, 2.0 / 13, s2) + (s4 * Pair(2.0 / 15, 2.0 / 17, s2)) + (s8 * (2.0 / 19))));
        return AddExactProduct(k, Ln2High, AddExactProduct(s, 2, (s * s2 * series) + (k * Ln2Low)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x)
    {
        var shifted = (x * Log2OfE) + Vector512.Create(IntegerShift);
        var k = shifted - Vector512.Create(IntegerShift);
        var r = AddExactProduct(k, -Ln2High, x) - (k * Ln2Low);
        var r2 = r * r;
        var r4 = r2 * r2;
        var series = Pair(1.0 / 2, 1.0 / 6, r) + (r2 * Pair(1.0 / 24, 1.0 / 120, r))
            + (r4 * (Pair(1.0 / 720, 1.0 / 5040, r) + (r2 * Pair(1.0 / 40320, 1.0 / 362880, r))
                + (r4 * (Pair(1.0 / 3628800, 1.0 / 39916800, r) + (r2 * Pair(1.0 / 479001600, 1.0 / 6227020800, r))))));
        var power = ((shifted.AsInt64() + Vector512.Create(ExponentBias)) << MantissaBits).AsDouble();
        var result = (Vector512<double>.One + (r + (r2 * series))) * power;
        result = Vector512.ConditionalSelect(Vector512.LessThan(x, Vector512.Create(-708.0)), Vector512<double>.Zero, result);
        return Vector512.ConditionalSelect(
            Vector512.GreaterThan(x, Vector512.Create(709.0)), Vector512.Create(double.PositiveInfinity), result);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Sin(Vector512<double> x)
    {
        var x2 = x * x;
        var x4 = x2 * x2;
        var series = Pair(-1.0 / 6, 1.0 / 120, x2) + (x4 * Pair(-1.0 / 5040, 1.0 / 362880, x2))
            + (x4 * x4 * (Pair(-1.0 / 39916800, 1.0 / 6227020800, x2) + (x4 * (-1.0 / 1307674368000))));
        return x + (x * x2 * series);
    }

    /// <summary>x·factor + addend in one instruction, for a product that needs no rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> AddExactProduct(Vector512<double> x, double factor, Vector512<double> addend) =>
        Avx512F.FusedMultiplyAdd(x, Vector512.Create(factor), addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Pair(double constant, double slope, Vector512<double> x) =>
        Vector512.Create(constant) + (x * slope);
}
