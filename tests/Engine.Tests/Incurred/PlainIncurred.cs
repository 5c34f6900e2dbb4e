using ReserveRisk.Engine.Tests.Simulations;
using ReserveRisk.Engine.Tests.Views;

namespace ReserveRisk.Engine.Tests.Incurred;

/// <summary>
/// A year of incurred claims as docs/incurred.md writes it, one path at a time, for positive triangles or trapezoids with a
/// given tail. It takes each triangle's next diagonal from <see cref="PlainActuary"/>, and does all the reserving itself.
/// </summary>
internal sealed class PlainIncurred
{
    private readonly double[][] incurred, paid;
    private readonly Assumptions assumptions;
    private readonly GivenTail? tail;
    private readonly IReadOnlyList<string> labels;
    private readonly PlainActuary onIncurred, onPaid;
    private readonly int lastAge, newest;
    private readonly double paidTail;

    public PlainIncurred(Triangle incurredClaims, Assumptions assumptions)
    {
        static double[][] Cells(Triangle triangle) =>
            [.. triangle.Origins.Select((_, i) => triangle.Row(i).Select(cell => cell!.Value).ToArray())];

        (incurred, paid, this.assumptions) = (Cells(incurredClaims), Cells(assumptions.Paid!), assumptions);
        (tail, labels) = ((GivenTail?)assumptions.Tail, incurredClaims.Origins);
        (lastAge, newest) = (incurredClaims.Ages.Count - 1, incurred.Length - 1);
        onIncurred = new PlainActuary(incurredClaims, new() { Tail = tail });
        onPaid = new PlainActuary(assumptions.Paid!, new());
        paidTail = Tail * Linked(incurred, lastAge - 1).Sum(row => row[^1]) / Linked(paid, lastAge - 1).Sum(row => row[^1]);
        BestEstimate = Enumerable.Range(0, incurred.Length)
            .Sum(i => Scales(incurred, Tail, i).Reserve * (Ultimate(incurred, Tail, i) - paid[i][^1]));
    }

    public double BestEstimate { get; }

    private double Tail => tail?.Mean ?? 1;

    public (double Cdr, double Payments, double BestEstimateNext) Path(int path)
    {
        var (nextIncurred, nextPaid) = (AYearOn(incurred, onIncurred, path), AYearOn(paid, onPaid, path));
        double cdr = 0, payments = 0;
        for (var i = 0; i < incurred.Length; i++)
        {
            var fall = Ultimate(incurred, Tail, i) - Ultimate(nextIncurred, onIncurred.TailOn(path), i);
            cdr += Scales(incurred, Tail, i).Risk * fall;
            if (paid[i].Length <= lastAge)
            {
                var (reserve, risk) = Scales(paid, paidTail, i);
                var expected = paid[i][^1] * (Factor(paid, paid[i].Length - 1) - 1);
                payments += (reserve * expected) + (risk * (nextPaid[i][^1] - paid[i][^1] - expected));
            }
        }

        return (cdr, payments, BestEstimate - payments - cdr);
    }

    /// <summary>The discounted BE(I), CDR and payments of the share of each origin that is kept.</summary>
    public PlainYear Discounted(int path, SpotCurve curve, Func<string, double> kept)
    {
        double Value(double[] flows) => flows.Select((amount, year) => amount * curve.DiscountFactor(year + 0.5)).Sum();

        var (nextIncurred, nextPaid) = (AYearOn(incurred, onIncurred, path), AYearOn(paid, onPaid, path));
        var nextPaidTail = paidTail * onIncurred.TailOn(path) / Tail;
        double bestEstimate = 0, cdr = 0, payments = 0;
        for (var i = 0; i < incurred.Length; i++)
        {
            var (ofIncurred, ofPaid) = (Scales(incurred, Tail, i), Scales(paid, paidTail, i));
            var isDeveloping = paid[i].Length <= lastAge;
            var (pattern, nextPattern) = (Pattern(paid, paidTail, i), Pattern(nextPaid, nextPaidTail, i));

            // The paid triangle's own year, payment by payment.
            var (reserve, nextReserve) =
                (Ultimate(paid, paidTail, i) - paid[i][^1], Ultimate(nextPaid, nextPaidTail, i) - nextPaid[i][^1]);
            var inYear = nextPaid[i][^1] - paid[i][^1];
            double[] today = [.. pattern.Select(part => part * reserve)];
            double[] later = [.. nextPattern.Select(part => part * nextReserve)];
            double[] onPath = isDeveloping ? [inYear, .. later] : later;

            // The rest of the fall in the incurred ultimate is a change in the closing reserve, timed as that is today.
            var fall = ofIncurred.Risk * (Ultimate(incurred, Tail, i) - Ultimate(nextIncurred, onIncurred.TailOn(path), i));
            var rest = fall - (ofPaid.Risk * (today.Sum() - onPath.Sum()));
            double[] closing = isDeveloping ? [0, .. pattern.Skip(1)] : pattern;

            var share = kept(labels[i]);
            bestEstimate += share * ofIncurred.Reserve * (Ultimate(incurred, Tail, i) - paid[i][^1]) * Value(pattern);
            cdr += share * ((ofPaid.Risk * (Value(today) - Value(onPath))) + (rest * Value(closing) / closing.Sum()));
            if (isDeveloping)
            {
                var expected = paid[i][^1] * (Factor(paid, paid[i].Length - 1) - 1);
                payments += share * Value([(ofPaid.Reserve * expected) + (ofPaid.Risk * (inYear - expected))]);
            }
        }

        return new(bestEstimate, cdr, payments);
    }

