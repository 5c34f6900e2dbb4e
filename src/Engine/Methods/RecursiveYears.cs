using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// The recursive bootstrap with the extensions of 4.1: several years, management rules and skewed process error. Each path
/// draws its factors once (steps 2 and 3), and then one diagonal a year (step 4). It draws the same numbers as
/// <see cref="RecursiveBootstrap"/>, so a change of rule shows its effect and not fresh noise.
/// </summary>
internal sealed class RecursiveYears
{
    private readonly IReadOnlyList<Column> columns;
    private readonly ErrorSources errors;
    private readonly Rereserving actuary;
    private readonly Resampler resampler;
    private readonly ProcessError process;
    private readonly NextAmounts develop;
    private readonly RandomStream stream = new();
    private readonly double[][] weights, pseudoFactors;
    private readonly double[] variances = new double[Size];

    private RecursiveYears(Projection projection, double[] residuals, SimulationOptions options)
    {
        (columns, errors, develop) = (projection.Fit.Columns, options.Errors, Develop);
        actuary = new Rereserving(projection, errors, options.Years);
        resampler = new Resampler(residuals, Size);
        process = new ProcessError(options.ProcessDistribution);
        pseudoFactors = NewVectors(columns.Count);
        weights = [.. columns.Select(column => ResamplingWeights.OfFactor(column, errors))];
    }

    public static Outcome<Model> Fit(Projection projection, SimulationOptions options) =>
        ResidualPool.Of(projection.Fit).Then(pool => Outcome.Of(new Model(() => NewSampler(projection, pool, options))
        {
            ExactSd = projection.IsChainLadder ? Math.Sqrt(new ClosedFormErrors(projection).Exact(options.Errors).Total) : null,
            NewSamplerByOrigin = () => new RecursiveYears(projection, pool, options).Sample,
        }));

    private static BlockSampler NewSampler(Projection projection, double[] pool, SimulationOptions options)
    {
        if (!projection.IsChainLadder || options.ProcessDistribution != ProcessDistribution.Normal)
        {
            return new RecursiveYears(projection, pool, options).Sample;
        }

        var firstYear = new RecursiveBootstrap(projection, pool, options.Errors);
        if (options.Years == 1)
        {
            return firstYear.Sample;
        }

        // The two kernels round differently. Asking for more years must not change the digest of the first.
        var allYears = new RecursiveYears(projection, pool, options);
        return block =>
        {
            allYears.Sample(block);
            block.Years[0].Clear();
            firstYear.Sample(block);
        };
    }

    private void Sample(PathBlock block)
    {
        for (var age = 0; age < columns.Count; age++)
        {
            Array.Fill(pseudoFactors[age], columns[age].Factor);
            if (weights[age].Length > 0)
            {
                stream.Start(block.Key.For(Streams.Residuals).For(age).Value);
                resampler.AddWeighted(stream, weights[age], pseudoFactors[age]);
            }
        }

        actuary.Open(block);
        actuary.Run(block, develop);
    }

    // A simulated amount may be below zero, and its variance is then σ²·|C|.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        var sigmaSquared = errors == ErrorSources.Estimation ? 0 : columns[age].SigmaSquared;
        var start = Vectors(amounts);
        var factor = Vectors(pseudoFactors[age]);
        var mean = Vectors(next);
        var variance = Vectors(variances);
        for (var n = 0; n < start.Length; n++)
        {
            mean[n] = start[n] * factor[n];
            variance[n] = Vector.Abs(start[n]) * sigmaSquared;
        }

        if (sigmaSquared > 0)
        {
            var key = block.Key.For(Streams.Process).For(age);
            process.AddTo(next, variances, year == 0 ? key : key.For(year));
        }
    }
}
