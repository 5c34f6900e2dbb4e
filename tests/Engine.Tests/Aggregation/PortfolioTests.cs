using MathNet.Numerics.Statistics;

namespace ReserveRisk.Engine.Tests.Aggregation;

public class PortfolioTests
{
    private static readonly SimulationOptions Options = new() { Count = 100_000 };

    // The paper's triangle is all but normal, so the lines' correlations are the copula's and variances add as for normals.
    private static readonly Valuation[] Valued = [.. Enumerable.Range(1, 4).Select(n =>
        Valuation.Of(Examples.Paper.Map((_, _, cell) => n * cell), null, Options with { Line = $"{n}" }).OrThrow())];

    private static readonly double[][] Singular = [[1, 0.6, 0.8, -1], [0.6, 1, 0, -0.6], [0.8, 0, 1, -0.8], [-1, -0.6, -0.8, 1]];

    private static readonly Dictionary<string, Dependence> Cases = new()
    {
        ["segments"] = new(),
        ["one figure"] = new() { Correlation = 0.3, Copula = Copula.StudentT },
        ["negative"] = new() { Correlation = -0.2 },
        ["matrix"] = Matrix(Singular),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Fact]
    public void Correlation_1_gives_the_sum_of_the_lines_SCRs_however_it_is_said()
    {
        double[][] ones = [.. Valued.Select(_ => new double[] { 1, 1, 1, 1 })];
        Portfolio[] ways =
        [
            Add(Lines(), new() { Correlation = 1 }),
            Add(Lines(), Matrix(ones)),
            Add(Lines()),
            Add(Lines(Segment.OtherMotor, Segment.OtherMotor, Segment.MedicalExpense)),
        ];
        Assert.All(ways, total =>
        {
            Near.Equal(Valued.Sum(line => line.Simulation!.Scr), total.Summary.Scr, 1e-12);
            Near.Equal(Valued.Select(line => line.Simulation!.Scr), Lines().Select(line => total.Allocation[line.Name]), 1e-12);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(-0.2)]
    [InlineData(-1.0 / 3)]
    public void One_correlation_gives_the_standard_deviation_of_the_variance_formula(double rho) =>
        Near.Equal(Sd((i, j) => i == j ? 1 : rho), Add(Lines(), new() { Correlation = rho }).Summary.Cdr.Sd, 0.01);

    [Fact]
    public void A_singular_matrix_gives_each_pair_its_correlation()
    {
        var cdrs = Cdrs(Add(Lines(), Matrix(Singular)));
        Near.Equal(Singular.SelectMany(row => row), cdrs.SelectMany(a => cdrs.Select(b => Correlation.Pearson(a, b))), 0, 0.01);
    }

    [Fact]
    public void The_default_joins_segments_by_Annex_IV_and_adds_health_rank_by_rank()
    {
        var total = Add(Lines(
            Segment.MotorVehicleLiability, Segment.MotorVehicleLiability, Segment.FireAndProperty, Segment.IncomeProtection));

        var (cdrs, nonLife) = (Cdrs(total), Sd((i, j) => i == 3 || j == 3 ? 0 : i == j || i + j == 1 ? 1 : 0.25));
        Near.Equal(1, Correlation.Spearman(cdrs[0], cdrs[1]), 1e-9);
        Near.Equal(0.25, Correlation.Pearson(cdrs[0], cdrs[2]), 0, 0.01);
        Near.Equal(nonLife + Valued[3].Simulation!.Cdr.Sd, total.Summary.Cdr.Sd, 0.01);
        Near.Equal(Valued[0].Simulation!.Scr + Valued[1].Simulation!.Scr, total.SharedSegments[Segment.MotorVehicleLiability].Scr,
            1e-12);
        Assert.Equal([1, 0.25, 1], [total.Correlation("0", "1"), total.Correlation("0", "2"), total.Correlation("0", "3")]);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Joint_paths_are_the_lines_own_whole_paths_and_add_up_to_the_total(string name)
    {
        static IEnumerable<(double, double, double)> Sorted(SimulatedPaths paths) =>
            paths.Cdr.ToArray().Zip(paths.Payments.ToArray(), paths.BestEstimateNext.ToArray()).Order();

        var total = Add(Mixed(), Cases[name]);
        var joint = total.JointPaths().OrderBy(line => line.Line).Select(line => line.Paths).ToArray();

        Assert.All(joint, (paths, line) => Assert.True(Sorted(Valued[line].Paths!).SequenceEqual(Sorted(paths))));
        Assert.All(Valued, line => Assert.Equal(line.Simulation!.Digest, line.Paths!.Digest()));
        Func<SimulatedPaths, ReadOnlyMemory<double>>[] vectors = [p => p.Cdr, p => p.Payments, p => p.BestEstimateNext];
        foreach (var vector in vectors)
        {
            var gaps = vector(total.Paths).ToArray().Select((value, path) => value - joint.Sum(line => vector(line).Span[path]));
            Assert.InRange(gaps.Max(Math.Abs), 0, 1e-7);
        }

        // The total's paths are in no order of size.
        Near.Equal(0, Correlation.Pearson(total.Paths.Cdr[1..].ToArray(), total.Paths.Cdr[..^1].ToArray()), 0, 0.015);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Neither_the_order_of_the_lines_nor_the_threads_change_a_bit(string name)
    {
        var (one, other) =
            (Add(Mixed(), Cases[name]), Try([.. Mixed().Reverse()], Cases[name], Options with { Threads = 1 }).OrThrow());
        Assert.Equal(one.Summary.Digest, other.Summary.Digest);
        Assert.Equal(one.Allocation, other.Allocation);
    }

    [Fact]
    public void Lines_too_large_to_keep_are_read_again_for_the_same_allocation()
    {
        var aggregator = new Aggregator(
            Structure.Of(Lines(), Cases["one figure"], Options).OrThrow(), Options, TestContext.Current.CancellationToken);
        aggregator.Run(mostValuesKept: 0);
        Assert.Equal(Add(Lines(), Cases["one figure"]).Allocation, aggregator.Allocation);
    }

    [Fact]
    public void The_allocation_is_Eulers_which_for_normal_lines_follows_the_covariances()
    {
        var total = Add(Lines(), new() { Correlation = 0.25 });

        // Line i's standard deviation is i + 1 times the first's, so its covariance with the total is s·(0.75·s + 0.25·10).
        double[] covariances = [3.25, 8, 14.25, 22];
        var shares = Lines().Select(line => total.Allocation[line.Name] / total.Summary.Scr);
        Near.Equal(covariances.Select(each => each / covariances.Sum()), shares, 0, 0.015);
        Near.Equal(total.Summary.Scr, total.Allocation.Values.Sum(), 1e-14);
    }

    // Both below their 1% quantiles at a correlation of 0.5, by numerical integration of the two bivariate laws.
    [Theory]
    [InlineData(Copula.Gaussian, 0.001294)]
    [InlineData(Copula.StudentT, 0.002877)]
    public void The_t_copula_has_over_twice_the_joint_extreme_losses_of_the_Gaussian(Copula copula, double chance)
    {
        var cdrs = Cdrs(Add(Lines()[..2], new() { Copula = copula, Correlation = 0.5 }));
        var (first, second) = (cdrs[0].Quantile(0.01), cdrs[1].Quantile(0.01));
        var both = cdrs[0].Zip(cdrs[1]).Count(path => path.First < first && path.Second < second);
        Near.Equal(chance * Options.Count, both, 0, 3 * Math.Sqrt(chance * Options.Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.25)]
    public void The_standard_error_is_the_spread_of_the_SCR_over_seeds(double rho)
    {
        var totals = Enumerable.Range(1, 80).Select(seed =>
        {
            var options = new SimulationOptions { Count = 10_000, Seed = seed };
            PortfolioLine Line(string name) => PortfolioLine.Of(name, Examples.Paper.Value(null, options with { Line = name }));
            return Try([Line("a"), Line("b"), Line("c"), Line("d")], new() { Correlation = rho }, options).OrThrow().Summary;
        }).ToList();

        // A standard deviation from 80 values is good to 8%.
        Near.Equal(totals.Select(total => total.Scr).StandardDeviation(), totals.Average(total => total.ScrStandardError), 0.25);
    }

    [Fact]
    public void Correlations_that_cannot_exist_are_refused_with_the_reason()
    {
        // The eigenvalue of (1, −1, −1) is 1 − 2·0.9.
        var fault = Assert.Single(Matrix([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]).Faults());
        Assert.Contains("not positive semi-definite: its smallest eigenvalue is -0.8", fault);
        Assert.Single(Matrix([[1, 1, 1], [1, 1, 0.5], [1, 0.5, 1]]).Faults());
        Assert.Contains("not symmetric", Assert.Single(Matrix([[1, 0.2], [0.3, 1]]).Faults()));
        Assert.Contains("itself", Assert.Single(Matrix([[1, 0], [0, 0.5]]).Faults()));
        Assert.Contains("-1 to 1", Assert.Single(Matrix([[1, double.NaN], [0, 1]]).Faults()));
        Assert.Contains("-1/3", Try(Lines(), new() { Correlation = -0.34 }).Notice("correlation-unusable").Message);
        Assert.Equal(["2", "3"], Try(Lines(), Matrix([[1, 0], [0, 1]])).Notice("correlation-unusable").Cells);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void The_SCR_alone_has_the_bits_of_the_whole_portfolio_s_and_loads_only_CDRs(string name)
    {
        foreach (var plain in new[] { Lines(), Mixed(), Lines(Segment.OtherMotor, Segment.Assistance, Segment.MedicalExpense) })
        {
            PortfolioLine[] lines = [.. plain.Select((line, n) => line with { Conversion = 0.7 + n, GainAddedBack = 11.1 * n })];
            var cdrsAlone = lines.Select(line => line with
            {
                LoadPaths = () => throw new InvalidOperationException("Only the CDRs are wanted."),
                LoadCdr = () => line.LoadPaths().Cdr,
            });

            var alone = PortfolioScr.Of(cdrsAlone, Cases[name], Options, TestContext.Current.CancellationToken).OrThrow();

            var whole = Add(lines, Cases[name]).Summary;
            Assert.Equal(new(whole.Scr, whole.ScrStandardError), alone);
        }
    }

    [Fact]
    public void A_copula_with_nothing_to_join_says_so() =>
        Assert.Equal(Severity.Warning, Try(Lines(), new() { Copula = Copula.StudentT }).Notice("copula-unused").Severity);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1025)]
    public void A_line_with_no_risk_is_allocated_none_at_any_number_of_paths(int count)
    {
        var options = new SimulationOptions { Count = count };
        var (risky, safe) =
            (Examples.Paper.Value(null, options), Examples.Of("1 2 4 4", "1 2 4", "1 2", "1").Value(null, options));
        var total =
            Try([PortfolioLine.Of("risky", risky), PortfolioLine.Of("safe", safe)], Cases["one figure"], options).OrThrow();
        Near.Equal(risky.Simulation!.Scr, total.Summary.Scr, 1e-12);
        Assert.Equal(0, total.Allocation["safe"]);
        PortfolioLine[] both = [PortfolioLine.Of("risky", risky), PortfolioLine.Of("safe", safe)];
        var alone = PortfolioScr.Of(both, null, options, TestContext.Current.CancellationToken).OrThrow();
        Assert.Equal(risky.Simulation.Scr, alone.Scr);
    }

    private static PortfolioLine[] Lines(params Segment[] segments) =>
        [.. Valued.Select((line, n) => PortfolioLine.Of($"{n}", line, n < segments.Length ? segments[n] : null))];

    private static PortfolioLine[] Mixed() => Lines(Segment.OtherMotor, Segment.Assistance, Segment.OtherMotor);

    private static Dependence Matrix(double[][] rows) => new() { Matrix = new([.. rows.Select((_, n) => $"{n}")], rows) };

    private static Outcome<Portfolio> Try(PortfolioLine[] lines, Dependence? dependence, SimulationOptions? options = null) =>
        Portfolio.Of(lines, dependence, options ?? Options, TestContext.Current.CancellationToken);

    private static Portfolio Add(PortfolioLine[] lines, Dependence? dependence = null) => Try(lines, dependence).OrThrow();

    private static double[][] Cdrs(Portfolio total) =>
        [.. total.JointPaths().OrderBy(line => line.Line).Select(line => line.Paths.Cdr.ToArray())];

    private static double Sd(Func<int, int, double> correlation) => Math.Sqrt(Valued.Index().Sum(a => Valued.Index().Sum(b =>
        correlation(a.Index, b.Index) * a.Item.Simulation!.Cdr.Sd * b.Item.Simulation!.Cdr.Sd)));
}
