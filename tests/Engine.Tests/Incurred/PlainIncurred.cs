using ReserveRisk.Engine.Tests.Simulations;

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

    private static double[][] Linked(double[][] rows, int j) => [.. rows.Where(row => row.Length > j + 1)];

    private static double Factor(double[][] rows, int j) =>
        Linked(rows, j).Sum(row => row[j + 1]) / Linked(rows, j).Sum(row => row[j]);

    private double[][] AYearOn(double[][] rows, PlainActuary actuary, int path) =>
        [.. rows.Select(row => row.Length > lastAge ? row : [.. row, actuary.Next(row[^1], row.Length - 1, year: 0, path)])];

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
