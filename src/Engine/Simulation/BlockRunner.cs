using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>Fills a block of paths. Each thread has a sampler of its own, which may keep scratch space.</summary>
internal delegate void BlockSampler(PathBlock block);

/// <summary>What a simulation yields before it is summarised.</summary>
internal sealed record Sample(IReadOnlyList<SimulatedPaths> Years, IReadOnlyList<Moments> ByOrigin, int NegativePaths);

/// <summary>
/// Shares the blocks of a simulation among threads, and gathers them in their own order, whichever thread made each.
/// </summary>
internal sealed class BlockRunner
{
    // Sums by origin are kept for each batch of blocks rather than for each block, so that their memory stays small.
    private const int BlocksInBatch = 8;
    private const int PathsInBatch = BlocksInBatch * PathBlock.Size;

    private readonly Projection projection;
    private readonly StreamKey key;
    private readonly int count;
    private readonly (double[] Cdr, double[] Payments, double[] BestEstimateNext)[] years;
    private readonly PowerSums[][] byBatch;
    private int negativePaths, pathsDone, batchesTaken;

    private BlockRunner(Projection projection, SimulationOptions options, int years)
    {
        this.projection = projection;
        key = StreamKey.Of(options.Seed, options.Line);
        count = options.Count;
        double[] NewVector() => GC.AllocateUninitializedArray<double>(count);
        this.years = [.. Enumerable.Range(0, years).Select(_ => (NewVector(), NewVector(), NewVector()))];
        byBatch = new PowerSums[(options.Count + PathsInBatch - 1) / PathsInBatch][];
    }

    public static Sample Run(
        Projection projection, SimulationOptions options, int years, Func<BlockSampler> newSampler, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        var runner = new BlockRunner(projection, options, years);
        var threads = Math.Min(Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount), runner.byBatch.Length);
        Parallel.For(0, threads, _ => runner.TakeBatches(newSampler(), progress, cancellation));
        cancellation.ThrowIfCancellationRequested();

        var byOrigin = projection.Origins.Select((_, origin) =>
            runner.byBatch.Aggregate(default(PowerSums), (sums, batch) => sums + batch[origin]).Moments(options.Count));
        return new Sample(
            [.. runner.years.Select(year => new SimulatedPaths(year.Cdr, year.Payments, year.BestEstimateNext))],
            [.. byOrigin],
            runner.negativePaths);
    }

    private void TakeBatches(BlockSampler sampler, IProgress<double>? progress, CancellationToken cancellation)
    {
        var block = new PathBlock(projection.Origins.Count, years.Length);
        int batch;
        while ((batch = Interlocked.Increment(ref batchesTaken) - 1) < byBatch.Length)
        {
            var sums = byBatch[batch] = new PowerSums[projection.Origins.Count];
            var (start, end) = (batch * PathsInBatch, Math.Min(count, (batch + 1) * PathsInBatch));
            for (var first = start; first < end; first += PathBlock.Size)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return;
                }

                block.Reset(key.For(first / PathBlock.Size), Math.Min(PathBlock.Size, end - first));
                sampler(block);
                projection.Rescaling.Apply(block);
                Gather(block, first, sums);
            }

            progress?.Report((double)Interlocked.Add(ref pathsDone, end - start) / count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(PathBlock block, int first, PowerSums[] sums)
    {
        var bestEstimate = projection.Rescaling.BestEstimate;
        for (var year = 0; year < years.Length; year++)
        {
            var cdr = block.Years[year].Cdr.AsSpan(0, block.Count);
            var payments = block.Years[year].Payments.AsSpan(0, block.Count);
            var opening = year == 0 ? [] : years[year - 1].BestEstimateNext.AsSpan(first, block.Count);
            var closing = years[year].BestEstimateNext.AsSpan(first, block.Count);
            cdr.CopyTo(years[year].Cdr.AsSpan(first));
            payments.CopyTo(years[year].Payments.AsSpan(first));
            for (var path = 0; path < closing.Length; path++)
            {
                closing[path] = (year == 0 ? bestEstimate : opening[path]) - payments[path] - cdr[path];
            }
        }

        for (var origin = 0; origin < sums.Length; origin++)
        {
            sums[origin] += block.ByOrigin[origin];
        }

        Interlocked.Add(ref negativePaths, block.Count - block.WentNegative.AsSpan(0, block.Count).Count(0L));
    }
}
