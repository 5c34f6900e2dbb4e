namespace ReserveRisk.Engine;

/// <summary>
/// Reserves chosen origins by Bornhuetter and Ferguson (1972): a prior ultimate times the share that the chain ladder says is
/// still to be paid, 1 − 1/F, where F is the factor to ultimate with the tail.
/// </summary>
/// <param name="PriorUltimates">By the origin's label. For a part year, the prior is that of the whole year.</param>
public sealed record BornhuetterFerguson(IReadOnlyDictionary<string, double> PriorUltimates)
{
    /// <summary>
    /// The last development year, counted from 1, in which an origin is reserved this way. It then passes to the chain ladder,
    /// inside the paths too. By default it never does.
    /// </summary>
    public int? ThroughAge { get; init; }

    /// <summary>What is wrong with these settings, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (PriorUltimates.Values.Any(prior => prior is not (>= 0 and <= Triangle.MaxAmount)))
        {
            yield return "A prior ultimate must be an amount from 0 to 1e18.";
        }

        if (ThroughAge < 1)
        {
            yield return "The last age for Bornhuetter-Ferguson must be 1 or more; ages count development years from 1.";
        }
    }

    /// <summary>Null if the origin is on the chain ladder at this age.</summary>
    internal double? PriorUltimateAt(string origin, DevelopmentAge age)
    {
        if (age.DevelopmentYear > ThroughAge)
        {
            return null;
        }

        return PriorUltimates.TryGetValue(origin, out var priorUltimate) ? priorUltimate : null;
    }
}
