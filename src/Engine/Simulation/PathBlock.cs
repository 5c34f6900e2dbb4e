using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ReserveRisk.Engine;

/// <summary>The sum of some values and the sum of their squares.</summary>
internal readonly record struct PowerSums(double Sum, double Squares)
{
    public static PowerSums operator +(PowerSums a, PowerSums b) => new(a.Sum + b.Sum, a.Squares + b.Squares);

    public PowerSums Times(double scale) => new(scale * Sum, scale * scale * Squares);

    /// <summary>Accurate where the mean is not far larger than the spread, as with a CDR.</summary>
    public Moments Moments(int count) =>
        new(Sum / count, count < 2 ? 0 : Math.Sqrt(Math.Max(0, Squares - (Sum * Sum / count)) / (count - 1)));
}

/// <summary>One future year of a block of paths.</summary>
internal sealed record BlockYear(double[] Cdr, double[] Payments)
{
    public void Clear()
    {
        Array.Clear(Cdr);
        Array.Clear(Payments);
    }
}

/// <summary>
/// One block of paths, which a sampler fills. It is always filled whole, even where the simulation ends inside it, so that a
/// path does not depend on how many follow. A thread reuses one block, whose vectors stay in the processor's nearest cache.
/// </summary>
internal sealed class PathBlock(int origins, int years)
{
    public const int Size = 1024;

    /// <summary>The block's own name among the random streams.</summary>
    public StreamKey Key { get; private set; }

    /// <summary>How many of the block's paths belong to the simulation.</summary>
    public int Count { get; private set; }

    public BlockYear[] Years { get; } = [.. NewVectors(years).Select(cdr => new BlockYear(cdr, new double[Size]))];

    /// <summary>Not zero on a path where some simulated cumulative amount fell below zero.</summary>
    public long[] WentNegative { get; } = new long[Size];

    public Span<Vector<long>> NegativeMask => MemoryMarshal.Cast<long, Vector<long>>(WentNegative.AsSpan(0, Size));

    /// <summary>Each origin's first-year CDR over the block, from <see cref="SumsOf"/>.</summary>
    public PowerSums[] ByOrigin { get; } = new PowerSums[origins];

    /// <summary>Null unless the paths are being drawn again for another view of them.</summary>
    public PathWeigher? Weigher { get; init; }

    /// <summary>So many arrays, each with a value for every path of a block.</summary>
    public static double[][] NewVectors(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Size])];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(0, Size));

    public void Reset(StreamKey key, int count)
    {
        (Key, Count) = (key, count);
        Array.ForEach(Years, year => year.Clear());
        Array.Clear(WentNegative);
        Array.Clear(ByOrigin);
    }

    /// <summary>
    /// Sums over the paths that count. The order of the additions is fixed, whatever the processor's vector width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PowerSums SumsOf(ReadOnlySpan<double> values)
    {
        const int Step = 8;
        var whole = Count - (Count % Step);
        Vector256<double> sum = default, squares = default;
        foreach (ref readonly var eight in MemoryMarshal.Cast<double, Eight>(values[..whole]))
        {
            var (a, b) = (eight.First, eight.Second);
            sum += a + b;
            squares += (a * a) + (b * b);
        }

        var sums = new PowerSums(
            Vector128.Sum(sum.GetLower() + sum.GetUpper()), Vector128.Sum(squares.GetLower() + squares.GetUpper()));
        foreach (var value in values[whole..Count])
        {
            sums += new PowerSums(value, value * value);
        }

        return sums;
    }

    private readonly record struct Eight(Vector256<double> First, Vector256<double> Second);
}
