namespace ReserveRisk.Engine.Tests.Published;

/// <summary>The Engine's equations against the paper's as printed, with its indices and none of the Engine's shorthand.</summary>
public class PaperEquationsTests
{
    [Fact]
    public void Each_bracket_is_the_printed_one() => Examples.Random.Holds(triangle =>
    {
        const double Tail = 0.05 * 0.05 / (1.2 * 1.2);
        var valuation = triangle.Value(new() { Tail = new GivenTail(1.2, 0.05, 3) });
        var paper = new PaperEquations(valuation.Projection);
        var newest = triangle.Origins.Count - 1;
        double Q(int j) => valuation.SigmaSquared[j] / Math.Pow(valuation.Factors[j], 2);
        double C(int j) => triangle[newest - j, j]!.Value;
        double S(int j) => Enumerable.Range(0, newest - j).Sum(i => triangle[i, j]!.Value);
        double SNext(int j) => S(j) + C(j);

        for (var d = 0; d < valuation.Factors.Count; d++)
        {
            var later = Enumerable.Range(d + 1, valuation.Factors.Count - d - 1).ToList();
            var estimationSum = later.Sum(j => Math.Pow(C(j) / SNext(j), 2) * Q(j) / S(j));
            var processSum = later.Sum(j => Q(j) * C(j) / Math.Pow(SNext(j), 2));
            var processProduct = later.Aggregate(1.0, (product, j) => product * (1 + (Q(j) * C(j) / Math.Pow(SNext(j), 2))));
            var ownEstimation = Q(d) / S(d);
            var sharedEstimation = C(d) / SNext(d) * Q(d) / S(d);

            Agree(((1 + Tail) * (1 + ownEstimation + estimationSum)) - 1, paper.Equation5a(d));
            Agree(((1 + Tail) * (1 + sharedEstimation + estimationSum)) - 1, paper.Equation6a(d));
            Agree(((1 + (Q(d) / C(d))) * processProduct) - 1, paper.Equation8a(d));
            Agree(((1 + (Q(d) / SNext(d))) * processProduct) - 1, paper.Equation9a(d));
            Agree(ownEstimation + estimationSum + (Q(d) / C(d)) + processSum, paper.Equation13(d) - Tail);
            Agree(sharedEstimation + estimationSum + (Q(d) / SNext(d)) + processSum, paper.Equation14(d) - Tail);
        }
    });

    // The printed forms subtract 1 from a number near 1, which leaves a few roundings of 1e-16.
    private static void Agree(double printed, double actual) => Near.Equal(printed, actual, 0, 1e-14);
}
