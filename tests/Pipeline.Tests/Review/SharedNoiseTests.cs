using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Tests.Review;

/// <summary>The stated error of a change, against the spread of that change over many seeds.</summary>
public sealed class SharedNoiseTests
{
    // A standard deviation is itself good to about 9% over 60 seeds, and to 3% over the 500 that RESERVERISK_TEST_SOAK asks for.
    private static readonly bool IsSoak = Environment.GetEnvironmentVariable("RESERVERISK_TEST_SOAK") is not null;
    private static readonly int Seeds = IsSoak ? 500 : 60;

    private static readonly ClaimsData Example = ClaimsFile
        .Read(Checkout.File("samples/merz-wuthrich-2008.csv"), new(), CancellationToken.None).Lines[0].Data;

    private static readonly LineAssumptions WithTail =
        new() { Tail = new() { Mean = 1.01, StandardDeviation = 0.001, Years = 2 } };

    [Theory]
    [InlineData("one line")]
    [InlineData("one correlation")]
    [InlineData("segments")]
    [InlineData("student")]
    public void The_error_is_near_the_spread_over_seeds(string company)
    {
        var all = Enumerable.Range(1, Seeds).SelectMany(seed => Changes(company, seed));
        var ratios = all.GroupBy(each => each.Name).ToDictionary(
            changes => changes.Key,
            changes =>
            {
                var mean = changes.Average(each => each.Amount);
                var spread = Math.Sqrt(changes.Sum(each => Math.Pow(each.Amount - mean, 2)) / (Seeds - 1));
                return Math.Sqrt(changes.Average(each => each.Error * each.Error)) / spread;
            });

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", ratios.Select(each => $"{each.Key} {each.Value:F2}")));
        Assert.All(ratios, ratio => Assert.InRange(ratio.Value, 0.8, IsSoak ? 1.25 : 1.4));
    }

    // Independent normals share no more than chance gives, and equal ones share all. Between them: Φ₂(z, z; 0.5) = 0.000496.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, (0.000496 - (0.005 * 0.005)) / (0.005 * 0.995))]
    [InlineData(1, 1)]
    public void The_overlap_of_the_worst_paths_is_the_bivariate_normal_s(double correlation, double overlap)
    {
        Assert.Equal(overlap, TailOverlap.Of(correlation), 2e-4);
        Assert.Equal(correlation, TailOverlap.NormalCorrelation(overlap), 1e-3);
    }

    private static IEnumerable<(string Name, double Amount, double Error)> Changes(string company, int seed)
    {
        var revaluer = new Revaluer(TestContext.Current.CancellationToken);
        RunSettings usual = new() { Simulations = 10_000, Seed = seed };
        LineFigure Line(string name, Segment segment, RunSettings settings, LineAssumptions? assumptions = null) =>
            revaluer.Value(new(name, Example, null)
            {
                Basis = new() { Segment = segment },
                Settings = settings,
                Assumptions = assumptions ?? new(),
                Threads = 1,
            });
        LineFigure First(RunSettings settings, LineAssumptions? assumptions = null) =>
            Line("a", Segment.MotorVehicleLiability, settings, assumptions);
        LineFigure[] Lines(RunSettings settings) => company switch
        {
            "one line" => [First(settings)],
            "segments" =>
                [First(settings), Line("b", Segment.FireAndProperty, settings), Line("c", Segment.GeneralLiability, settings)],
            _ => [First(settings), Line("b", Segment.FireAndProperty, settings)],
        };

        Dependence dependence = company switch
        {
            "one correlation" => new() { Correlation = 0.25 },
            "student" => new() { Correlation = 0.25, Copula = Copula.StudentT },
            _ => new(),
        };
        var lines = Lines(usual);
        var before = revaluer.Close(lines, new() { Dependence = dependence }, usual, default);
        (string, double, double) Change(string name, LineFigure[] changed, RunSettings settings, Dependence? other = null)
        {
            if (changed is [var only])
            {
                return (name, only.ScrIn(1)!.Value - lines[0].ScrIn(1)!.Value, SharedNoise.OfChange(lines[0], only, 1));
            }

            var after = revaluer.Close(changed, new() { Dependence = other ?? dependence, Unit = 1 }, settings, default);
            return (name, after.Total.Scr!.Value - before.Total.Scr!.Value, SharedNoise.OfChange(before, after, 1));
        }

        LineAssumptions skewed = new() { ProcessDistribution = ProcessDistribution.LogNormal };
        var (reseeded, longer) = (usual with { Seed = -seed }, usual with { Simulations = 20_000 });
        yield return Change("tail", [First(usual, WithTail), .. lines[1..]], usual);
        yield return Change("law", [First(usual, skewed), .. lines[1..]], usual);
        yield return Change("volume", [lines[0].On(lines[0].Result.Basis with { Unit = 1.2 }), .. lines[1..]], usual);
        yield return Change("seed", Lines(reseeded), reseeded);
        yield return Change("paths", Lines(longer), longer);
        if (lines.Length > 1)
        {
            yield return Change("correlation", lines, usual, dependence with { Correlation = 0.5 });
            yield return Change("added", [.. lines, Line("d", Segment.MarineAviationTransport, usual)], usual);
        }
    }
}
