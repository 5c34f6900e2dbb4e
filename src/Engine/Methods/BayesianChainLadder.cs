using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// The one-year Bayesian chain ladder (3.2.2.5 and 3.2.2.6). Each path takes one of the chains' draws of (τ, μ, τ_θ). Given
/// those, θ_j and next year's ratio are normal, so one normal draws both.
/// </summary>
internal sealed class BayesianChainLadder
{
    // The limits that Vehtari and others (2021) advise for their rank-normalised forms of these statistics.
    private const double LargestRHat = 1.01, SmallestSample = 400;

    private readonly RatioSummary[] columns;
    private readonly Posterior posterior;
    private readonly ErrorSources errors;
    private readonly Rereserving actuary;
    private readonly NextAmounts develop;
    private readonly RandomStream stream = new();
    private readonly double[] tau = new double[Size], mu = new double[Size], tauTheta = new double[Size];

    private BayesianChainLadder(Projection projection, RatioSummary[] columns, Posterior posterior, ErrorSources errors)
    {
        (this.columns, this.posterior, this.errors, develop) = (columns, posterior, errors, Develop);
        actuary = new Rereserving(projection, errors, years: 1);
    }

    public static Outcome<Model> Fit(Projection projection, SimulationOptions options, CancellationToken cancellation)
    {
        RatioSummary[] columns = [.. projection.Fit.Columns.Select(RatioSummary.Of)];
        var key = StreamKey.Of(options.Seed, options.Line).For(Streams.Chains);
        var posterior = GibbsSampler.Run(columns, options.Bayesian, key, cancellation);
        var (rHat, sample, _, _) = posterior.Convergence;
        if (!double.IsFinite(rHat + sample))
        {
            return Outcome.Refused<Model>(Overflow.Notice);
        }

        if (rHat > LargestRHat || sample < SmallestSample)
        {
            return Outcome.Refused<Model>(Notice.Error(
                "not-converged",
                Invariant(
                    $"The Markov chains have not converged: R-hat is {rHat:0.000} (at most {LargestRHat} is needed) and the ")
                + Invariant($"effective sample size {sample:0} (at least {SmallestSample}). ")
                + "Run more iterations, set firmer priors, or use another method."));
        }

        return Outcome.Of(new Model(() => new BayesianChainLadder(projection, columns, posterior, options.Errors).Sample)
        {
            Convergence = posterior.Convergence,
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(PathBlock block)
    {
        var draws = posterior.Draws;
        stream.Start(block.Key.For(Streams.Posterior).Value).Uniforms(tau);
        for (var path = 0; path < Size; path++)
        {
            (tau[path], mu[path], tauTheta[path]) = draws[Math.Min((int)(tau[path] * draws.Length), draws.Length - 1)];
        }

        actuary.Open(block);
        actuary.Run(block, develop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        if (columns[age].Count == 0)
        {
            amounts.CopyTo(next, 0);
            return;
        }

        stream.Start(block.Key.For(Streams.BayesianRatios).For(age).Value).Normals(next);
        var (count, observed) = ((double)columns[age].Count, Vector.Create(columns[age].Mean));
        var results = Vectors(next);
        for (var n = 0; n < results.Length; n++)
        {
            var (ofRatios, ofFactors) = (Vectors(tau)[n], Vectors(tauTheta)[n]);
            var (estimation, process) = (Vector<double>.One / (ofFactors + (ofRatios * count)), Vector<double>.One / ofRatios);
            var mean = observed + ((Vectors(mu)[n] - observed) * ofFactors * estimation);
            var ratio = errors switch
            {
                ErrorSources.Process => Vector.Create(posterior.MeanFactors[age]) + (Vector.SquareRoot(process) * results[n]),
                ErrorSources.Estimation => mean + (Vector.SquareRoot(estimation) * results[n]),
                _ => mean + (Vector.SquareRoot(estimation + process) * results[n]),
            };
            results[n] = Vectors(amounts)[n] * ratio;
        }
    }
}
