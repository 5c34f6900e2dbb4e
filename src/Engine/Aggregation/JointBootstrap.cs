using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>
/// The recursive bootstrap of 4.3.1 on several triangles at once, as the paper's conclusion proposes. A cell draws one place in
/// the pools for all the lines, and the normal errors of an age, and of the tail, have the residuals' correlation.
/// </summary>
internal sealed class JointBootstrap
{
    private const int TailAge = -1, ResidualStream = 0, NormalStream = 1;

    private readonly IReadOnlyList<Projection> lines;
    private readonly IReadOnlyList<Factor> factors;
    private readonly ErrorSources errors;
    private readonly double[][][] weights;
    private readonly Resampler[] resamplers;
    private readonly RandomStream stream = new();
    private readonly double[][] deviations, toUltimate;
    private readonly double[] normals = new double[PathBlock.Size];

    private JointBootstrap(
        IReadOnlyList<Projection> lines, CommonResiduals residuals, IReadOnlyList<Factor> factors, ErrorSources errors)
    {
        (this.lines, this.factors, this.errors) = (lines, factors, errors);
        var years = lines.Max(line => line.Fit.Triangle.YearsBack(0));
        weights = [.. lines.Select(line => line.Fit.Columns.Select((_, age) => Weights(line, age, years)).ToArray())];
        resamplers = [.. residuals.Pools.Select(pool => new Resampler(pool, PathBlock.Size))];
        deviations = [.. lines.Select(_ => new double[PathBlock.Size])];
        toUltimate = [.. lines.Select(_ => new double[PathBlock.Size])];
    }

    /// <summary>
    /// Its paths only put each line's own in order. So it takes the links as the rules chose them today, and draws one year of
    /// normal errors, the tail's included: the rules, the years and the laws have already shaped the lines' own paths.
    /// </summary>
    public static MethodScope Scope { get; } = new()
    {
        Honours =
        [
            Choice.Tail, Choice.ExcludedLinks, Choice.LogLinearSigma, Choice.PartYear, Choice.OneSourceOfError,
            Choice.PooledVariances, Choice.SelectedFactors,
        ],
        HasNoUseFor =
            [Choice.LinkRules, Choice.LaterYears, Choice.SkewedProcessError, Choice.BookedScaling, Choice.IncurredClaims],
    };

    /// <summary>Each line's CDR.</summary>
    public static double[][] Run(
        IReadOnlyList<Projection> lines,
        CommonResiduals residuals,
        IReadOnlyList<Factor> factors,
        SimulationOptions options,
        CancellationToken cancellation)
    {
        double[][] cdrs = [.. lines.Select(_ => new double[options.Count])];
        var key = StreamKey.Of(options.Seed, "joint/residuals");
        var threads = Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount);
        Parallel.For(
            0,
            (options.Count + PathBlock.Size - 1) / PathBlock.Size,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            () => new JointBootstrap(lines, residuals, factors, options.Errors),
            (block, _, sampler) => sampler.Sample(key.For(block), cdrs, block * PathBlock.Size),
            _ => { });
        return cdrs;
    }

    // Every line has a weight for every origin of any line, so that all draw the same places.
    private double[] Weights(Projection line, int age, int years)
    {
        var column = line.Fit.Columns[age];
        var paid = line.DevelopingIn(age) is { } index ? line.Origins[index].Paid : 0;
        var weights = new double[years - age];
        foreach (var (ratio, weight) in column.Ratios.Zip(ResamplingWeights.OfAmount(paid, column, errors)))
        {
            weights[line.Fit.Triangle.YearsBack(ratio.Origin) - age - 1] = weight;
        }

        return weights;
    }

    private JointBootstrap Sample(StreamKey key, double[][] cdrs, int first)
    {
        DrawNormals(key.For(TailAge), line => errors == ErrorSources.Process ? 0 : Math.Sqrt(line.Tail.Variance));
        foreach (var (n, line) in lines.Index())
        {
            toUltimate[n].AsSpan().Fill(line.Tail.Factor);
            CopulaScores.AddMultiple(deviations[n], 1, toUltimate[n]);
            var developed =
                line.Origins.Where(origin => origin.Age == line.Fit.Columns.Count).Sum(origin => origin.Scale * origin.Paid);
            CopulaScores.AddMultiple(deviations[n], -developed, cdrs[n].AsSpan(first));
        }

        for (var age = lines.Max(line => line.Fit.Columns.Count) - 1; age >= 0; age--)
        {
            DrawNormals(key.For(age), line => ProcessDeviation(line, age));
            for (var n = 0; n < lines.Count; n++)
            {
                if (age < weights[n].Length)
                {
                    var draws = errors == ErrorSources.Process ? [] : weights[n][age];
                    resamplers[n].AddWeighted(stream.Start(key.For(age).For(ResidualStream).Value), draws, deviations[n]);
                    Develop(n, age, cdrs[n].AsSpan(first));
                }
            }
        }

        return this;
    }

    private double ProcessDeviation(Projection line, int age) =>
        errors != ErrorSources.Estimation && age < line.Fit.Columns.Count && line.DevelopingIn(age) is { } index
            ? Math.Sqrt(line.Fit.Columns[age].SigmaSquared * line.Origins[index].Paid)
            : 0;

    private void DrawNormals(StreamKey key, Func<Projection, double> standardDeviation)
    {
        Array.ForEach(deviations, values => Array.Clear(values));
        foreach (var (index, factor) in factors.Index())
        {
            stream.Start(key.For(NormalStream).For(index).Value).Normals(normals);
            foreach (var (line, weight) in factor.Loadings)
            {
                CopulaScores.AddMultiple(normals, weight * standardDeviation(lines[line]), deviations[line]);
            }
        }
    }

    // Steps 5.a, 6 and 7. With no origin in the column the deviations are zero, and only the factor is carried on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(int line, int age, Span<double> cdr)
    {
        var projection = lines[line];
        var origin = projection.DevelopingIn(age) is { } index ? projection.Origins[index] : null;
        var pull = Vector.Create(FactorUpdate.Pull(projection, age));
        var factor = Vector.Create(projection.Fit.Columns[age].Factor);
        var expected = factor * (origin?.Paid ?? 0);
        var ultimate = Vector.Create(origin?.Ultimate ?? 0);
        var results = PathBlock.Vectors(deviations[line]);
        var later = PathBlock.Vectors(toUltimate[line]);
        for (var n = 0; n < results.Length; n++)
        {
            var deviation = results[n];
            results[n] = ultimate - ((expected + deviation) * later[n]);
            later[n] *= FactorUpdate.FromDeviation(factor, pull, deviation);
        }

        CopulaScores.AddMultiple(deviations[line], origin?.RiskScale ?? 0, cdr);
    }
}
