using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Elementary functions from +, −, ×, ÷ alone, whose results IEEE 754 fixes to the bit. The runtime's versions follow the
/// processor and the operating system in their last digits, and a stored run must replay anywhere.
/// Each is a Taylor series on a reduced argument, good to a few units in the last place.
/// </summary>
internal static class PortableMath
{
    // ln 2 in two parts. The first has 32 significant bits, so that its product with an exponent is exact.
    public const double Ln2High = 2977044471.0 / 4294967296.0;
    public const double Ln2Low = 1.9082149292705877e-10;
    public const double Log2OfE = 1.4426950408889634;
    public const int MantissaBits = 52;
    public const long ExponentBias = 1023;

    // The bits of √½.
    public const long RootHalf = 0x3FE6A09E667F3BCD;

    // Adding 1.5·2^52 leaves a number's nearest integer in the low bits of the sum.
    public const double IntegerShift = 6755399441055744.0;

    public static double Log(double x) => Log(Vector.Create(x))[0];

    public static double Exp(double x) => Exp(Vector.Create(x))[0];

    /// <summary>
    /// ln(1 + x) with the rounding of 1 + x undone (Goldberg 1991, Theorem 4), so that a tiny x keeps its digits.
    /// </summary>
    public static double LogOnePlus(double x) => 1 + x == 1 ? x : Log(1 + x) * (x / (1 + x - 1));

    /// <summary>For positive normal numbers. With x = m·2^k and m in [√½, √2), ln m = 2·artanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        var bits = Vector.AsVectorInt64(x);
        var exponent =
            ((bits + Vector.Create((ExponentBias << MantissaBits) - RootHalf)) >>> MantissaBits) - Vector.Create(ExponentBias);
        var m = Vector.AsVectorDouble(bits - (exponent << MantissaBits));
        var k = Vector.AsVectorDouble(exponent + Vector.AsVectorInt64(Vector.Create(IntegerShift))) - Vector.Create(IntegerShift);

        var s = (m - Vector<double>.One) / (m + Vector<double>.One);
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var series = Pair(2.0 / 3, 2.0 / 5, s2) + (s4 * Pair(2.0 / 7, 2.0 / 9, s2))
            + (s8 * (Pair(2.0 / 11, 2.0 / 13, s2) + (s4 * Pair(2.0 / 15, 2.0 / 17, s2)) + (s8 * (2.0 / 19))));
        return (k * Ln2High) + ((s + s) + ((s * s2 * series) + (k * Ln2Low)));
    }

    /// <summary>With x = k·ln 2 + r, e^x = 2^k·e^r. Zero below −708 and infinite above 709.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        var shifted = (x * Log2OfE) + Vector.Create(IntegerShift);
        var k = shifted - Vector.Create(IntegerShift);
        var r = x - (k * Ln2High) - (k * Ln2Low);
        var r2 = r * r;
        var r4 = r2 * r2;
        var series = Pair(1.0 / 2, 1.0 / 6, r) + (r2 * Pair(1.0 / 24, 1.0 / 120, r))
            + (r4 * (Pair(1.0 / 720, 1.0 / 5040, r) + (r2 * Pair(1.0 / 40320, 1.0 / 362880, r))
                + (r4 * (Pair(1.0 / 3628800, 1.0 / 39916800, r) + (r2 * Pair(1.0 / 479001600, 1.0 / 6227020800, r))))));
        var power = Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + Vector.Create(ExponentBias)) << MantissaBits);
        var result = (Vector<double>.One + (r + (r2 * series))) * power;
        result = Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(-708.0)), Vector<double>.Zero, result);
        return Vector.ConditionalSelect(
            Vector.GreaterThan(x, Vector.Create(709.0)), Vector.Create(double.PositiveInfinity), result);
    }

    /// <summary>For angles from −π/4 to π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x)
    {
        var x2 = x * x;
        var x4 = x2 * x2;
        var series = Pair(-1.0 / 6, 1.0 / 120, x2) + (x4 * Pair(-1.0 / 5040, 1.0 / 362880, x2))
            + (x4 * x4 * (Pair(-1.0 / 39916800, 1.0 / 6227020800, x2) + (x4 * (-1.0 / 1307674368000))));
        return x + (x * x2 * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(double constant, double slope, Vector<double> x) => Vector.Create(constant) + (x * slope);
}
