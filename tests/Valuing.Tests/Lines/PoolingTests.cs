using MathNet.Numerics.Distributions;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Lines;

/// <summary>Pooled variances on synthetic books, against the unpooled valuations of the four dates.</summary>
public sealed class PoolingTests
{
    private static readonly DateOnly Date = new(2012, 6, 30);
    private static readonly ClaimsData Book = Steady(seed: 1);

    private static readonly Dictionary<string, LineAssumptions> Cases = new()
    {
        ["plain"] = new(),
        ["tail"] = new() { Tail = new() { UltimateAge = 20 }, LastSigma = LastSigma.LogLinear },
        ["rules"] = new() { Rules = new() { KeepLatest = 6, DropHighest = 1 } },
        ["exclusion"] = new()
        {
            Exclusions = [new() { Origins = new(new(2005, 1, 1), new(2005, 3, 31)), Reason = "One large claim" }],
        },
        ["priors"] = new()
        {
            BornhuetterFerguson = new()
            {
                ThroughAge = 2,
                Priors = [new() { From = new(2009, 1, 1), To = new(2012, 12, 31), Ultimate = 6.4e6 }],
            },
        },
    };

    public static TheoryData<string, bool> CasesAndShapes =>
        [.. Cases.Keys.SelectMany(name => new[] { (name, false), (name, true) })];

    // In June the oldest half-year stands outside the triangle, and three months before it the oldest quarter does.
    [Theory]
    [MemberData(nameof(CasesAndShapes))]
    public void Each_variance_is_the_mean_of_those_of_the_four_dates(string name, bool isTrapezoid)
    {
        var (assumptions, data) = (Cases[name], isTrapezoid ? Steady(seed: 1, ages: 28) : Book);
        var alone = Enumerable.Range(0, 4).Select(back => Value(data, assumptions, QuartersBefore(Date, back))).ToList();

        var pooled = Value(data, assumptions with { Variances = Variances.Pooled }, Date, paths: 50_000);

        Assert.Contains(pooled.Notices, notice => notice.Code == "part-year-origin");
        Assert.Equal(alone.Select(each => $"{each.ValuationDate:O}"), pooled.VarianceEstimates!.Select(each => each.Label));
        Assert.All(pooled.SigmaSquared, (variance, age) => Near.Equal(
            alone.Where(each => age < each.SigmaSquared.Count).Average(each => each.SigmaSquared[age]), variance, 1e-12));
        Assert.Equal(alone[0].Factors, pooled.Factors);
        Assert.Equal(alone[0].BestEstimate, pooled.BestEstimate);
        Assert.Equal(alone[0].Diagnostics!.Residuals, pooled.Diagnostics!.Residuals);
        Assert.NotEqual(alone[0].ClosedForm!.Total.Prediction, pooled.ClosedForm!.Total.Prediction);
        if (name is not ("rules" or "priors"))
        {
            Assert.InRange(pooled.Simulation!.SelfCheck!.Gap, -3.5, 3.5);
        }
    }

    [Fact]
    public void The_closed_form_is_mack_s_on_the_pooled_variances()
    {
        var pooled = Value(Book, new() { Variances = Variances.Pooled }, Date);
        var rows = pooled.Triangle!.Cumulative;
        var age = rows[1].Count - 1;

        // The second origin has one step left, whose factor rests on the first origin alone.
        var (amount, volume) = (rows[1][age]!.Value, rows[0][age]!.Value);
        var expected = Math.Sqrt(pooled.SigmaSquared[age] * amount * (1 + (amount / volume)));
        Assert.True(expected > 0);
        Near.Equal(expected, pooled.ClosedForm!.ByOrigin[2].Ultimate, 1e-9);
    }

