using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ReserveRisk.Engine.WideMath;

namespace ReserveRisk.Engine;

/// <summary>The samplers' heaviest loops. The portable loop beside each call says what it means.</summary>
internal static class WideSteps
{
    /// <summary>Steps 5.a, 6 and 7 of <see cref="RecursiveBootstrap"/>. Each deviation is replaced by the origin's CDR.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Develop(
        PathBlock block, ProjectedOrigin origin, double factor, double pull, double[] pathDeviations, double[] toUltimate)
    {
        var (scale, ultimate) = (Vector512.Create(origin.RiskScale), Vector512.Create(origin.Ultimate));
        var (factors, pulls) = (Vector512.Create(factor), Vector512.Create(pull));
        var expected = factors * origin.Paid;
        var deviations = Whole(pathDeviations);
        var products = Whole(toUltimate);
        var cdr = Whole(block.Years[0].Cdr);
        var payments = Whole(block.Years[0].Payments);
        var negative = MemoryMarshal.Cast<long, Vector512<long>>(block.WentNegative.AsSpan());
        for (var n = 0; n < deviations.Length; n++)
        {
            var (deviation, product) = (deviations[n], products[n]);
            var next = expected + deviation;
            var result = scale * (ultimate - (next * product));
            products[n] = product * (factors + (pulls * deviation));
            payments[n] += scale * deviation;
            cdr[n] += result;
            deviations[n] = result;
            if (Vector512.LessThanAny(next, Vector512<double>.Zero))
            {
                negative[n] |= Vector512.LessThan(next, Vector512<double>.Zero).AsInt64();
            }
        }
    }

    /// <summary>The deviations of <see cref="CalibratedYears"/> from their normals, where all paths have one spread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Skew(double[] normals, double[] volatilities, double logMean, double logSd, double variation, double sd)
    {
        var deviations = Whole(normals);
        var volatility = Whole(volatilities);
        foreach (ref var deviation in deviations)
        {
            deviation = Exp((deviation * logSd) + Vector512.Create(logMean));
        }

        for (var n = 0; n < deviations.Length; n++)
        {
            deviations[n] = volatility[n] * ((deviations[n] - Vector512<double>.One) / variation) * sd;
        }
    }

    /// <summary>The proposals of <see cref="GammaSampler"/> from their normals, or −1 where they are rejected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ProposeGammas(Span<double> normals, double[] centres, double[] uniforms)
    {
        var results = Wide(normals);
        var logUniforms = Whole(uniforms)[..results.Length];
        foreach (ref var uniform in logUniforms)
        {
            uniform = Log(uniform);
        }

        for (var n = 0; n < results.Length; n++)
        {
            var (d, z) = (Whole(centres)[n], results[n]);
            var root = Vector512<double>.One + (z / Vector512.Sqrt(d * 9));
            var cube = root * root * root;
            var bound = (z * z * 0.5) + (d * (Vector512<double>.One - cube + Log(cube)));
            var isRejected = Vector512.LessThanOrEqual(root, Vector512<double>.Zero)
                | (Vector512.GreaterThan(logUniforms[n], bound)
                    & Vector512.LessThan(d, Vector512.Create(GammaSampler.AlwaysAccepted)));
            results[n] = Vector512.ConditionalSelect(isRejected, -Vector512<double>.One, d * cube);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector512<double>> Whole(double[] values) => Wide(values.AsSpan(0, PathBlock.Size));
}
