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
