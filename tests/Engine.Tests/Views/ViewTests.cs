using CsCheck;
using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Views;

/// <summary>The discounted, ceded and net views of a line and of a total.</summary>
public class ViewTests
{
    private const int Paths = 16;

    private static readonly SpotCurve Flat = new(new SpotRate(1, 0.03)), Zero = new(new SpotRate(1, 0));
    private static readonly SpotCurve Steep = new(new SpotRate(1, -0.005), new SpotRate(4, 0.04), new SpotRate(12, 0.07));
    private static readonly GivenTail LongTail = new(1.1, 0.02, 3);
    private static readonly SimulationOptions ShortChains = new() { Bayesian = new() { WarmUp = 200, Iterations = 2000 } };

    private static readonly Dictionary<string, Func<Triangle, Assumptions, Assumptions>> Judgements = new()
    {
        ["the chain ladder"] = (_, basis) => basis,
        ["selected factors"] = (t, basis) => basis with { SelectedFactors = [new(t.Ages[1], t.Ages[2], 1.6)] },
        ["link rules"] = (_, basis) => basis with { Rules = new() { DropHighest = 1, KeepLatest = 5 } },
        ["multiplicative scaling"] = (t, basis) => basis with { Booked = Booked(t, Scaling.Multiplicative) },
        ["additive scaling"] = (t, basis) => basis with { Booked = Booked(t, Scaling.Additive) },
    };

    /// <summary>Each judgement with and without a tail, a part year and priors.</summary>
    public static MatrixTheoryData<string, bool, bool, bool> Pairings =>
        new(Judgements.Keys, [false, true], [false, true], [false, true]);

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    private static Gen<Triangle> Triangles => Examples.Random.Where(triangle => triangle.Ages.Count > 5);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // The values of an independent implementation. The GenIns reserve is that of England, Verrall and Wüthrich (2019).
    [Theory]
    [InlineData("MW2008", 2_162_057.86, 78_920, 203_400)]
    [InlineData("GenIns", 17_381_601.89, 1_654_600, 4_387_000)]
    public void At_a_flat_three_percent_the_reference_values_are_met(string name, double bestEstimate, double sd, double scr)
    {
        var valuation = Examples.Shared(name).Value(null, SimulationOptions.DefaultCount);
        var discounted = ViewsOf(valuation, new() { Curve = Flat }).Summarise(ViewKind.Discounted)!;

        Assert.Equal(bestEstimate, discounted.BestEstimate, 0.005);
        Assert.Equal(sd, discounted.Cdr!.Sd, 0.01 * sd);
        Assert.Equal(scr, discounted.Scr!.Value, 0.02 * scr);
        Assert.Equal(0, discounted.Cdr.Mean, 4 * sd / Math.Sqrt(SimulationOptions.DefaultCount));
    }

    [Theory]
    [MemberData(nameof(Pairings))]
    public void Every_path_agrees_with_ceding_and_discounting_each_payment(string name, bool tail, bool partYear, bool priors) =>
        AssertPathsAgree(triangle => Judgements[name](triangle, Basis(triangle, tail ? LongTail : null, partYear, priors)));

    [Fact]
    public void So_it_does_with_a_fitted_tail_and_with_priors_that_give_way_to_the_chain_ladder()
    {
        AssertPathsAgree(_ => new() { Tail = new FittedTail { Years = 5 } });
        AssertPathsAgree(triangle => new() { BornhuetterFerguson = Priors(triangle) with { ThroughAge = 2 } });
    }

    // A real year has no drawn tail, so this one has no variance.
    [Theory]
    [MemberData(nameof(Pairings))]
    public void A_real_year_is_viewed_as_the_plain_path_with_its_diagonal(string name, bool tail, bool partYear, bool priors) =>
        Triangles.Holds(count: 2, property: triangle =>
        {
            var basis = Basis(triangle, tail ? LongTail with { StandardDeviation = 0 } : null, partYear, priors);
            var assumptions = Judgements[name](triangle, basis);
            var (valuation, plain) = (triangle.Value(assumptions), new PlainViews(triangle, assumptions));
            var year = valuation.Rereserve(new PlainActuary(triangle, assumptions).Diagonal(3)).OrThrow();

            foreach (var (terms, view, tolerance) in TermsFor(valuation))
            {
                var (expected, realised) = (plain.Path(3, terms, view), RealisedViews.Of(year, terms).OrThrow()[view]);
                Near.Equal(
                    [expected.BestEstimate, expected.Cdr, expected.Payments],
                    [realised.BestEstimate, realised.Cdr, realised.Payments],
                    0,
                    tolerance * valuation.BestEstimate);
            }
        });

