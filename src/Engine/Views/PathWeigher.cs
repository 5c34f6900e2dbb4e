using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>Picks a part of a line's payments.</summary>
/// <param name="ByOrigin">The share of each of <see cref="Projection.Origins"/>.</param>
/// <param name="IsDiscount">Whether each year's payments count only for what discounting takes off them.</param>
internal sealed record Weighting(double[] ByOrigin, bool IsDiscount = false);

/// <summary>How each path of a block would reserve at the year's end: its own factors, its tail, and their product.</summary>
internal readonly record struct ClosingPattern(double[][] Factors, double[] Tail, double[] ToUltimate);

/// <summary>
/// Follows <see cref="Rereserving"/> through a block's first year, and adds up the origins once for each weighting. Every view
/// of the paths is made from these sums.
/// </summary>
internal sealed class PathWeigher(Projection projection, Timing? timing, IReadOnlyList<Weighting> weightings)
{
    private readonly double[] increments = new double[Size], payments = new double[Size], discountCdr = new double[Size];
    private readonly double[][] cdrSums = NewVectors(weightings.Count), paymentSums = NewVectors(weightings.Count);

    /// <summary>Hands over the block's sums, which start again from zero.</summary>
    public void MoveTo(Weighed[] parts, int firstPath, int count)
    {
        for (var part = 0; part < parts.Length; part++)
        {
            Array.Copy(cdrSums[part], 0, parts[part].Cdr, firstPath, count);
            Array.Copy(paymentSums[part], 0, parts[part].Payments, firstPath, count);
            Array.Clear(cdrSums[part]);
            Array.Clear(paymentSums[part]);
        }
    }

    /// <summary>Notes what the origin that is about to be reserved pays in the year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pay(ProjectedOrigin origin, double[] start, double[] end)
    {
        var expected = origin.Base * (projection.Fit.Columns[origin.Age].Factor - 1);
        var scale = origin.RiskScale;
        var notOccurred = Vector.Create((scale - origin.Scale) * expected);
        for (var n = 0; n < Vectors(start).Length; n++)
        {
            var increment = Vectors(end)[n] - Vectors(start)[n];
            Vectors(increments)[n] = increment;
            Vectors(payments)[n] = (increment * scale) - notOccurred;
        }
    }

    /// <summary>Adds an origin that has just been reserved again.</summary>
    /// <param name="index">The origin's place in <see cref="Projection.Origins"/>.</param>
    /// <param name="cdr">Its CDR.</param>
    /// <param name="amounts">What it has come to at the year's end.</param>
    /// <param name="priorUltimate">Its prior, if it is still reserved from one at the year's end.</param>
    /// <param name="pattern">The factors by which it was reserved again.</param>
    public void Reserve(int index, double[] cdr, double[] amounts, double? priorUltimate, ClosingPattern pattern)
    {
        var origin = projection.Origins[index];
        var isInTail = origin.Age == projection.Fit.Columns.Count;
        if (isInTail)
        {
            Array.Clear(payments);
        }

        if (timing is not null && isInTail)
        {
            Array.Clear(discountCdr);
            CopulaScores.AddMultiple(cdr, timing.OfTail(origin), discountCdr);
        }
        else if (timing is not null)
        {
            Discount(timing, origin, amounts, priorUltimate, pattern);
        }

        for (var part = 0; part < weightings.Count; part++)
        {
            var (weight, isDiscount) = (weightings[part].ByOrigin[index], weightings[part].IsDiscount);
            CopulaScores.AddMultiple(isDiscount ? discountCdr : cdr, weight, cdrSums[part]);
            CopulaScores.AddMultiple(payments, isDiscount ? weight * timing![0] : weight, paymentSums[part]);
        }
    }

    // The discount on today's reserve, less those on the year's payment and on the closing reserve. The last is worked out from
    // the tail backwards, as in Timing.OfReserve, but on each path's own factors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Discount(
        Timing discounts, ProjectedOrigin origin, double[] amounts, double? priorUltimate, ClosingPattern pattern)
    {
        var perUnitPaid = Vectors(discountCdr);
        var onTail = discounts.OfTail(origin);
        for (var n = 0; n < perUnitPaid.Length; n++)
        {
            perUnitPaid[n] = (Vectors(pattern.Tail)[n] - Vector<double>.One) * onTail;
        }

        for (var age = pattern.Factors.Length - 1; age > origin.Age; age--)
        {
            var discount = discounts[age - origin.Age];
            var factor = Vectors(pattern.Factors[age]);
            for (var n = 0; n < perUnitPaid.Length; n++)
            {
                perUnitPaid[n] = ((factor[n] - Vector<double>.One) * discount) + (factor[n] * perUnitPaid[n]);
            }
        }

        var opening = Vector.Create(discounts.OfReserve(origin));
        var offset = Vector.Create(origin.Paid - origin.Base);
        var prior = Vector.Create(priorUltimate ?? 0);
        var (thisYear, scale) = (discounts[0], origin.RiskScale);
        var results = Vectors(discountCdr);
        for (var n = 0; n < results.Length; n++)
        {
            var developed = priorUltimate is null ? Vectors(amounts)[n] + offset : prior / Vectors(pattern.ToUltimate)[n];
            var closing = developed * perUnitPaid[n];
            results[n] = (opening - (Vectors(increments)[n] * thisYear) - closing) * scale;
        }
    }
}