    [Fact]
    public void A_link_excluded_by_label_or_through_the_engine_masks_what_its_dates_would()
    {
        var dated = QuarterEnd.TriangleAt(Book, Date).OrThrow();
        var link = Link.At(dated.Triangle, 4, 2);
        LineAssumptions pooling = new() { Variances = Variances.Pooled };
        var byDate = Value(Book, pooling with { Exclusions = [Exclusion.Of(dated, link, "For the test")] }, Date);

        var byLabel = Value(Request(Book, pooling, Date) with { ExcludedLinks = [$"{link}"] });
        var earlier = Enumerable.Range(1, 3).Select(back =>
            new EarlierTriangle($"{back}", QuarterEnd.TriangleAt(Book, QuartersBefore(Date, back)).OrThrow().Triangle));
        var byEngine = Valuation.Of(
            dated.Triangle, new() { ExcludedLinks = [link], PooledWith = [.. earlier] }, new() { Count = 0 },
            cancellation: TestContext.Current.CancellationToken);

        Assert.Equal([1, 4, 4, 4], byDate.VarianceEstimates!.Select(each => each.LinksLeftOut.Count));
        Assert.Equal(byDate.SigmaSquared, byLabel.SigmaSquared);
        Assert.Equal(byDate.SigmaSquared, byEngine.OrThrow().SigmaSquared);
    }

    [Fact]
    public void On_steady_books_the_error_moves_by_under_five_percent_a_quarter()
    {
        var books = Enumerable.Range(1, 30).Select(seed => Steady(seed)).ToList();
        double Movement(Variances variances) => Math.Sqrt(books.SelectMany(book =>
        {
            var errors = Enumerable.Range(0, 9)
                .Select(back => Request(book, new() { Variances = variances }, QuartersBefore(new(2011, 12, 31), back)))
                .Select(request => RelativeError(Value(request with { OfficialOnly = true })))
                .ToList();
            return errors.Zip(errors.Skip(1), (later, earlier) => Math.Log(later / earlier));
        }).Average(move => move * move));

        var (latest, pooled) = (Movement(Variances.Latest), Movement(Variances.Pooled));

        TestContext.Current.TestOutputHelper!.WriteLine($"latest {latest:P1}, pooled {pooled:P1}");
        Assert.InRange(latest, 0.17, 1);
        Assert.InRange(pooled, 0, 0.05);
    }

    [Fact]
    public void A_line_that_does_not_pool_is_told_its_own_figures()
    {
        string Range(Variances variances)
        {
            var errors = Enumerable.Range(0, 4)
                .Select(back => RelativeError(Value(Book, new() { Variances = variances }, QuartersBefore(Date, back)))).ToList();
            return $"from {Figures.Percent(errors.Min())} to {Figures.Percent(errors.Max())}";
        }

        var line = Value(Book, new(), Date);

        var notice = line.Notices.Single(notice => notice.Code == "pooling-available");
        Assert.Equal(Severity.Info, notice.Severity);
        Assert.Contains($"ran {Range(Variances.Latest)}", notice.Message);
        Assert.Contains($"have run {Range(Variances.Pooled)}", notice.Message);
        Assert.Null(line.VarianceEstimates);
    }

    [Fact]
    public void Annual_origins_are_refused_and_a_short_history_pools_what_it_has()
    {
        var annual = ClaimsData.FromCumulative(
            new(2000, 1, 1), 12, 12, Value(Book, new(), Date).Triangle!.Cumulative);
        LineAssumptions pooling = new() { Variances = Variances.Pooled };

        var refused = Value(annual, pooling, null);
        var young = Value(Book, pooling, new(2004, 3, 31));

        Assert.Equal((LineStatus.Refused, "pooling-impossible"), (refused.Status, refused.Notices[^1].Code));
        Assert.DoesNotContain(Value(annual, new(), null).Notices, notice => notice.Code == "pooling-available");
        Assert.Equal(["2004-03-31", "2003-12-31"], young.VarianceEstimates!.Select(each => each.Label));
        Assert.Equal(2, young.Notices.Count(notice => notice.Code == "pooling-partial"));
    }

