namespace ReserveRisk.Engine;

/// <summary>A correlation to use in place of the regulation's, between two segments of one module.</summary>
/// <param name="First">A segment.</param>
/// <param name="Second">Another.</param>
/// <param name="Correlation">From −1 to 1.</param>
public sealed record SegmentCorrelation(Segment First, Segment Second, double Correlation)
{
    private const double HealthCorrelation = 0.5;

    // Annex IV of Delegated Regulation (EU) 2015/35 below its diagonal, in quarters.
    private static readonly int[][] NonLifeQuarters =
    [
        [],
        [2],
        [2, 1],
        [1, 1, 1],
        [2, 1, 1, 1],
        [1, 1, 1, 1, 2],
        [2, 2, 1, 1, 2, 2],
        [1, 2, 2, 2, 1, 1, 1],
        [2, 2, 2, 2, 2, 2, 2, 2],
        [1, 1, 1, 1, 2, 2, 2, 1, 1],
        [1, 1, 2, 2, 1, 1, 1, 1, 2, 1],
        [1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1],
    ];

    /// <summary>Annexes IV and XV. The two modules are added without diversification, which is a correlation of 1.</summary>
    /// <param name="a">A segment.</param>
    /// <param name="b">Another, or the same.</param>
    /// <param name="overrides">Departures from the regulation's correlations.</param>
    public static double Between(Segment a, Segment b, IReadOnlyList<SegmentCorrelation> overrides)
    {
        if (a == b || SegmentParameters.IsInHealth(a) != SegmentParameters.IsInHealth(b))
        {
            return 1;
        }

        var (first, second) = Ordered(a, b);
        if (overrides.FirstOrDefault(given => given.Pair == (first, second)) is { } chosen)
        {
            return chosen.Correlation;
        }

        return SegmentParameters.IsInHealth(a) ? HealthCorrelation : NonLifeQuarters[(int)second - 1][(int)first - 1] / 4.0;
    }

    internal static IEnumerable<string> Faults(IReadOnlyList<SegmentCorrelation> overrides)
    {
        if (overrides.Count == 0)
        {
            return [];
        }

        var hasRepeats = overrides.DistinctBy(given => given.Pair).Count() < overrides.Count;
        if (hasRepeats || !overrides.All(given => given.IsValid))
        {
            return ["A segment correlation is from -1 to 1, between two different segments of one module, and is given once."];
        }

        var modules = Enum.GetValues<Segment>().GroupBy(SegmentParameters.IsInHealth).Select(module => module.ToArray());
        return modules.SelectMany(module => CorrelationRoot.Faults(
            [.. module.Select(segment => $"{segment}")], (i, j) => Between(module[i], module[j], overrides)));
    }

    private (Segment, Segment) Pair => Ordered(First, Second);

    private bool IsValid => Enum.IsDefined(First) && Enum.IsDefined(Second) && First != Second && Math.Abs(Correlation) <= 1
        && SegmentParameters.IsInHealth(First) == SegmentParameters.IsInHealth(Second);

    private static (Segment, Segment) Ordered(Segment a, Segment b) => a < b ? (a, b) : (b, a);
}
