namespace ReserveRisk.Engine;

/// <summary>
/// Lines that follow the ranks of one of a copula's normal scores. Two totals from one seed share their Monte Carlo noise as far
/// as their scores load on the same random streams.
/// </summary>
/// <param name="Copula">Groups with the same name here are joined by one copula. Copulas are added rank by rank.</param>
/// <param name="Lines">The lines' names.</param>
/// <param name="Loadings">The score as a sum of independent standard normals, by the name of each one's stream.</param>
public sealed record CopulaGroup(string Copula, IReadOnlyList<string> Lines, IReadOnlyDictionary<string, double> Loadings)
{
    /// <summary>
    /// The groups that <see cref="Portfolio"/> would make of some lines, or its refusal. A line that is added rank by rank is in
    /// none. No paths are loaded.
    /// </summary>
    /// <exception cref="ArgumentException">The lines or the dependence have faults.</exception>
    public static Outcome<IReadOnlyList<CopulaGroup>> Of(IEnumerable<PortfolioLine> lines, Dependence dependence)
    {
        var options = new SimulationOptions();
        return Structure.Of(Portfolio.Checked(lines, options, dependence.Faults()), dependence, options)
            .Then(structure => Outcome.Of<IReadOnlyList<CopulaGroup>>([.. structure.Clusters.SelectMany(GroupsOf)]));
    }

    private static IEnumerable<CopulaGroup> GroupsOf(Cluster cluster)
    {
        var loadings = cluster.Factors
            .SelectMany(factor => factor.Loadings.Select(each => (factor.Name, each.Variable, each.Weight)))
            .ToLookup(each => each.Variable);
        return cluster.Groups.Select((group, variable) => new CopulaGroup(
            cluster.Stream,
            [.. group.Select(line => line.Name)],
            loadings[variable].ToDictionary(each => $"{cluster.Stream}/{each.Name}", each => each.Weight)));
    }
}