    // By hand, in hundredths of what the oldest origin has paid. It expects 5 and 5, and then pays 7 and expects 5. A cover above
    // 6 leaves 5 and 1 at the start, and 6 and 0 at the end.
    [Fact]
    public void What_a_tail_really_paid_is_timed_in_the_year_and_counts_towards_a_cover()
    {
        var valuation = Examples.Paper.Value(new() { Tail = new GivenTail(1.1, 0, 2) });
        var (oldest, unit) = (valuation.Reserves[0].Origin, valuation.Reserves[0].Paid / 100);
        var diagonal = new PlainActuary(Examples.Paper, new()).Diagonal(0);
        diagonal[oldest] = 107 * unit;
        var year = valuation.Rereserve(diagonal).OrThrow();
        var alone = new ViewTerms { Curve = Flat, QuotaShare = 1, QuotaShares = new Dictionary<string, double> { [oldest] = 0 } };
        var (first, second) = (Math.Pow(1.03, -0.5), Math.Pow(1.03, -1.5));

        var kept = RealisedViews.Of(year, alone).OrThrow()[ViewKind.NetDiscounted];
        var covered = RealisedViews.Of(year, alone with { Covers = [new(6 * unit, 100 * unit)] }).OrThrow();

        Near.Equal(
            [-2 * first, 7 * first, 5 * second], [kept.Cdr / unit, kept.Payments / unit, kept.BestEstimateNext / unit], 1e-9);
        Assert.Equal(0, covered[ViewKind.Net].Cdr, 1e-6);
        Assert.Equal((second - first) * unit, covered[ViewKind.NetDiscounted].Cdr, 1e-6);
    }

