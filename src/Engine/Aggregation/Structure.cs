using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>Lines joined by one copula. The lines of a group move as one, and follow the ranks of the group's scores.</summary>
/// <param name="Groups">At least two.</param>
/// <param name="Scores">One vector a group, the same at every enumeration.</param>
internal sealed record Cluster(IReadOnlyList<PortfolioLine[]> Groups, IEnumerable<double[]> Scores)
{
    /// <summary>What the names of the copula's random streams start with.</summary>
    public string Stream { get; private init; } = "";

    /// <summary>The normals that the scores are made of; none unless a copula drew them.</summary>
    public IReadOnlyList<Factor> Factors { get; private init; } = [];

    public static Cluster OfCopula(
        PortfolioLine[][] groups, IReadOnlyList<Factor> factors, Dependence dependence, string stream,
        SimulationOptions options) =>
        new(groups, CopulaScores.Of(groups.Length, factors, dependence, stream, options)) { Stream = stream, Factors = factors };
}

/// <summary>
/// How some lines are added: each cluster within itself, and then the clusters and the lone lines rank by rank.
/// </summary>
internal sealed record Structure(
    IReadOnlyList<Cluster> Clusters, IReadOnlyList<PortfolioLine> Lone, Func<PortfolioLine, PortfolioLine, double> Correlation)
{
    public const string UnusableCode = "correlation-unusable";

    private const string RankByRank = "Added rank by rank, with no diversification";

    public string Description { get; init; } = RankByRank;

    /// <param name="lines">In the order of their names, which every sum and pivot then follows.</param>
    /// <param name="dependence">With no faults.</param>
    /// <param name="options">The count and the seed.</param>
    public static Outcome<Structure> Of(PortfolioLine[] lines, Dependence dependence, SimulationOptions options)
    {
        var structure = dependence switch
        {
            { Correlation: { } correlation } => OneFigure(lines, correlation, dependence, options),
            { Matrix: { } matrix } => Given(lines, matrix, dependence, options),
            _ => BySegment(lines, dependence, options),
        };
        return structure.Value is { Clusters.Count: 0 } plain && lines.Length > 1 && dependence.Copula != Copula.Gaussian
            ? Outcome.Of(plain, [.. structure.Notices, Notice.Warning(
                "copula-unused",
                "The copula has no effect, since every correlation is 1. Give segments, a correlation or a matrix.")])
            : structure;
    }

    private static Outcome<Structure> OneFigure(
        PortfolioLine[] lines, double correlation, Dependence dependence, SimulationOptions options)
    {
        if (correlation == 1 || lines.Length == 1)
        {
            return Outcome.Of(new Structure([], lines, (_, _) => 1));
        }

        if (correlation < 0 && lines.Length > CorrelationMatrix.MostLines)
        {
            return Outcome.Refused<Structure>(Notice.Error(
                UnusableCode, Invariant($"A correlation below 0 is for at most {CorrelationMatrix.MostLines:N0} lines.")));
        }

        if (CorrelationRoot.Of([.. lines.Select(line => line.StreamName)], correlation) is not { } factors)
        {
            return Outcome.Refused<Structure>(Notice.Error(UnusableCode, Invariant(
                $"A correlation of {correlation} between every pair of {lines.Length} lines is not positive semi-definite: ")
                + Invariant($"their sum would have a negative variance. The lowest possible is -1/{lines.Length - 1}.")));
        }

        var cluster = Cluster.OfCopula([.. lines.Chunk(1)], factors, dependence, "copula", options);
        return Outcome.Of(new Structure([cluster], [], (a, b) => a.Name == b.Name ? 1 : correlation)
        {
            Description = Invariant($"{Name(dependence)}, with a correlation of {correlation} between every pair of lines"),
        });
    }

    private static Outcome<Structure> Given(
        PortfolioLine[] lines, CorrelationMatrix matrix, Dependence dependence, SimulationOptions options)
    {
        var index = matrix.Lines.Index().ToDictionary(line => line.Item, line => line.Index);
        if (lines.Select(line => line.Name).Where(name => !index.ContainsKey(name)).ToList() is { Count: > 0 } absent)
        {
            return Outcome.Refused<Structure>(
                Notice.Error(UnusableCode, "The correlation matrix lacks some lines. Add a row and a column for each.")
                    .At(absent));
        }

        double Correlation(PortfolioLine a, PortfolioLine b) => matrix[index[a.Name], index[b.Name]];
        PortfolioLine[][] groups =
            [.. lines.GroupBy(line => lines.First(other => Correlation(line, other) == 1).Name).Select(group => group.ToArray())];
        return groups.Length == 1
            ? Outcome.Of(new Structure([], lines, Correlation))
            : Join(groups, line => line.StreamName, Correlation, dependence, "copula", options).Then(cluster => Outcome.Of(
                new Structure([cluster], [], Correlation) { Description = $"{Name(dependence)}, with the given matrix" }));
    }

    private static Outcome<Structure> BySegment(PortfolioLine[] lines, Dependence dependence, SimulationOptions options)
    {
        double Correlation(PortfolioLine a, PortfolioLine b) => a.Segment is { } first && b.Segment is { } second
            ? SegmentCorrelation.Between(first, second, dependence.SegmentCorrelations)
            : 1;

        List<PortfolioLine> lone = [.. lines.Where(line => line.Segment is null)];
        List<Notice> notices = lines.Length == 1 ? [] : [.. Notice.Info(
                "added-rank-by-rank",
                "A line with no segment is added rank by rank, with no diversification. Give segments or a correlation.")
            .IfAny([.. lone.Select(line => line.Name)])];
        List<Cluster> clusters = [];
        foreach (var module in lines.Where(line => line.Segment is not null).OrderBy(line => line.Segment)
            .GroupBy(line => SegmentParameters.IsInHealth(line.Segment!.Value)))
        {
            PortfolioLine[][] groups = [.. module.GroupBy(line => line.Segment).Select(group => group.ToArray())];
            if (groups.Length == 1)
            {
                lone.AddRange(module);
                continue;
            }

            var stream = module.Key ? "copula/health" : "copula/non-life";
            var cluster = Join(groups, line => $"{(int)line.Segment!.Value}", Correlation, dependence, stream, options);
            if (cluster.IsRefused)
            {
                return Outcome.Refused<Structure>(cluster.Notices);
            }

            clusters.Add(cluster.Value);
        }

        var source = dependence.SegmentCorrelations.Count == 0 ? "the regulation's" : "adjusted";
        var rest = clusters.Count + lone.Count > 1 ? "; non-life, health and lines with no segment are added rank by rank" : "";
        var description = clusters.Count == 0
            ? RankByRank
            : $"{Name(dependence)}, with {source} correlations between segments{rest}";
        return Outcome.Of(new Structure(clusters, lone, Correlation) { Description = description }, notices);
    }

    // A matrix that only just passed as a whole can fail in part, by rounding.
    private static Outcome<Cluster> Join(
        PortfolioLine[][] groups,
        Func<PortfolioLine, string> name,
        Func<PortfolioLine, PortfolioLine, double> correlation,
        Dependence dependence,
        string stream,
        SimulationOptions options) =>
        CorrelationRoot.Of(
            [.. groups.Select(group => name(group[0]))], (i, j) => correlation(groups[i][0], groups[j][0])) is { } factors
            ? Outcome.Of(Cluster.OfCopula(groups, factors, dependence, stream, options))
            : Outcome.Refused<Cluster>(Notice.Error(
                UnusableCode,
                "The correlations are not quite positive semi-definite. Give them to more digits, or move them towards 0."));

    private static string Name(Dependence dependence) => dependence.Copula == Copula.Gaussian
        ? "Gaussian copula"
        : Invariant($"Student-t copula of {dependence.Degrees} degrees of freedom");
}
