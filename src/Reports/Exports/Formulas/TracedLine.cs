using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>Where an origin stands at the valuation date.</summary>
/// <param name="Row">Its row in the triangle; null for the claims older than the triangle.</param>
/// <param name="Age">The index of its age, or of the last age if it is past that.</param>
/// <param name="YearsPastLastAge">How many years of its tail have elapsed.</param>
/// <param name="PriorUltimate">Null unless it is reserved by Bornhuetter-Ferguson.</param>
internal sealed record OriginPlace(int? Row, int Age, int YearsPastLastAge, double? PriorUltimate);

/// <summary>A valued line with the inputs that its formulas start from.</summary>
/// <param name="Result">As the run stored it.</param>
/// <param name="Dated">Its triangle before any empty origins were dropped.</param>
/// <param name="Assumptions">The run's, as they fall on that triangle.</param>
internal sealed record TracedLine(LineResult Result, DatedTriangle Dated, Assumptions Assumptions)
{
    /// <summary>As it was fitted.</summary>
    public TriangleResult Triangle => Result.Triangle!;

    /// <summary>The names of the columns of link ratios.</summary>
    public IReadOnlyList<string> Steps { get; } =
        [.. Enumerable.Range(0, Result.Factors.Count).Select(age => Result.Triangle!.Step(age))];

    /// <summary>One for each of the result's origins.</summary>
    public IReadOnlyList<OriginPlace> Places { get; } = PlacesOf(Result, Dated, Assumptions);

    public int LastAge => Steps.Count;

    /// <summary>Whether the triangle is of incurred claims, and the reserve is measured from what has been paid.</summary>
    public bool HasCaseReserves => Assumptions.Paid is not null;

    public int LatestAge(int row) => Triangle.Cumulative[row].Count - 1;

    /// <summary>In years since the origin began.</summary>
    public double AgeInYears(int age) => (Dated.FirstAgeMonths / 12.0) + age;

    private static List<OriginPlace> PlacesOf(LineResult result, DatedTriangle dated, Assumptions assumptions)
    {
        var (rows, lastAge) = (result.Triangle!.Cumulative.Count, result.Factors.Count);
        var dropped = dated.Triangle.Origins.Count - rows;
        var hasOlderClaims = result.Origins.Count > rows;
        var priors = assumptions.BornhuetterFerguson?.PriorUltimates;
        List<OriginPlace> places = [];
        foreach (var (index, label) in result.Origins.Index())
        {
            var row = hasOlderClaims ? index - 1 : index;
            var yearsBack = row < 0 ? dated.Triangle.YearsBack(0) + 1 : dated.Triangle.YearsBack(dropped + row);
            var age = Math.Min(yearsBack, lastAge);
            double? prior = priors is not null && priors.TryGetValue(label, out var given) ? given : null;
            places.Add(new OriginPlace(row < 0 ? null : row, age, yearsBack - age, prior));
        }

        return places;
    }
}
