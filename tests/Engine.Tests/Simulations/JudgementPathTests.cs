namespace ReserveRisk.Engine.Tests.Simulations;

/// <summary>The actuary's judgements, alone and together, against <see cref="PlainBootstrap"/> on the same numbers.</summary>
public class JudgementPathTests
{
    private const int Paths = 40;

    public static MatrixTheoryData<bool, bool, bool> Pairings => new([false, true], [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Pairings))]
    public void Selected_factors_agree_on_every_path(bool tail, bool partYear, bool prior) =>
        Examples.Random.Holds(count: 4, property: triangle =>
        {
            var judgements = Judgements(partYear, prior) with { Factors = new() { [0] = 2.2, [1] = null, [2] = 1.25 } };
            var (plain, paths) = Plain(triangle, judgements, tail);

            var valuation = Value(triangle, judgements.For(triangle), tail);

            AssertAgrees(plain.Reserves.Sum(), paths, valuation);
        });

    [Theory]
    [MemberData(nameof(Pairings))]
    public void Scaling_agrees_on_every_path_with_and_without_selected_factors(bool tail, bool partYear, bool prior) =>
        Examples.Random.Holds(count: 2, property: triangle => Assert.All([false, true], isSelected =>
        {
            const double Booked = 12_345;
            var judgements = Judgements(partYear, prior) with { Factors = isSelected ? new() { [0] = 2.2 } : [] };
            var (plain, paths) = Plain(triangle, judgements, tail);
            var (ratio, gap) = (Booked / plain.Reserves.Sum(), Booked - plain.Reserves.Sum());

            Valuation Scaled(Scaling how) => Value(triangle, judgements.For(triangle) with { Booked = new(Booked, how) }, tail);

            AssertAgrees(Booked, paths.ConvertAll(at => (ratio * at.Payments, ratio * at.Next)), Scaled(Scaling.Multiplicative));
            AssertAgrees(Booked, paths.ConvertAll(at => (at.Payments, at.Next + gap)), Scaled(Scaling.Additive));
        }));

    private static PlainJudgements Judgements(bool partYear, bool prior) =>
        new() { NewestShare = partYear ? 0.75 : 1, NewestPrior = prior ? 9000 : null };

    private static Valuation Value(Triangle triangle, Assumptions assumptions, bool tail) => triangle.Value(
        assumptions with { Tail = tail ? new GivenTail(1.1, 0.02, 3) : null }, new SimulationOptions { Count = Paths, Seed = 5 });

    private static (PlainBootstrap Plain, List<(double Payments, double Next)> Paths) Plain(
        Triangle triangle, PlainJudgements judgements, bool tail)
    {
        var plain = new PlainBootstrap(triangle, tail ? 1.1 : 1, tailYears: 3, judgements);
        var block = StreamKey.Of(5, "").For(0);
        var tails = KernelTests.Normals(block.For(0));
        var columns = Enumerable.Range(0, triangle.Ages.Count - 1).ToList();
        var normals = columns.ConvertAll(j => KernelTests.Normals(block.For(2).For(j)));
        var residuals =
            columns.ConvertAll(j => KernelTests.Residuals(block.For(1).For(j), plain.Residuals, triangle.Origins.Count - 1 - j));
        var paths = Enumerable.Range(0, Paths).Select(path =>
            plain.Path((i, j) => residuals[j][i][path], j => normals[j][path], tail ? 1.1 + (0.02 * tails[path]) : 1));
        return (plain, [.. paths.Select(path => (path.Payments, path.BestEstimateNext))]);
    }

    private static void AssertAgrees(double bestEstimate, List<(double Payments, double Next)> paths, Valuation valuation)
    {
        var rounding = 1e-10 * bestEstimate;
        Near.Equal(bestEstimate, valuation.BestEstimate, 0, rounding);
        Near.Equal(paths.Select(path => path.Payments), valuation.Paths!.Payments.ToArray(), 0, rounding);
        Near.Equal(paths.Select(path => path.Next), valuation.Paths.BestEstimateNext.ToArray(), 0, rounding);
        Near.Equal(paths.Select(path => bestEstimate - path.Payments - path.Next), valuation.Paths.Cdr.ToArray(), 0, rounding);
    }
}
