namespace ReserveRisk.Engine;

/// <summary>The risk of a segment's lines together, apart from the other lines.</summary>
/// <param name="Scr">Minus the 0.5% quantile of their CDR, plus the gains that they add back.</param>
/// <param name="Sd">Its standard deviation.</param>
public sealed record SegmentRisk(double Scr, double Sd);

/// <summary>
/// Several lines added up. Whole paths are reordered, so each line's distribution is untouched, and its payments and BE(I+1)
/// stay with their CDR. The same lines, in any order, give the same bits.
/// </summary>
public sealed class Portfolio
{
    private readonly Aggregator aggregator;
    private readonly Structure structure;
    private readonly Dictionary<string, PortfolioLine> lines;

    private Portfolio(PortfolioLine[] lines, Structure structure, Aggregator aggregator, PathSummary summary)
    {
        (this.structure, this.aggregator, this.lines) = (structure, aggregator, lines.ToDictionary(line => line.Name));
        var gains = lines.Sum(line => line.ConvertedGain);
        Summary = summary.AddingBack(gains) with { ScrStandardError = Math.Sqrt(aggregator.ScrErrorVariance) };
        Allocation = aggregator.Allocation
            .ToDictionary(part => part.Key, part => part.Value + this.lines[part.Key].ConvertedGain);
        SharedSegments = aggregator.Segments.ToDictionary(each => each.Key, each => each.Value with
        {
            Scr = each.Value.Scr + lines.Where(line => line.Segment == each.Key).Sum(line => line.ConvertedGain),
        });
    }

    /// <summary>The SCR and the other figures of the total.</summary>
    public PathSummary Summary { get; }

    /// <summary>The total's vectors.</summary>
    public SimulatedPaths Paths => aggregator.Total.Paths;

    /// <summary>Each line's part of the SCR, by Euler's principle. The parts add up to it, but for rounding.</summary>
    public IReadOnlyDictionary<string, double> Allocation { get; }

    /// <summary>The segments that have more than one line.</summary>
    public IReadOnlyDictionary<Segment, SegmentRisk> SharedSegments { get; }

    /// <summary>How the lines were joined, in words.</summary>
    public string Description => structure.Description;

    /// <summary>Adds lines up, or refuses with the cause.</summary>
    /// <param name="lines">At least one, with distinct names.</param>
    /// <param name="dependence">By default, a Gaussian copula with the regulation's correlations.</param>
    /// <param name="options">The number of paths that every line has, and the seed of the copula.</param>
    /// <param name="cancellation">Stops the work, and later that of <see cref="JointPaths"/>.</param>
    /// <exception cref="ArgumentException">The lines, the dependence or the options have faults.</exception>
    public static Outcome<Portfolio> Of(
        IEnumerable<PortfolioLine> lines,
        Dependence? dependence = null,
        SimulationOptions? options = null,
        CancellationToken cancellation = default)
    {
        dependence ??= new Dependence();
        options ??= new SimulationOptions();
        var sorted = Checked(lines, options, dependence.Faults());
        return Structure.Of(sorted, dependence, options).Then(structure => Of(sorted, structure, options, cancellation));
    }

    /// <summary>
    /// The correlation that was used between two lines, by their names. It is 1 if they were added rank by rank.
    /// </summary>
    public double Correlation(string first, string second) => structure.Correlation(lines[first], lines[second]);

    /// <summary>
    /// Each line's vectors, converted and in the order of <see cref="Paths"/>, which they add up to. It loads each line again.
    /// </summary>
    public IEnumerable<(string Line, SimulatedPaths Paths)> JointPaths() => aggregator.JointPaths();

    internal IEnumerable<(string Line, Placement Placement)> JointPlacements() => aggregator.JointPlacements();

    internal static Outcome<Portfolio> Of(
        PortfolioLine[] lines, Structure structure, SimulationOptions options, CancellationToken cancellation)
    {
        var aggregator = new Aggregator(structure, options, cancellation);
        aggregator.Run();
        return PathSummary.Of(aggregator.Total.Paths, options.Threads)
            .Then(summary => double.IsFinite(aggregator.ScrErrorVariance)
                ? Outcome.Of(new Portfolio(lines, structure, aggregator, summary))
                : Outcome.Refused<Portfolio>(Overflow.Notice));
    }

    internal static PortfolioLine[] Checked(
        IEnumerable<PortfolioLine> lines, SimulationOptions options, IEnumerable<string> faults)
    {
        PortfolioLine[] sorted = [.. lines.OrderBy(line => line.StreamName, StringComparer.Ordinal)];
        var isSound = sorted.Length > 0 && options.Count > 0 && sorted.DistinctBy(line => line.Name).Count() == sorted.Length
            && sorted.DistinctBy(line => line.StreamName).Count() == sorted.Length
            && sorted.All(line => line.Conversion is > 0 and < double.PositiveInfinity)
            && sorted.All(line => line.GainAddedBack is >= 0 and < double.PositiveInfinity)
            && sorted.All(line => line.Segment is not { } segment || Enum.IsDefined(segment));
        const string Unsound =
            "There must be paths and lines, with distinct names, known segments, positive conversions and no negative gain.";
        var all = faults.Concat(options.Faults()).Concat(isSound ? [] : [Unsound]);
        return string.Join(" ", all) is { Length: > 0 } message ? throw new ArgumentException(message) : sorted;
    }
}
