namespace ReserveRisk.Engine;

/// <summary>A tail factor set by judgement.</summary>
/// <param name="Mean">The factor from the last age to ultimate.</param>
/// <param name="StandardDeviation">Its standard deviation.</param>
/// <param name="Years">The years over which it is paid, in equal parts.</param>
public sealed record GivenTail(double Mean, double StandardDeviation, int Years) : Tail
{
    private const double Largest = 1000;

    private IReadOnlyList<double>? Pattern { get; init; }

    /// <summary>A tail with the mean, the variance and the yearly pattern of one that has been estimated already.</summary>
    public static GivenTail Like(TailFactor tail) =>
        new(tail.Factor, Math.Sqrt(tail.Variance), tail.YearlyFactors.Count) { Pattern = tail.YearlyFactors };

    /// <summary>
    /// The tail of the same claims in another measure, such as paid for incurred: the one that gives the origins at the last age
    /// the same ultimate in all. It falls in the same years, or in one year where the first has none.
    /// </summary>
    /// <param name="tail">The tail of the first triangle.</param>
    /// <param name="from">That triangle.</param>
    /// <param name="to">The other, whose origins have the same labels.</param>
    public static GivenTail Carried(TailFactor tail, Triangle from, Triangle to)
    {
        var lastAge = from.Ages.Count - 1;
        var rows = to.Origins.Index().ToDictionary(origin => origin.Item, origin => origin.Index);
        double own = 0, other = 0;
        foreach (var (row, label) in from.Origins.Index())
        {
            if (from[row, lastAge] is { } amount && rows.TryGetValue(label, out var twin) && to[twin, lastAge] is { } same)
            {
                own += amount;
                other += same;
            }
        }

        var ratio = own > 0 && other > 0 ? own / other : 1;
        var mean = ratio * tail.Factor;
        double[] shares = tail.YearlyFactors.Count == 0 ? [0, 1] : tail.SharesPaid();
        var amounts = Array.ConvertAll(shares, share => 1 + ((mean - 1) * share));
        var keepsPattern = ratio == 1 && tail.YearlyFactors.Count > 0;
        return new(mean, ratio * Math.Sqrt(tail.Variance), shares.Length - 1)
        {
            Distribution = tail.Distribution,
            Pattern = keepsPattern ? tail.YearlyFactors : [.. amounts.Skip(1).Zip(amounts, (after, before) => after / before)],
        };
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Faults()
    {
        if (Mean is not (> 0 and <= Largest))
        {
            yield return $"The tail's mean must be a factor above 0 and at most {Largest}, such as 1.05.";
        }

        if (StandardDeviation is not (>= 0 and <= Largest))
        {
            yield return $"The tail's standard deviation must be from 0 to {Largest}, such as 0.01.";
        }

        if (Years is < 1 or > MaxYears)
        {
            yield return $"A tail given by hand must state the years over which it is paid, from 1 to {MaxYears}.";
        }
    }

    internal override Outcome<TailFactor> Estimate(ChainLadder fit) =>
        Outcome.Of(new TailFactor(Mean, StandardDeviation * StandardDeviation)
        {
            Distribution = Distribution,
            YearlyFactors = Pattern ?? [.. Enumerable.Range(0, Years).Select(year => PaidAfter(year + 1) / PaidAfter(year))],
        });

    private double PaidAfter(int years) => 1 + ((Mean - 1) * years / Years);
}
