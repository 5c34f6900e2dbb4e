using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// The one-year recursive bootstrap of 4.3.1, a block of paths at a time. It walks the columns from the last to the first,
/// carrying each path's factor to ultimate at I+1. Steps 2 to 4 come to one deviation of next year's amount from its mean:
/// <code>C·(f^b − f) + σ·√C·ε.</code>
/// The tests hold a plain version that follows the paper step by step.
/// </summary>
internal sealed class RecursiveBootstrap
{
    private readonly Projection projection;
    private readonly ErrorSources errors;
    private readonly double[][] weights;
    private readonly Resampler resampler;
    private readonly RandomStream stream = new();
    private readonly double[] toUltimate = new double[Size];
    private readonly double[] scratch = new double[Size];

    public RecursiveBootstrap(Projection projection, double[] residuals, ErrorSources errors)
    {
        this.projection = projection;
        this.errors = errors;
        resampler = new Resampler(residuals, Size);
        weights = [.. projection.Fit.Columns.Select((column, age) => projection.DevelopingIn(age) is { } index
            ? ResamplingWeights.OfAmount(projection.Origins[index].Paid, column, errors)
            : [])];
    }

    public void Sample(PathBlock block)
    {
        block.Years[0].Payments.AsSpan().Fill(projection.ExpectedPayments);
        DrawTail(block);
        for (var age = weights.Length - 1; age >= 0; age--)
        {
            if (projection.DevelopingIn(age) is { } index)
            {
                DrawDeviations(block.Key, age, projection.Origins[index].Paid);
                Develop(block, age, projection.Origins[index]);
                block.ByOrigin[index] = block.SumsOf(scratch);
            }
            else
            {
                foreach (ref var factor in Vectors(toUltimate))
                {
                    factor *= projection.Fit.Columns[age].Factor;
                }
            }
        }
    }

    // Step 5.b, and the CDR of the origins that carry only the tail.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTail(PathBlock block)
    {
        var tail = projection.Tail;
        if (tail.Variance == 0 || errors == ErrorSources.Process)
        {
            toUltimate.AsSpan().Fill(tail.Factor);
            return;
        }

        TailDraw.Fill(tail, stream.Start(block.Key.For(Streams.Tail).Value), toUltimate);
        var factors = Vectors(toUltimate);
        var gains = Vectors(scratch);
        for (var n = 0; n < gains.Length; n++)
        {
            gains[n] = Vector.Create(tail.Factor) - factors[n];
        }

        var sums = block.SumsOf(scratch);
        double developed = 0;
        for (var index = 0; index < projection.Origins.Count && projection.Origins[index].Age == weights.Length; index++)
        {
            var paid = projection.Origins[index].Scale * projection.Origins[index].Paid;
            block.ByOrigin[index] = sums.Times(paid);
            developed += paid;
        }

        var cdr = Vectors(block.Years[0].Cdr);
        for (var n = 0; n < cdr.Length; n++)
        {
            cdr[n] += gains[n] * developed;
        }
    }

    // Steps 2 to 4.
    private void DrawDeviations(StreamKey key, int age, double paid)
    {
        var sigmaSquared = projection.Fit.Columns[age].SigmaSquared;
        if (sigmaSquared > 0 && errors != ErrorSources.Estimation)
        {
            stream.Start(key.For(Streams.Process).For(age).Value).Normals(scratch, Math.Sqrt(sigmaSquared * paid));
        }
        else
        {
            Array.Clear(scratch);
        }

        if (weights[age].Length > 0)
        {
            resampler.AddWeighted(stream.Start(key.For(Streams.Residuals).For(age).Value), weights[age], scratch);
        }
    }

    // Steps 5.a, 6 and 7 for one origin. Each deviation is replaced by the origin's CDR.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Develop(PathBlock block, int age, ProjectedOrigin origin)
    {
        if (WideMath.IsSupported)
        {
            WideSteps.Develop(
                block, origin, projection.Fit.Columns[age].Factor, FactorUpdate.Pull(projection, age), scratch, toUltimate);
            return;
        }

        var factor = Vector.Create(projection.Fit.Columns[age].Factor);
        var expected = factor * origin.Paid;
        var ultimate = Vector.Create(origin.Ultimate);
        var scale = Vector.Create(origin.RiskScale);
        var pull = Vector.Create(FactorUpdate.Pull(projection, age));

        var deviations = Vectors(scratch);
        var factors = Vectors(toUltimate);
        var cdr = Vectors(block.Years[0].Cdr);
        var payments = Vectors(block.Years[0].Payments);
        var negative = block.NegativeMask;
        for (var n = 0; n < deviations.Length; n++)
        {
            var deviation = deviations[n];
            var next = expected + deviation;
            var result = scale * (ultimate - (next * factors[n]));
            factors[n] *= FactorUpdate.FromDeviation(factor, pull, deviation);
            payments[n] += scale * deviation;
            cdr[n] += result;
            negative[n] |= Vector.LessThan(next, Vector<double>.Zero);
            deviations[n] = result;
        }
    }
}