    [Fact]
    public void Earlier_triangles_can_lend_a_variance_to_one_that_has_none()
    {
        var exact = Triangle.FromCumulative([[100, 200, 300, 330], [200, 400, 600], [300, 600], [400]]);
        var noisy = Triangle.FromCumulative([[100, 210, 300, 330], [200, 390, 600], [300, 620], [400]]);

        var valuation = Valuation.Of(
            exact, new() { PooledWith = [new("before", noisy)] }, new() { Count = 20_000 },
            cancellation: TestContext.Current.CancellationToken).OrThrow();

        Near.Equal(valuation.ClosedForm.Total.Exact, valuation.Simulation!.Cdr.Sd, 0.02);
        Assert.True(valuation.Simulation.Scr > 0);
    }

    [Fact]
    public void The_joint_bootstrap_follows_the_pooled_variances()
    {
        RunSettings settings = new() { Simulations = 5000 };
        var lines = new[] { Book, Steady(seed: 2) }.Select((data, index) =>
        {
            Exclusion backlog = new() { Payments = new(new(2008, 1, 1), new(2008, 3, 31)), Reason = "A backlog" };
            var request = Request(data, new() { Variances = Variances.Pooled, Exclusions = [backlog] }, Date);
            request = request with { Name = $"{index}", Settings = settings };
            return (Request: request, Valued: LineValuation.Value(request, null, TestContext.Current.CancellationToken));
        }).ToList();
        ClosingLine[] closing = [.. lines.Select(line => new ClosingLine(
            line.Valued.Result, line.Request.Assumptions, () => line.Valued.Paths[0].Paths, () => line.Request.Data))];

        var total = CompanyValuation.Close(new(closing, new(), settings, Date), TestContext.Current.CancellationToken).Total;

        var direct = JointResiduals.Of(
            [.. lines.Select(line => (PortfolioLine.Of(line.Request.Name, line.Valued.Valuation!), line.Valued.Valuation!))],
            settings.For("", threads: null),
            TestContext.Current.CancellationToken);
        Assert.Equal(direct.OrThrow().Portfolio.Summary.Scr, total.JointResiduals!.Scr);
    }

    private static double RelativeError(LineResult line) => line.ClosedForm!.Total.Prediction / line.BestEstimate!.Value;

    private static DateOnly QuartersBefore(DateOnly date, int quarters) => (Month.Of(date) - (3 * quarters)).LastDay;

    private static LineRequest Request(ClaimsData data, LineAssumptions assumptions, DateOnly? date, int paths = 0) =>
        new("line", data, date) { Assumptions = assumptions, Settings = new() { Simulations = paths } };

    private static LineResult Value(ClaimsData data, LineAssumptions assumptions, DateOnly? date, int paths = 0) =>
        Value(Request(data, assumptions, date, paths));

    private static LineResult Value(LineRequest request) =>
        LineValuation.Value(request, null, TestContext.Current.CancellationToken).Result;

    /// <summary>
    /// A synthetic book from 2000 to June 2012: 400 claims a quarter, of log-normal size, each paid after a gamma delay with a
    /// mean of 1.8 years. Each origin is seen for at most so many quarters.
    /// </summary>
    private static ClaimsData Steady(int seed, int ages = 50)
    {
        const int Quarters = 50;
        var random = new Random(seed);
        return ClaimsData.FromCumulative(new(2000, 1, 1), 3, 3, Enumerable.Range(0, Quarters).Select(origin =>
        {
            var payments = new double[Math.Min(ages, Quarters - origin)];
            for (var claims = Poisson.Sample(random, 400); claims > 0; claims--)
            {
                var age = (int)(random.NextDouble() + (4 * Gamma.Sample(random, shape: 1.5, rate: 1.5 / 1.8)));
                var size = Math.Round(LogNormal.Sample(random, 6.4, 1));
                if (age < payments.Length)
                {
                    payments[age] += size;
                }
            }

            var paid = 0.0;
            return payments.Select(payment => (double?)(paid += payment)).ToList();
        }));
    }
}
