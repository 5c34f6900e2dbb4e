namespace ReserveRisk.Engine;

/// <summary>Step 1.c: takes each origin from its latest amount to its ultimate.</summary>
internal sealed class OriginProjector(ChainLadder fit, TailFactor tail, BornhuetterFerguson? bornhuetterFerguson)
{
    private readonly double[] toUltimate = FactorsToUltimate(fit, tail);

    private int LastAge => fit.Columns.Count;

    /// <summary>Oldest first, starting with the claims older than the triangle if there are any.</summary>
    public List<ProjectedOrigin> ProjectAll()
    {
        var triangle = fit.Triangle;
        List<ProjectedOrigin> origins = [];
        if (triangle.Prior is { } olderClaims)
        {
            var yearsBack = triangle.YearsBack(0) + olderClaims.YearsOlder;
            origins.Add(Project(olderClaims.Origin, row: null, yearsBack, olderClaims.Paid));
        }

        foreach (var (row, label) in triangle.Origins.Index())
        {
            var age = triangle.LatestAge(row);
            origins.Add(triangle.LastKnown(row) is { } paid
                ? Project(label, row, triangle.YearsBack(row), paid)
                : new ProjectedOrigin(label, row, age, Paid: 0, Ultimate: 0, Scale: 0));
        }

        return origins;
    }

    private static double[] FactorsToUltimate(ChainLadder fit, TailFactor tail)
    {
        var toUltimate = new double[fit.Columns.Count + 1];
        toUltimate[^1] = tail.Factor;
        for (var age = fit.Columns.Count - 1; age >= 0; age--)
        {
            toUltimate[age] = toUltimate[age + 1] * fit.Columns[age].Factor;
        }

        return toUltimate;
    }

    private ProjectedOrigin Project(string label, int? row, int yearsBack, double paid)
    {
        var age = Math.Min(yearsBack, LastAge);
        var byChainLadder = paid > 0
            ? new ProjectedOrigin(label, row, age, paid, ChainLadderUltimate(age, paid), Scale: 1)
            : new ProjectedOrigin(label, row, age, paid, Ultimate: paid, Scale: 0);
        var origin = bornhuetterFerguson?.PriorUltimateAt(label, fit.Triangle.AgeAt(yearsBack)) is { } priorUltimate
            ? byChainLadder.WithPriorUltimate(priorUltimate, toUltimate[age])
            : byChainLadder;

        var yearsPast = yearsBack - age;
        return origin with { YearsPastLastAge = yearsPast, Scale = origin.Scale * tail.ShareLeftAfter(yearsPast) };
    }

    // Multiplied in the simulation's order, so that a path with no deviation has a CDR of exactly zero.
    private double ChainLadderUltimate(int age, double paid) =>
        age == LastAge ? paid * tail.Factor : paid * fit.Columns[age].Factor * toUltimate[age + 1];
}
