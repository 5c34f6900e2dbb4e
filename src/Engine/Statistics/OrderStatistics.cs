using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReserveRisk.Engine;

/// <summary>The two order statistics on either side of a quantile, and how far it lies from the lower to the upper.</summary>
internal readonly record struct Bracket(double Lower, double Upper, double Share)
{
    /// <summary>Linear between order statistics: type 7 of Hyndman and Fan (1996), R's default.</summary>
    public double Quantile => Lower + (Share * (Upper - Lower));

    public static Bracket At(double level, int count, double lower, double upper)
    {
        var position = level * (count - 1);
        return new(lower, upper, position - (int)position);
    }
}

/// <summary>
/// Exact quantiles of a long vector without copying or sorting it. One pass counts the values in narrow buckets; a second
/// collects only the buckets that hold a wanted rank.
/// </summary>
internal sealed class OrderStatistics
{
    private const int HistogramBins = 60;
    private const double HistogramCut = 0.0005;

    // By Chebyshev's inequality at most 1/64 of the values lie further out than this, in the two open-ended buckets.
    private const double Reach = 8;

    // Buckets are worked out for this many values at a time, with vector instructions.
    private const int Stretch = 128;

    private readonly ReadOnlyMemory<double> values;
    private readonly double start, perUnit;

    // below[b] values lie in the buckets before b. The first and last buckets are open-ended.
    private readonly int[] below;

    public OrderStatistics(ReadOnlyMemory<double> values, SampleMoments moments)
    {
        this.values = values;
        var inner = Math.Clamp(values.Length / 16, 256, 8192);
        start = Math.Max(moments.Min, moments.Mean - (Reach * moments.Sd));
        var end = Math.Min(moments.Max, moments.Mean + (Reach * moments.Sd));
        perUnit = double.IsFinite(inner / (end - start)) ? inner / (end - start) : 0;
        below = new int[inner + 3];
        CountBuckets();
    }

    public double[] Quantiles(IReadOnlyList<double> levels) => Array.ConvertAll(Brackets(levels), bracket => bracket.Quantile);

    public Bracket[] Brackets(IReadOnlyList<double> levels)
    {
        var last = values.Length - 1;
        var wanted = new double[]?[below.Length - 1];
        foreach (var level in levels)
        {
            Want((int)(level * last));
            Want(Math.Min(last, (int)(level * last) + 1));
        }

        Collect(wanted);
        var brackets = new Bracket[levels.Count];
        for (var n = 0; n < brackets.Length; n++)
        {
            var rank = (int)(levels[n] * last);
            brackets[n] = Bracket.At(levels[n], values.Length, ValueAt(rank), ValueAt(Math.Min(last, rank + 1)));
        }

        return brackets;

        void Want(int rank)
        {
            var bucket = BucketOfRank(rank);
            wanted[bucket] ??= new double[below[bucket + 1] - below[bucket]];
        }

        double ValueAt(int rank) => Select(wanted[BucketOfRank(rank)]!, rank - below[BucketOfRank(rank)]);
    }

    public Histogram Histogram()
    {
        if (perUnit == 0)
        {
            return new Histogram(start, 0, [values.Length], 0, 0);
        }

        var (cut, lastInner) = ((int)(HistogramCut * values.Length), below.Length - 3);
        var first = Math.Clamp(BucketOfRank(cut), 1, lastInner);
        var span = Math.Clamp(BucketOfRank(values.Length - 1 - cut), first, lastInner) - first + 1;
        var perBin = (span + HistogramBins - 1) / HistogramBins;
        int[] edges = [.. Enumerable.Range(0, ((span + perBin - 1) / perBin) + 1)
            .Select(bin => below[Math.Min(lastInner + 1, first + (bin * perBin))])];
        return new Histogram(
            start + ((first - 1) / perUnit), perBin / perUnit, [.. edges.Skip(1).Select((edge, bin) => edge - edges[bin])],
            edges[0], values.Length - edges[^1]);
    }

    // The buckets of the stretch of values from the first. A bucket never decreases as the value grows, which is all that
    // exactness needs.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<long> Buckets(int first, long[] buckets)
    {
        var stretch = values.Span[first..Math.Min(values.Length, first + Stretch)];
        var length = stretch.Length;
        if (length < Stretch)
        {
            var padded = new double[Stretch];
            stretch.CopyTo(padded);
            stretch = padded;
        }

        var (from, scale, last) = (Vector.Create(start), Vector.Create(perUnit), Vector.Create(below.Length - 2.0));
        var shift = Vector.Create(PortableMath.IntegerShift);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(stretch);
        var results = MemoryMarshal.Cast<long, Vector<long>>(buckets.AsSpan())[..vectors.Length];
        for (var n = 0; n < vectors.Length; n++)
        {
            var place = ((vectors[n] - from) * scale) + Vector<double>.One;
            var bucket = Vector.Floor(Vector.MinNative(Vector.MaxNative(place, Vector<double>.Zero), last));
            results[n] = Vector.AsVectorInt64(bucket + shift) - Vector.AsVectorInt64(shift);
        }

        return buckets.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBuckets()
    {
        var counts = below.AsSpan(1);
        var room = new long[Stretch];
        for (var first = 0; first < values.Length; first += Stretch)
        {
            foreach (var bucket in Buckets(first, room))
            {
                counts[(int)bucket]++;
            }
        }

        for (var bucket = 1; bucket < counts.Length; bucket++)
        {
            counts[bucket] += counts[bucket - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(double[]?[] wanted)
    {
        var filled = new int[wanted.Length];
        var room = new long[Stretch];
        for (var first = 0; first < values.Length; first += Stretch)
        {
            var stretch = values.Span[first..];
            var buckets = Buckets(first, room);
            for (var n = 0; n < buckets.Length; n++)
            {
                var bucket = (int)buckets[n];
                if (wanted[bucket] is { } members)
                {
                    members[filled[bucket]++] = stretch[n];
                }
            }
        }
    }

    // Hoare's (1961) selection: the value that would stand at this place if the members were sorted. It reorders them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(double[] members, int place)
    {
        var (low, high) = (0, members.Length - 1);
        while (low < high)
        {
            var (pivot, left, right) = (members[place], low, high);
            while (left <= right)
            {
                while (members[left] < pivot)
                {
                    left++;
                }

                while (pivot < members[right])
                {
                    right--;
                }

                if (left <= right)
                {
                    (members[left], members[right]) = (members[right], members[left]);
                    left++;
                    right--;
                }
            }

            low = right < place ? left : low;
            high = place < left ? right : high;
        }

        return members[place];
    }

    private int BucketOfRank(int rank)
    {
        var (low, high) = (0, below.Length - 1);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = below[middle] <= rank ? (middle, high) : (low, middle);
        }

        return low;
    }
}
