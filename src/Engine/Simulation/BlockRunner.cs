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

    // A batch's sums are null until all its paths have been gathered.
    private readonly PowerSums[]?[] byBatch;
    private readonly PathDigest? digest;
    private readonly Lock hashing = new();
    private int negativePaths, pathsDone, batchesTaken, batchesHashed;

    private BlockRunner(Projection projection, SimulationOptions options, int years, PathDigest? digest)
    {
        (this.projection, this.digest) = (projection, digest);
        key = StreamKey.Of(options.Seed, options.Line);
        count = options.Count;
        double[] NewVector() => LongVector.Allocate(count);
        this.years = [.. Enumerable.Range(0, years).Select(_ => (NewVector(), NewVector(), NewVector()))];
        byBatch = new PowerSums[(options.Count + PathsInBatch - 1) / PathsInBatch][];
    }

    /// <summary>Draws the paths. A digest, if one is given, takes in the first year's CDRs as they are drawn.</summary>
    public static Sample Run(
        Projection projection, SimulationOptions options, int years, Func<BlockSampler> newSampler, IProgress<double>? progress,
        CancellationToken cancellation, PathDigest? digest = null)
    {
        var runner = new BlockRunner(projection, options, years, digest);
        var threads = Math.Min(Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount), runner.byBatch.Length);
        Parallel.For(0, threads, _ => runner.TakeBatches(newSampler(), progress, cancellation));
        cancellation.ThrowIfCancellationRequested();

        var byOrigin = projection.Origins.Select((_, origin) =>
            runner.byBatch.Aggregate(default(PowerSums), (sums, batch) => sums + batch![origin]).Moments(options.Count));
        return new Sample(
            [.. runner.years.Select(year => new SimulatedPaths(year.Cdr, year.Payments, year.BestEstimateNext))],
            [.. byOrigin],
            runner.negativePaths);
    }

    private void TakeBatches(BlockSampler sampler, IProgress<double>? progress, CancellationToken cancellation)
    {
        var block = new PathBlock(projection.Origins.Count, years.Length);
        var bestEstimates = new double[PathBlock.Size];
        int batch;
        while ((batch = Interlocked.Increment(ref batchesTaken) - 1) < byBatch.Length)
        {
            var sums = new PowerSums[projection.Origins.Count];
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
                Gather(block, first, sums, bestEstimates);
            }

            Volatile.Write(ref byBatch[batch], sums);
            HashFinishedBatches();
            progress?.Report((double)Interlocked.Add(ref pathsDone, end - start) / count);
        }
    }

    // No thread waits for another here. Whatever is passed over is hashed after a later batch, or when the digest is finished.
    private void HashFinishedBatches()
    {
        if (digest is null || !hashing.TryEnter())
        {
            return;
        }

        try
        {
            while (batchesHashed < byBatch.Length && Volatile.Read(ref byBatch[batchesHashed]) is not null)
            {
                batchesHashed++;
            }

            digest.Advance(years[0].Cdr.AsSpan(0, Math.Min(count, batchesHashed * PathsInBatch)));
        }
        finally
        {
            hashing.Exit();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(PathBlock block, int first, PowerSums[] sums, double[] bestEstimates)
    {
        Array.Fill(bestEstimates, projection.Rescaling.BestEstimate);
        var bestEstimate = PathBlock.Vectors(bestEstimates);
        for (var year = 0; year < years.Length; year++)
        {
            var cdr = PathBlock.Vectors(block.Years[year].Cdr);
            var payments = PathBlock.Vectors(block.Years[year].Payments);
            for (var n = 0; n < bestEstimate.Length; n++)
            {
                bestEstimate[n] = bestEstimate[n] - payments[n] - cdr[n];
            }

            block.Years[year].Cdr.AsSpan(0, block.Count).CopyTo(years[year].Cdr.AsSpan(first));
            block.Years[year].Payments.AsSpan(0, block.Count).CopyTo(years[year].Payments.AsSpan(first));
            bestEstimates.AsSpan(0, block.Count).CopyTo(years[year].BestEstimateNext.AsSpan(first));
        }

        for (var origin = 0; origin < sums.Length; origin++)
        {
            sums[origin] += block.ByOrigin[origin];
        }

        Interlocked.Add(ref negativePaths, block.Count - block.WentNegative.AsSpan(0, block.Count).Count(0L));
    }
}