    [Fact]
    public void The_real_years_of_several_lines_are_converted_and_added_under_a_shared_cover()
    {
        var valuation = Examples.Paper.Value();
        var actuary = new PlainActuary(Examples.Paper, new());
        var years = new Dictionary<string, RealisedYear>
        {
            ["a"] = valuation.Rereserve(actuary.Diagonal(1)).OrThrow(),
            ["b"] = valuation.Rereserve(actuary.Diagonal(2)).OrThrow(),
        };
        ViewedLine[] lines =
        [
            new("a", () => valuation, new() { QuotaShare = 0.25 }), new("b", () => valuation, new()) { Conversion = 2 },
        ];
        var (reserve, kept) = (2.75 * valuation.BestEstimate, (0.75 * years["a"].Cdr) + (2 * years["b"].Cdr));
        double Net(double attachment, double limit) =>
            RealisedViews.OfTotal(lines, years, [new(attachment, limit, [new("a"), new("b")])]).OrThrow()[ViewKind.Net].Cdr;

        Assert.Equal(kept, Net(2 * reserve, 1), 1e-6);
        Assert.Equal(kept - (Math.Sign(kept) * 1000), Net(reserve - 1000, 2000), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void In_every_method_a_zero_curve_changes_nothing_and_a_quota_share_takes_its_part(Method method)
    {
        var options = ShortChains with { Count = 2500, Method = method };
        var valuation = Examples.Paper.Value(Examples.PaperTail with { NewestOriginShare = 0.9 }, options);
        var views = ViewsOf(valuation, new() { Curve = Zero, QuotaShare = 0.3 });
        var (discounted, net) = (views.Summarise(ViewKind.Discounted)!, views.Summarise(ViewKind.Net)!);

        Assert.Equal((valuation.BestEstimate, valuation.Simulation!.Digest), (discounted.BestEstimate, discounted.Digest));
        Assert.Equal(net.Digest, views.Summarise(ViewKind.NetDiscounted)!.Digest);
        Assert.Equal(0.7 * valuation.Simulation.Scr, net.Scr!.Value, 1e-4);
        Assert.Equal(0.3 * valuation.BestEstimate, views.Summarise(ViewKind.Ceded)!.BestEstimate, 1e-6);
    }

    // This holds only if each path's closing reserve is spread by the very factors that the method set it by.
    [Theory]
    [MemberData(nameof(Methods))]
    public void In_every_method_one_discount_for_all_later_years_multiplies_the_closing_reserve(Method method)
    {
        static SpotRate Worth(double value, double maturity) => new(maturity, Math.Pow(value, -1 / maturity) - 1);
        var curve = new SpotCurve([Worth(0.98, 0.5), .. Enumerable.Range(1, 10).Select(year => Worth(0.9, year + 0.5))]);
        var selected = new Assumptions { SelectedFactors = method == Method.Recursive ? [new("3", "4", 1.02)] : [] };
        var valuation = Examples.Paper.Value(selected, ShortChains with { Count = 200, Method = method });

        var (paths, discounted) = (valuation.Paths!, ViewsOf(valuation, new() { Curve = curve }).Paths(ViewKind.Discounted)!);

        Near.Equal(paths.Payments.ToArray().Select(amount => 0.98 * amount), discounted.Payments.ToArray(), 0, 1e-4);
        Near.Equal(
            paths.BestEstimateNext.ToArray().Select(amount => 0.9 * amount), discounted.BestEstimateNext.ToArray(), 0, 1e-4);
    }

    [Fact]
    public void With_a_tail_and_a_trapezoid_the_discounted_mean_is_zero()
    {
        const int Count = 100_000;
        var valuation = Examples.Shared("MW2014_trapezoid_17x10").Value(new() { Tail = new GivenTail(1.2, 0.01, 9) }, Count);
        var discounted = ViewsOf(valuation, new() { Curve = Steep }).Summarise(ViewKind.Discounted)!;

        Assert.Equal(Steep.PresentValue(CashFlows.Of(valuation)), discounted.BestEstimate, 1e-6);
        Assert.Equal(0, discounted.Cdr!.Mean, 4 * discounted.Cdr.Sd / Math.Sqrt(Count));
    }

    [Fact]
    public void A_cover_from_the_best_estimate_lowers_the_scr_by_its_limit()
    {
        var valuation = Examples.Paper.Value(null, 10_000);
        var views = ViewsOf(valuation, new() { Covers = [new(valuation.BestEstimate, 50_000)] });

        Assert.Equal(valuation.Simulation!.Scr - 50_000, views.Summarise(ViewKind.Net)!.Scr!.Value, 1e-6);
        Assert.Equal(50_000, views.Summarise(ViewKind.Ceded)!.Scr!.Value, 1e-6);
        Assert.Null(views.Summarise(ViewKind.Discounted));
    }

    [Fact]
    public void A_gain_that_priors_expect_lowers_the_scr_of_no_view()
    {
        var priors = new BornhuetterFerguson(new Dictionary<string, double> { ["8"] = 6e6 });
        var views = ViewsOf(
            Examples.Paper.Value(new() { BornhuetterFerguson = priors }, 10_000), new() { Curve = Flat, QuotaShare = 0.3 });

        Assert.All(Enum.GetValues<ViewKind>().Select(view => views.Summarise(view)!), view =>
        {
            Assert.True(view.Cdr!.Mean > view.Cdr.Sd);
            Assert.Equal(view.Cdr.Mean - view.Cdr.Quantiles.Single(each => each.Level == 0.005).Value, view.Scr!.Value, 1e-6);
        });
    }

    [Fact]
    public void With_no_paths_there_is_a_best_estimate_alone()
    {
        var views = ViewsOf(Examples.Paper.Value(), new() { Curve = Flat, Covers = [new(2_200_000, 100_000)] });

        Assert.Equal(2_200_000, views.Summarise(ViewKind.Net)!.BestEstimate, 1e-6);
        Assert.Null(views.Summarise(ViewKind.NetDiscounted)!.Scr);
        Assert.Null(views.Paths(ViewKind.Net));
    }

    [Fact]
    public void Bad_terms_are_refused()
    {
        var valuation = Examples.Paper.Value();

        Assert.Throws<ArgumentException>(() => ViewsOf(valuation, new() { QuotaShare = 30 }));
        Assert.Throws<ArgumentException>(() => ViewsOf(valuation, new() { Covers = [new(100, 50), new(120, 50)] }));
        valuation.View(new() { QuotaShares = new Dictionary<string, double> { ["1999"] = 0.1 } }, Cancellation)
            .Notice("treaty-unmatched");
    }

    [Fact]
    public void A_total_keeps_its_joint_order_in_every_view_and_under_a_shared_cover()
    {
        var options = new SimulationOptions { Count = 3000 };
        (string Name, Segment Segment, double Conversion, double Share)[] book =
            [("a", Segment.OtherMotor, 1, 0.25), ("b", Segment.GeneralLiability, 2, 0), ("c", Segment.OtherMotor, 0.5, 0.5)];
        var valuations =
            book.ToDictionary(line => line.Name, line => Examples.Paper.Value(null, options with { Line = line.Name }));
        var portfolio = Portfolio.Of(
            book.Select(line =>
                PortfolioLine.Of(line.Name, valuations[line.Name], line.Segment) with { Conversion = line.Conversion }),
            null, options, Cancellation).OrThrow();
        var reserve = valuations["a"].BestEstimate;
        var cover = new SharedCover((2.75 * reserve) + 50_000, 200_000, [new("a"), new("b") { PaidSinceStart = 10_000 }]);
        ViewedLine[] lines = [.. book.Select(line =>
            new ViewedLine(line.Name, () => valuations[line.Name], new() { Curve = Zero, QuotaShare = line.Share })
            {
                Segment = line.Segment,
                Conversion = line.Conversion,
            })];

        var views = PortfolioViews.Of(portfolio, lines, [cover], Zero, Cancellation).OrThrow();

        var joint = portfolio.JointPaths().ToDictionary(each => each.Line, each => each.Paths.Cdr.ToArray());
        var covered = joint["a"].Zip(joint["b"], (a, b) => (0.75 * a) + b);
        var net = covered.Zip(joint["c"], (cdr, c) => cdr + (0.5 * c) + Math.Clamp(20_000 - cdr - 50_000, 0, 200_000));
        Near.Equal(net, views.Total.Paths(ViewKind.Net)!.Cdr.ToArray(), 0, 1e-6);
        Assert.Equal(portfolio.Summary.Digest, views.Total.Summarise(ViewKind.Discounted)!.Digest);

        var table = views.SupervisorTable!;
        var motor = table.Segments.Single(column => column.Segment == Segment.OtherMotor);
        var losses = joint["a"].Zip(joint["c"], (a, c) => -(0.75 * a) - (0.5 * c)).ToArray();
        Assert.Equal(portfolio.SharedSegments[Segment.OtherMotor].Scr, motor.Gross!.Scr, 1e-6);
        Assert.Equal(reserve, motor.Net.Provision, 1e-6);
        Assert.Equal(views.Total.Summarise(ViewKind.NetDiscounted)!.Scr, table.Total.Net.Scr);
        Assert.All(motor.Net.Percentiles, percentile => Assert.Equal(
            MathNet.Numerics.Statistics.Statistics.QuantileCustom(
                losses, percentile.Level, MathNet.Numerics.Statistics.QuantileDefinition.R7),
            percentile.Value,
            1e-4));

        valuations["a"] = Examples.Paper.Value(null, options with { Seed = 2 });
        Assert.Throws<ArgumentException>(() => PortfolioViews.Of(portfolio, lines, null, null, Cancellation));
    }

    private static RiskViews ViewsOf(Valuation valuation, ViewTerms terms) => valuation.View(terms, Cancellation).OrThrow();

    private static BookedScaling Booked(Triangle triangle, Scaling scaling) => new(1.5 * triangle.Value().BestEstimate, scaling);

    private static BornhuetterFerguson Priors(Triangle triangle) =>
        new(new Dictionary<string, double> { [triangle.Origins[^1]] = 7000, [triangle.Origins[^2]] = 9000 });

    private static Assumptions Basis(Triangle triangle, Tail? tail, bool partYear, bool priors) =>
        new() { Tail = tail, NewestOriginShare = partYear ? 0.75 : 1, BornhuetterFerguson = priors ? Priors(triangle) : null };

    /// <summary>A curve, quota shares, covers and inflation, alone and together. The tolerance is a share of BE(I).</summary>
    private static (ViewTerms Terms, ViewKind View, double Tolerance)[] TermsFor(Valuation valuation)
    {
        const double Exact = 1e-10;
        var origins = valuation.Triangle.Origins;
        var shares = new ViewTerms
        {
            QuotaShare = 0.2,
            QuotaShares = new Dictionary<string, double> { [origins[^1]] = 0.5, [origins[^3]] = 0 },
        };
        var older = origins.SkipLast(1).ToDictionary(origin => origin, _ => 1.0);
        var kept = valuation.Reserves.SkipLast(1).Sum(origin => origin.Reserve * (1 - shares.CededShareOf(origin.Origin)));
        AdverseCover[] layers =
        [
            new(100 + (0.2 * kept), 0.3 * kept) { Origins = older, PaidSinceStart = 100 },
            new(100 + (0.99 * kept), 0.03 * kept) { Origins = older, PaidSinceStart = 100 },
        ];
        var inflation = new ExtraInflation(0.01, Years: 2);
        return
        [
            (new() { Curve = Steep }, ViewKind.Discounted, Exact),
            (shares, ViewKind.Net, Exact),
            (shares with { Curve = Steep }, ViewKind.NetDiscounted, Exact),
            (new() { Covers = [new(valuation.BestEstimate, 0.02 * valuation.BestEstimate)] }, ViewKind.Net, Exact),
            (shares with { Covers = layers }, ViewKind.Net, Exact),
            (shares with { Covers = layers }, ViewKind.Ceded, Exact),
            (shares with { Covers = layers, Inflation = inflation }, ViewKind.Net, Exact),
            (shares with { Curve = Steep, Inflation = inflation }, ViewKind.NetDiscounted, Exact),

            // The plain version times the recoveries on each path's own pattern, and the product on today's.
            (shares with { Covers = layers, Curve = Steep }, ViewKind.NetDiscounted, 1e-3),
            (shares with { Covers = layers, Curve = Steep, Inflation = inflation }, ViewKind.NetDiscounted, 1e-3),
        ];
    }

    private static void AssertPathsAgree(Func<Triangle, Assumptions> assumptionsFor) => Triangles.Holds(
        count: 2,
        property: triangle =>
        {
            var assumptions = assumptionsFor(triangle);
            var (valuation, plain) = (triangle.Value(assumptions, Paths), new PlainViews(triangle, assumptions));
            foreach (var (terms, view, tolerance) in TermsFor(valuation))
            {
                AssertAgrees(plain, valuation, terms, view, tolerance * valuation.BestEstimate);
            }
        });

    private static void AssertAgrees(PlainViews plain, Valuation valuation, ViewTerms terms, ViewKind view, double tolerance)
    {
        var views = ViewsOf(valuation, terms);
        var expected = Enumerable.Range(0, Paths).Select(path => plain.Path(path, terms, view)).ToList();
        var paths = views.Paths(view)!;
        var closing = expected.Select(year => year.BestEstimate - year.Payments - year.Cdr);

        Assert.Equal(expected[0].BestEstimate, views.Summarise(view)!.BestEstimate, 1e-10 * valuation.BestEstimate);
        Near.Equal(expected.Select(year => year.Cdr), paths.Cdr.ToArray(), 0, tolerance);
        Near.Equal(expected.Select(year => year.Payments), paths.Payments.ToArray(), 0, tolerance);
        Near.Equal(closing, paths.BestEstimateNext.ToArray(), 0, tolerance);
    }
}
