using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>A method's draw of the amounts that a column's developing origin reaches in a year, counted from 0.</summary>
internal delegate void NextAmounts(PathBlock block, int year, int age, double[] amounts, double[] next);

/// <summary>
/// The actuary in the box (3.2.1): adds a method's diagonal to a block of triangles and reserves again by the line's own rules,
/// year after year. Each year walks from the oldest origin to the newest, carrying the factor to ultimate. A year's CDR is the
/// fall in the ultimates.
/// </summary>
internal sealed class Rereserving
{
    private readonly Projection projection;
    private readonly ErrorSources errors;
    private readonly int years, lastAge;
    private readonly PathSelection? selection;
    private readonly RandomStream stream = new();
    private readonly double[] tail = new double[Size], toUltimate = new double[Size], next = new double[Size];
    private readonly double[] originCdr = new double[Size];
    private readonly double[][] amounts, ultimates, factors, volumes;
    private readonly double[] tailPaid;

    public Rereserving(Projection projection, ErrorSources errors, int years)
    {
        (this.projection, this.errors, this.years, lastAge) = (projection, errors, years, projection.Fit.Columns.Count);
        selection = projection.HasLinkRules ? new PathSelection(projection, years) : null;
        (amounts, ultimates) = (NewVectors(projection.Origins.Count), NewVectors(projection.Origins.Count));
        (factors, volumes) = (NewVectors(lastAge), NewVectors(lastAge));
        tailPaid = projection.Tail.SharesPaid();
    }

    /// <summary>Puts the real triangle on every path, and draws the tail (step 5.b).</summary>
    public void Open(PathBlock block)
    {
        for (var index = 0; index < amounts.Length; index++)
        {
            Array.Fill(amounts[index], projection.Origins[index].Base);
            Array.Fill(ultimates[index], projection.Origins[index].Ultimate);
        }

        for (var age = 0; age < lastAge; age++)
        {
            Array.Fill(factors[age], projection.Fit.Columns[age].Factor);
            Array.Fill(volumes[age], projection.Fit.Columns[age].Volume);
        }

        if (projection.Tail.Variance == 0 || errors == ErrorSources.Process)
        {
            Array.Fill(tail, projection.Tail.Factor);
        }
        else
        {
            TailDraw.Fill(projection.Tail, stream.Start(block.Key.For(Streams.Tail).Value), tail);
        }
    }

    /// <summary>Puts a pseudo-triangle in place of the real one. The opening reserves stay the real ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(PseudoTriangle pseudo)
    {
        for (var age = 0; age < lastAge; age++)
        {
            pseudo.Factors[age].CopyTo(factors[age], 0);
            pseudo.Volumes[age].CopyTo(volumes[age], 0);
            if (projection.DevelopingIn(age) is { } index)
            {
                pseudo.Latest(age).CopyTo(amounts[index], 0);
                var reserve = Vector.Create(projection.Origins[index].Ultimate - projection.Origins[index].Paid);
                for (var n = 0; n < Vectors(tail).Length; n++)
                {
                    Vectors(ultimates[index])[n] = Vectors(amounts[index])[n] + reserve;
                }
            }
        }
    }

