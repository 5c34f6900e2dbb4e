using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Some of a book's future payments: their best estimate today, and their three vectors, which are empty if nothing was
/// simulated. Every view is the whole book less such parts, so a part that is zero leaves the paths as they were, to the bit.
/// </summary>
internal sealed record Outgo(double BestEstimate, SimulatedPaths Paths)
{
    public int Count => Paths.Cdr.Length;

    public static Outgo None(int count) => Of(0, new double[count], new double[count]);

    public static Outgo Of(double bestEstimate, double[] cdr, double[] payments)
    {
        var closing = new double[cdr.Length];
        for (var path = 0; path < closing.Length; path++)
        {
            closing[path] = bestEstimate - payments[path] - cdr[path];
        }

        return new Outgo(bestEstimate, new SimulatedPaths(cdr, payments, closing));
    }

    public Outgo Plus(Outgo other, double times = 1) => new(
        BestEstimate + (times * other.BestEstimate),
        new SimulatedPaths(
            Sum(Paths.Cdr.Span, other.Paths.Cdr.Span, times),
            Sum(Paths.Payments.Span, other.Paths.Payments.Span, times),
            Sum(Paths.BestEstimateNext.Span, other.Paths.BestEstimateNext.Span, times)));

    public Outgo Less(Outgo other) => Plus(other, times: -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Sum(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times)
    {
        var sums = GC.AllocateUninitializedArray<double>(first.Length);
        for (var path = 0; path < sums.Length; path++)
        {
            sums[path] = first[path] + (times * second[path]);
        }

        return sums;
    }
}
