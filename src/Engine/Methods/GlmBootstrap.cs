using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>How a GLM bootstrap draws the new diagonal.</summary>
internal enum GlmDiagonal
{
    /// <summary>A gamma around the pseudo-triangle's means (3.2.3.1).</summary>
    Gamma,

    /// <summary>Resampled residuals around the real fit's means (3.2.3.2).</summary>
    Resampled,
}

/// <summary>The triangle to which a GLM bootstrap adds the new diagonal, to reserve again.</summary>
internal enum GlmTriangle
{
    Pseudo,
    Real,
}

/// <summary>The two ways in which the GLM bootstraps differ.</summary>
internal sealed record GlmVariant(GlmDiagonal Diagonal, GlmTriangle ReservesOn);

/// <summary>The one-year GLM bootstraps of 3.2.3.</summary>
internal sealed class GlmBootstrap
{
    private readonly GlmVariant variant;
    private readonly Projection projection;
    private readonly double scale;
    private readonly bool hasProcessError;
    private readonly PseudoTriangle pseudo;
    private readonly Rereserving actuary;
    private readonly NextAmounts develop;
    private readonly ProcessError process = new(ProcessDistribution.Gamma);
    private readonly double[] variances = new double[Size];

    private GlmBootstrap(GlmVariant variant, Projection projection, PoissonFit poisson, ErrorSources errors)
    {
        (this.variant, this.projection, scale, develop) = (variant, projection, poisson.Scale, Develop);
        hasProcessError = errors != ErrorSources.Estimation;
        pseudo = new PseudoTriangle(projection, poisson, resamples: errors != ErrorSources.Process);
        actuary = new Rereserving(projection, errors, years: 1);
    }

    public static Outcome<Model> Fit(GlmVariant variant, Projection projection, SimulationOptions options) =>
        PoissonFit.Of(projection.Fit).Then(poisson => Outcome.Of(
            new Model(() => new GlmBootstrap(variant, projection, poisson, options.Errors).Sample) { Scale = poisson.Scale }));

    private void Sample(PathBlock block)
    {
        pseudo.Draw(block);
        actuary.Open(block);
        if (variant.ReservesOn == GlmTriangle.Pseudo)
        {
            actuary.Replace(pseudo);
        }

        actuary.Run(block, develop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        var key = block.Key.For(Streams.GlmProcess).For(age);
        if (variant.Diagonal == GlmDiagonal.Resampled)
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
