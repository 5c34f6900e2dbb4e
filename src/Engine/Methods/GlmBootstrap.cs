using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// The one-year GLM bootstraps of 3.2.3. They differ in two choices: whether the new diagonal is a gamma around the
/// pseudo-triangle's means or is resampled around the real fit's, and which triangle it is added to for re-reserving.
/// </summary>
internal sealed class GlmBootstrap
{
    private readonly Method method;
    private readonly Projection projection;
    private readonly double scale;
    private readonly bool hasProcessError;
    private readonly PseudoTriangle pseudo;
    private readonly Rereserving actuary;
    private readonly NextAmounts develop;
    private readonly ProcessError process = new(ProcessDistribution.Gamma);
    private readonly double[] variances = new double[Size];

    private GlmBootstrap(Method method, Projection projection, PoissonFit poisson, ErrorSources errors)
    {
        (this.method, this.projection, scale, develop) = (method, projection, poisson.Scale, Develop);
        hasProcessError = errors != ErrorSources.Estimation;
        pseudo = new PseudoTriangle(projection, poisson, resamples: errors != ErrorSources.Process);
        actuary = new Rereserving(projection, errors, years: 1);
    }

    public static Outcome<Model> Fit(Method method, Projection projection, ErrorSources errors)
    {
        var hasExclusions = projection.Fit.Mask.Links(projection.Fit.Triangle).Any(link => link.Cause == MaskCause.Excluded);
        var beyond = string.Join(" or ", new[]
        {
            hasExclusions ? "excluded links" : null,
            projection.HasLinkRules ? "rules that choose link ratios" : null,
            projection.HasPriorUltimates ? "Bornhuetter-Ferguson reserves" : null,
        }.OfType<string>());
        return beyond.Length > 0
            ? Outcome.Refused<Model>(Notice.Error(
                "method-cannot-honour",
                $"The {method.Name()} method models every increment, so it cannot honour {beyond}. "
                + "Use the recursive or the bayesian method, or value the line without them."))
            : PoissonFit.Of(projection.Fit).Then(poisson => Outcome.Of(
                new Model(() => new GlmBootstrap(method, projection, poisson, errors).Sample) { Scale = poisson.Scale }));
    }

    private void Sample(PathBlock block)
    {
        pseudo.Draw(block);
        actuary.Open(block);
        if (method != Method.GlmReserving)
        {
            actuary.Replace(pseudo);
        }

        actuary.Run(block, develop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        var key = block.Key.For(Streams.GlmProcess).For(age);
        if (method == Method.GlmImproved)
        {
            var paid = projection.Origins[projection.DevelopingIn(age)!.Value].Paid;
            pseudo.Increment(key, paid * (projection.Fit.Columns[age].Factor - 1), hasProcessError, next);
        }
        else
        {
            DrawGamma(key, age, next);
        }

        for (var n = 0; n < Vectors(next).Length; n++)
        {
            Vectors(next)[n] += Vectors(amounts)[n];
        }
    }

    // Steps 4 and 5 of 3.2.3.1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawGamma(StreamKey key, int age, double[] increments)
    {
        var latest = Vectors(pseudo.Latest(age));
        var factor = Vectors(pseudo.Factors[age]);
        var mean = Vectors(increments);
        for (var n = 0; n < mean.Length; n++)
        {
            mean[n] = latest[n] * (factor[n] - Vector<double>.One);
            Vectors(variances)[n] = Vector.Abs(mean[n]) * scale;
        }

        if (hasProcessError)
        {
            process.AddTo(increments, variances, key);
        }
    }
}