    public void Run(PathBlock block, NextAmounts draw)
    {
        for (var year = 0; year < years; year++)
        {
            tail.CopyTo(toUltimate, 0);
            var folded = lastAge;
            for (var index = 0; index < amounts.Length; index++)
            {
                var origin = projection.Origins[index];
                var age = origin.Age + year;
                if (origin.Scale == 0 && origin.Paid <= 0)
                {
                    continue;
                }

                if (age < lastAge)
                {
                    while (folded > age + 1)
                    {
                        Fold(--folded, year);
                    }

                    draw(block, year, age, amounts[index], next);
                    Learn(index, age, year);
                    block.Weigher?.Pay(origin, amounts[index], next);
                    Pay(block, index, year);
                    Reserve(block, index, age + 1, year);
                }
                else if (year == 0)
                {
                    Reserve(block, index, lastAge, year);
                }
                else
                {
                    PayTail(block, index, year);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(int age, int year)
    {
        selection?.Refit(age, year, factors[age]);
        var product = Vectors(toUltimate);
        var factor = Vectors(factors[age]);
        for (var n = 0; n < product.Length; n++)
        {
            product[n] *= factor[n];
        }
    }

    // Step 5.a.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(int index, int age, int year)
    {
        if (projection.Origins[index] is not { Paid: > 0, Row: { } row } || !projection.Counts(index, age))
        {
            return;
        }

        if (selection is not null)
        {
            selection.Record(age, year, row, amounts[index], next);
            return;
        }

        var factor = Vectors(factors[age]);
        var volume = Vectors(volumes[age]);
        var start = Vectors(amounts[index]);
        var end = Vectors(next);
        for (var n = 0; n < factor.Length; n++)
        {
            volume[n] += start[n];
            factor[n] = FactorUpdate.FromLink(factor[n], volume[n], start[n], end[n]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay(PathBlock block, int index, int year)
    {
        var origin = projection.Origins[index];
        var scale = origin.RiskScale;
        var expected = ExpectedAmount(origin, origin.Age + year + 1) - ExpectedAmount(origin, origin.Age + year);
        var notOccurred = Vector.Create((scale - origin.Scale) * expected);
        var payments = Vectors(block.Years[year].Payments);
        var amount = Vectors(amounts[index]);
        var end = Vectors(next);
        var negative = block.NegativeMask;
        for (var n = 0; n < payments.Length; n++)
        {
            payments[n] += ((end[n] - amount[n]) * scale) - notOccurred;
            negative[n] |= Vector.LessThan(end[n], Vector<double>.Zero);
            amount[n] = end[n];
        }
    }

    // Steps 6 and 7 for one origin, at the age that it has reached.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reserve(PathBlock block, int index, int age, int year)
    {
        var origin = projection.Origins[index];
        var scale = origin.RiskScale;
        var reached = projection.Fit.Triangle.AgeAt(age + origin.YearsPastLastAge);
        var priorUltimate = origin.PriorUltimate is null
            ? null
            : projection.Assumptions.BornhuetterFerguson?.PriorUltimateAt(origin.Label, reached);
        var offset = Vector.Create(origin.Paid - origin.Base);
        var expected = Vector.Create(priorUltimate ?? 0);
        var cdr = Vectors(block.Years[year].Cdr);
        var amount = Vectors(amounts[index]);
        var ultimate = Vectors(ultimates[index]);
        var factor = Vectors(toUltimate);
        var results = Vectors(originCdr);
        for (var n = 0; n < cdr.Length; n++)
        {
            var paid = amount[n] + offset;
            var revised = priorUltimate is null ? paid * factor[n] : paid + (expected - (expected / factor[n]));
            results[n] = (ultimate[n] - revised) * scale;
            cdr[n] += results[n];
            ultimate[n] = revised;
        }

        if (year == 0)
        {
            block.ByOrigin[index] = block.SumsOf(originCdr);
            block.Weigher?.Reserve(index, originCdr, amounts[index], priorUltimate, new(factors, tail, toUltimate));
        }
    }

    // Step 6 keeps the whole tail in BE(I+1), so an origin that starts at the last age makes up its first year in the second.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PayTail(PathBlock block, int index, int year)
    {
        var origin = projection.Origins[index];
        var elapsed = origin.YearsPastLastAge + origin.Age + year + 1 - lastAge;
        var isMakingUp = origin.Age == lastAge && year == 1;
        var share = TailPaidAfter(elapsed) - TailPaidAfter(isMakingUp ? origin.YearsPastLastAge : elapsed - 1);
        if (share == 0)
        {
            return;
        }

        // The scale of an origin past the last age is the share of its tail that is left, which these instalments add up to.
        var scale = origin.YearsPastLastAge > 0 ? share : origin.RiskScale * share;
        var expected = ExpectedAmount(origin, lastAge) * (projection.Tail.Factor - 1) * share;
        var notOccurred = Vector.Create((origin.RiskScale - origin.Scale) * expected);
        var offset = Vector.Create(origin.Paid - origin.Base);
        var payments = Vectors(block.Years[year].Payments);
        for (var n = 0; n < payments.Length; n++)
        {
            payments[n] += ((Vectors(ultimates[index])[n] - Vectors(amounts[index])[n] - offset) * scale) - notOccurred;
        }
    }

    private double TailPaidAfter(int elapsed) => tailPaid[Math.Min(elapsed, tailPaid.Length - 1)];

    // A part year's deviations are scaled by more than its mean, so the difference on the mean is taken out of its payments.
    private double ExpectedAmount(ProjectedOrigin origin, int age)
    {
        var amount = origin.Base;
        for (var column = origin.Age; column < age; column++)
        {
            amount *= projection.Fit.Columns[column].Factor;
        }

        return amount;
    }
}