    /// <summary>A path's diagonals of the two triangles, as a real year would give them.</summary>
    public (Dictionary<string, double> Incurred, Dictionary<string, double> Paid) Diagonals(int path) =>
        (onIncurred.Diagonal(path), onPaid.Diagonal(path));

    private static double[][] Linked(double[][] rows, int j) => [.. rows.Where(row => row.Length > j + 1)];

    private static double Factor(double[][] rows, int j) =>
        Linked(rows, j).Sum(row => row[j + 1]) / Linked(rows, j).Sum(row => row[j]);

    private double[][] AYearOn(double[][] rows, PlainActuary actuary, int path) =>
        [.. rows.Select(row => row.Length > lastAge ? row : [.. row, actuary.Next(row[^1], row.Length - 1, year: 0, path)])];

    /// <summary>The share of an origin's reserve that falls in each year. With no tail, case reserves are paid in one.</summary>
    private double[] Pattern(double[][] rows, double tailFactor, int i)
    {
        var amount = 1.0;
        List<double> flows = [];
        for (var j = rows[i].Length - 1; j < lastAge; j++)
        {
            flows.Add(amount * (Factor(rows, j) - 1));
            amount *= Factor(rows, j);
        }

        var (years, yearsPast) = (tail?.Years ?? 1, Math.Max(0, newest - i - lastAge));
        flows.AddRange(Enumerable.Repeat(amount * (tailFactor - 1) / years, Math.Max(1, years - yearsPast)));
        return [.. flows.Select(flow => flow / flows.Sum())];
    }

    private double? Prior(int i) =>
        assumptions.BornhuetterFerguson?.PriorUltimates.TryGetValue(labels[i], out var prior) == true ? prior : null;

    private double Ultimate(double[][] rows, double tailFactor, int i)
    {
        var ages = Enumerable.Range(rows[i].Length - 1, lastAge + 1 - rows[i].Length);
        var toUltimate = ages.Aggregate(tailFactor, (product, j) => product * Factor(rows, j));
        return Prior(i) is { } prior ? rows[i][^1] + (prior * (1 - (1 / toUltimate))) : rows[i][^1] * toUltimate;
    }

    private (double Reserve, double Risk) Scales(double[][] rows, double tailFactor, int i)
    {
        var share = assumptions.NewestOriginShare;
        if (i < newest || share == 1)
        {
            var yearsPast = Math.Max(0, newest - i - lastAge);
            var left = tail is null ? 1 : Math.Max(0, 1 - ((double)yearsPast / tail.Years));
            return (left, left);
        }

        var (amount, cash, ultimate) = (rows[i][^1], paid[i][^1], Ultimate(rows, tailFactor, i));
        var notOccurred = (1 - share) * (Prior(i) ?? ultimate);
        var reserve = Math.Max(0, ultimate - cash - notOccurred) / (ultimate - cash);
        if (Prior(i) is not null || (reserve == 0 && amount == cash))
        {
            return (reserve, reserve);
        }

        double Variance(double g) => ((g * (1 + g)) + ((amount - cash) / amount)) / Math.Pow(1 + g, 2);
        var whole = Factor(rows, 0) - 1;
        var occurred = whole * Math.Max(0, (share * ultimate) - amount) / (ultimate - amount);
        var weight = amount / (amount + Linked(rows, 0).Sum(row => row[0]));
        return (reserve, Math.Max(reserve, share * Math.Sqrt(((1 - weight) * Variance(occurred) / Variance(whole)) + weight)));
    }
}
