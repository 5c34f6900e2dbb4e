using ReserveRisk.Engine.Tests.Methods;
using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Incurred;

/// <summary>Incurred claims projected beside their payments.</summary>
public class IncurredTests
{
    private const int Paths = 16;

    // Synthetic. The claims are reported fast and over-reserved, so the later incurred factors are below 1.
    private static readonly double[] PaidShares = [0.15, 0.45, 0.65, 0.8, 0.88, 0.92];
    private static readonly double[] IncurredShares = [0.55, 1.06, 1.08, 1.05, 1.03, 1.02];

    private static readonly GivenTail FallingTail = new(0.98, 0.01, 4);

    private static readonly ViewTerms Terms = new()
    {
        Curve = new(new SpotRate(1, -0.005), new SpotRate(4, 0.04), new SpotRate(12, 0.07)),
        QuotaShare = 0.2,
        QuotaShares = new Dictionary<string, double> { ["5"] = 0.5 },
    };

    private static readonly Dictionary<ViewKind, Func<string, double>> Kept = new()
    {
        [ViewKind.Discounted] = _ => 1,
        [ViewKind.NetDiscounted] = origin => origin == "5" ? 0.5 : 0.8,
    };

    public static TheoryData<int, bool, double, bool> Combinations => [..
        from origins in new[] { 6, 9 }
        from hasTail in new[] { false, true }
        from share in new[] { 1, 0.75, 0.5 }
        from hasPriors in new[] { false, true }
        select (origins, hasTail, share, hasPriors)];

    public static TheoryData<Method> MethodsThatHonourIt => [Method.Recursive, Method.Calibrated, Method.Bayesian];

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Every_path_is_the_plain_implementations(int origins, bool hasTail, double share, bool hasPriors)
    {
        var (incurred, assumptions) = Combined(origins, hasTail ? FallingTail : null, share, hasPriors);
        var (valuation, plain) = (incurred.Value(assumptions, Paths), new PlainIncurred(incurred, assumptions));
        var expected = Enumerable.Range(0, Paths).Select(plain.Path).ToList();

        Near.Equal(plain.BestEstimate, valuation.BestEstimate, 1e-12);
        Near.Equal(plain.BestEstimate, CashFlows.Of(valuation).Sum(), 1e-12);
        Near.Equal(expected.Select(path => path.Cdr), valuation.Paths!.Cdr.ToArray(), 0, 1e-8);
        Near.Equal(expected.Select(path => path.Payments), valuation.Paths.Payments.ToArray(), 0, 1e-8);
        Near.Equal(expected.Select(path => path.BestEstimateNext), valuation.Paths.BestEstimateNext.ToArray(), 0, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Every_discounted_and_net_path_is_the_plain_implementations(
        int origins, bool hasTail, double share, bool hasPriors)
    {
        var (incurred, assumptions) = Combined(origins, hasTail ? FallingTail : null, share, hasPriors);
        var (valuation, plain) = (incurred.Value(assumptions, Paths), new PlainIncurred(incurred, assumptions));
        var views = valuation.View(Terms, TestContext.Current.CancellationToken).OrThrow();
        var cover = new AdverseCover(plain.BestEstimate - 5, 20);
        var covered = valuation.View(new() { Covers = [cover] }, TestContext.Current.CancellationToken).OrThrow();

        foreach (var (view, kept) in Kept)
        {
            var expected = Enumerable.Range(0, Paths).Select(path => plain.Discounted(path, Terms.Curve!, kept)).ToList();
            Near.Equal(expected[0].BestEstimate, views.Summarise(view)!.BestEstimate, 1e-12);
            Near.Equal(expected.Select(path => path.Cdr), views.Paths(view)!.Cdr.ToArray(), 0, 1e-8);
            Near.Equal(expected.Select(path => path.Payments), views.Paths(view)!.Payments.ToArray(), 0, 1e-8);
        }

        var net = Enumerable.Range(0, Paths).Select(path => plain.Path(path).Cdr).Select(cdr => cdr + Math.Clamp(-cdr, -5, 15));
        Near.Equal(net, covered.Paths(ViewKind.Net)!.Cdr.ToArray(), 0, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void A_real_year_is_discounted_as_the_plain_path_with_its_diagonals(
        int origins, bool hasTail, double share, bool hasPriors)
    {
        var tail = hasTail ? FallingTail with { StandardDeviation = 0 } : null;
        var (incurred, assumptions) = Combined(origins, tail, share, hasPriors);
        var plain = new PlainIncurred(incurred, assumptions);
        var (incurredNext, paidNext) = plain.Diagonals(3);

        var views = RealisedViews.Of(incurred.Value(assumptions).Rereserve(incurredNext, paidNext).OrThrow(), Terms).OrThrow();

        foreach (var (view, kept) in Kept)
        {
            var expected = plain.Discounted(3, Terms.Curve!, kept);
            Near.Equal([expected.Cdr, expected.Payments], [views[view].Cdr, views[view].Payments], 0, 1e-8);
        }
    }

    [Fact]
    public void The_calibrated_method_draws_both_triangles_as_its_plain_implementation_does()
    {
        var (incurred, paid) = Both(6);
        var options = new SimulationOptions { Count = Paths, Method = Method.Calibrated };
        var paths = incurred.Value(new() { Paid = paid, Tail = FallingTail }, options).Paths!;
        (double Cdr, double Payments) Plain(Triangle triangle, Assumptions alone, int path) => new PlainActuary(triangle, alone)
            .Path(path, 1, new PlainCalibrated(triangle.Value(alone), options.Calibrated).NewPath(path)).Single();

        Assert.All(Enumerable.Range(0, Paths), path =>
        {
            Near.Equal(Plain(incurred, new() { Tail = FallingTail }, path).Cdr, paths.Cdr.Span[path], 0, 1e-6);
            Near.Equal(Plain(paid, new(), path).Payments, paths.Payments.Span[path], 0, 1e-6);
        });
    }

    [Theory]
    [MemberData(nameof(MethodsThatHonourIt))]
    public void Incurred_equal_to_paid_gives_the_paid_result(Method method)
    {
        var options = new SimulationOptions { Count = 64, Method = method, Bayesian = new() { WarmUp = 200, Iterations = 2000 } };
        var triangle = Both(9).Paid.Map((_, _, amount) => amount, new PriorClaims("older", 700));
        Assumptions[] cases =
        [
            new(),
            new() { Tail = new FittedTail { Years = 4 }, NewestOriginShare = 0.5 },
            new() { Tail = FallingTail, Rules = new() { DropHighest = 1 }, ExcludedLinks = [Link.At(triangle, 1, 0)] },
            new() { BornhuetterFerguson = new(new Dictionary<string, double> { ["9"] = 900 }), NewestOriginShare = 0.75 },
        ];

        Assert.All(cases, assumptions =>
        {
            var paid = triangle.Value(assumptions, options);
            var incurred = triangle.Value(assumptions with { Paid = triangle }, options);

            Assert.Equal(paid.Simulation!.Digest, incurred.Simulation!.Digest);
            Assert.Equal(paid.ClosedForm.Total, incurred.ClosedForm.Total);
            Assert.Equal(paid.Reserves, incurred.Reserves.Select(origin => origin with { Incurred = null }));
            Assert.Equal(CashFlows.Of(paid), CashFlows.Of(incurred));
        });
    }

    [Fact]
    public void Every_years_cdr_is_the_incurred_triangles_and_every_years_payments_are_cash()
    {
        var (incurred, paid) = Both(6);
        var options = new SimulationOptions { Count = Paths, Years = 3 };
        var outcome = incurred.Try(new() { Paid = paid }, options);
        var (years, alone) = (outcome.OrThrow().PathsByYear(Method.Recursive), incurred.Value(null, options));

        Assert.Equal(alone.ClosedForm.Total, outcome.Value!.ClosedForm.Total);
        Assert.Equal(alone.PathsByYear(Method.Recursive)[2].Cdr.ToArray(), years[2].Cdr.ToArray());
        Assert.Equal(paid.Value(null, options).Paths!.Payments.ToArray(), years[0].Payments.ToArray());
        Near.Equal(
            years[1].BestEstimateNext.Span[5] - years[2].Payments.Span[5] - years[2].BestEstimateNext.Span[5],
            years[2].Cdr.Span[5],
            0,
            1e-9);
        outcome.Notice("later-payments-on-paid");
    }

    [Theory]
    [InlineData(Scaling.Multiplicative)]
    [InlineData(Scaling.Additive)]
    public void A_booked_reserve_scales_the_whole_of_it_and_a_selected_factor_leaves_the_payments(Scaling scaling)
    {
        var (incurred, paid) = Both(6);
        var selecting = new Assumptions { Paid = paid, SelectedFactors = [new("2", "3", 0.97)] };
        var model = incurred.Value(selecting, Paths);
        var booked = 1.25 * model.BestEstimate;
        var scaled = incurred.Value(selecting with { Booked = new(booked, scaling) }, Paths);
        var factor = scaling == Scaling.Multiplicative ? 1.25 : 1;
        var incurredNext = new PlainActuary(incurred, selecting with { Paid = null }).Diagonal(3);
        var paidNext = new PlainActuary(paid, new()).Diagonal(3);
        var year = scaled.Rereserve(incurredNext, paidNext).OrThrow();

        Assert.Equal(paid.Value(null, Paths).Paths!.Payments.ToArray(), model.Paths!.Payments.ToArray());
        Near.Equal(model.Paths.Cdr.ToArray().Select(cdr => factor * cdr), scaled.Paths!.Cdr.ToArray(), 1e-12);
        Near.Equal(booked, CashFlows.Of(scaled).Sum(), 1e-12);
        Near.Equal(scaled.Paths.Cdr.Span[3], year.Cdr, 0, 1e-8);
        Near.Equal(scaled.Paths.Payments.Span[3], year.Payments, 0, 1e-8);
        Near.Equal(scaled.Paths.BestEstimateNext.Span[3], year.BestEstimateNext, 0, 1e-8);
    }

    [Fact]
    public void Discounting_and_treaties_take_the_incurred_cdr_and_the_paid_timing()
    {
        var (incurred, paid) = Both(6);
        var curve = new SpotCurve([new(1, 0.03)]);
        var terms = new ViewTerms { Curve = curve, QuotaShare = 0.3 };
        RiskViews Views(Valuation valuation, ViewTerms asked) =>
            valuation.View(asked, TestContext.Current.CancellationToken).OrThrow();
        var line = incurred.Value(new() { Paid = paid, Tail = FallingTail }, 8192);
        var views = Views(line, terms);
        var discounted = views.Summarise(ViewKind.Discounted)!;
        var covered = terms with { Covers = [new(1000, 100)] };

        Near.Equal(line.Paths!.Cdr.ToArray().Select(cdr => 0.7 * cdr), views.Paths(ViewKind.Net)!.Cdr.ToArray(), 0, 1e-8);
        Near.Equal(0.7 * line.Paths.Payments.Span[1], views.Paths(ViewKind.Net)!.Payments.Span[1], 1e-12);
        Near.Equal(curve.PresentValue(CashFlows.Of(line)), discounted.BestEstimate, 1e-12);
        Near.Equal(0, discounted.Cdr!.Mean, 0, 4 * discounted.Cdr.Sd / Math.Sqrt(8192));

        // All is paid between half a year and nine years from now.
        Assert.InRange(discounted.Cdr.Sd / line.Simulation!.Cdr.Sd, Math.Pow(1.03, -9), Math.Pow(1.03, -0.5));
        Assert.Equal(
            line.Paths.Cdr.ToArray(), Views(line, new() { Curve = new([new(1, 0)]) }).Paths(ViewKind.Discounted)!.Cdr.ToArray());
        Near.Equal(
            Views(paid.Value(null, Paths), covered).Paths(ViewKind.NetDiscounted)!.Cdr.ToArray(),
            Views(paid.Value(new() { Paid = paid }, Paths), covered).Paths(ViewKind.NetDiscounted)!.Cdr.ToArray(),
            0,
            1e-8);
    }

    [Fact]
    public void A_stress_moves_the_incurred_tail_and_inflates_the_cash_flows()
    {
        var (incurred, paid) = Both(6);
        var line = incurred.Value(new() { Paid = paid }, Paths);
        double Under(Stress stress) => stress.ApplyTo(line, TestContext.Current.CancellationToken).OrThrow().BestEstimate;
        var inflated = CashFlows.Of(line).Select((amount, year) => amount * Math.Pow(1.02, year + 0.5)).Sum();
        var ultimate = line.Reserves.Sum(origin => origin.Ultimate);

        Near.Equal(inflated, Under(new() { Inflation = new(0.02) }), 1e-10);
        Near.Equal(line.BestEstimate + (0.01 * ultimate), Under(new() { TailChange = 0.01 }), 1e-10);
    }

    // By hand. The paid triangle reaches 80 of an incurred 100 at its last age, so its tail is 1.25, and the ultimates are 100.
    [Fact]
    public void Cash_flows_follow_the_paid_pattern_and_what_is_open_at_the_last_age_follows_the_tail()
    {
        var incurred = Examples.Of("90 110 100", "90 110 100", "90 110", "90");
        var paid = Examples.Of("20 50 80", "20 50 80", "20 50", "20");
        var outcome = incurred.Try(new() { Paid = paid, Tail = new GivenTail(1, 0, 2) });

        Near.Equal([10, 20, 50, 80], outcome.OrThrow().Reserves.Select(origin => origin.Reserve), 1e-12);
        Near.Equal([10 + 10 + 30 + 30, 10 + 10 + 30, 10 + 10, 10], CashFlows.Of(outcome.Value!), 1e-12);
        Assert.Equal(["1"], outcome.Notice("case-reserves-stale").Cells);
    }

    [Fact]
    public void Payments_and_recoveries_that_cancel_do_not_magnify_the_cash_flows()
    {
        var paid = Examples.Of("50 100 110 100.001", "50 100 110", "50 100", "50");
        var incurred = paid.Map((_, age, amount) => age == 3 ? amount : 120).With(2, 1, 150);
        var valuation = incurred.Value(new() { Paid = paid });

        Assert.InRange(CashFlows.Of(valuation).Sum(Math.Abs), 0, 3 * valuation.BestEstimate);
    }

    [Fact]
    public void Claims_older_than_the_triangle_keep_their_case_reserves_however_much_of_the_tail_has_elapsed()
    {
        var (incurred, paid) = Both(9);
        var valuation = incurred.Map((_, _, amount) => amount, new PriorClaims("older", 500))
            .Value(new() { Paid = paid.Map((_, _, amount) => amount, new PriorClaims("older", 470)), Tail = FallingTail });

        Assert.Equal(30, valuation.Reserves[0].Reserve);
    }

    [Fact]
    public void An_origin_that_has_paid_nothing_yet_still_pays_next_year()
    {
        var (incurred, paid) = Both(6);
        var valuation = incurred.Value(new() { Paid = paid.With(5, 0, 0) }, 4096);
        var ofOthers = paid.With(5, 0, 0).Value().ExpectedPayments;

        // The synthetic claims pay 30% of their ultimate in their second year.
        Near.Equal(0.3 * valuation.Reserves[^1].Ultimate, valuation.ExpectedPayments - ofOthers, 0.1);
        Near.Equal(valuation.ExpectedPayments, valuation.Simulation!.Payments.Mean, 0.01);
    }

    [Fact]
    public void The_realised_year_is_the_fall_in_the_incurred_ultimate_and_its_payments_are_cash()
    {
        var (incurred, paid) = Both(6);
        Dictionary<string, double> Grown(Triangle triangle, double factor) => triangle.Origins.Index().Skip(1)
            .ToDictionary(origin => origin.Item, origin => factor * triangle.Row(origin.Index)[^1]!.Value);
        var valuation = incurred.Value(new() { Paid = paid });
        var year = valuation.Rereserve(Grown(incurred, 1.1), Grown(paid, 1.2)).OrThrow();
        var closing = Triangle.FromCells(
            incurred.Origins.Select((label, i) => i == 0 ? incurred.Row(i) : incurred.Row(i).Append(Grown(incurred, 1.1)[label])),
            null, null, null).Value();
        var ultimate = closing.Reserves.Sum(origin => origin.Ultimate);
        var paidToDate = valuation.Reserves.Sum(origin => origin.Paid);

        Near.Equal(Grown(paid, 0.2).Values.Sum(), year.Payments, 1e-12);
        Near.Equal(ultimate - paidToDate - year.Payments, year.BestEstimateNext, 1e-12);
        Near.Equal(valuation.BestEstimate + paidToDate - ultimate, year.Cdr, 1e-10);
        Near.Equal(valuation.ExpectedPayments - year.Payments, year.FromPayments, 1e-12);
        valuation.Rereserve(Grown(incurred, 1.1)).Notice("payments-unusable");
    }

    [Fact]
    public void What_cannot_be_done_is_refused_and_what_is_doubtful_is_named()
    {
        var (incurred, paid) = Both(6);
        var glm = new SimulationOptions { Count = Paths, Method = Method.Glm };

        Assert.Contains("incurred claims", incurred.Try(new() { Paid = paid }, glm).Notice("method-cannot-honour").Message);
        incurred.Try(new() { Paid = Both(9).Paid }).Notice("measures-unmatched");
        incurred.Try(new() { Paid = paid.With(3, 2, null) }).Notice("measures-unmatched");
        incurred.Try(new() { Paid = paid.Map((_, age, amount) => age == 0 ? 0 : amount) }).Notice("payments-unusable");
        Assert.Equal(["3"], incurred.Try(new() { Paid = paid.With(2, 3, 5000) }).Notice("case-reserves-negative").Cells);
        incurred.Try(new() { Paid = paid, Tail = new GivenTail(0.8, 0, 1) }).Notice("incurred-reserve-negative");
        Examples.Paper.With(0, 8, 3_600_000).Try(Examples.PaperTail with { Paid = Examples.Paper })
            .Notice("incurred-tail-fitted");
    }

    private static (Triangle Incurred, Assumptions Assumptions) Combined(int origins, Tail? tail, double share, bool hasPriors)
    {
        var (incurred, paid) = Both(origins);
        var priors = incurred.Origins.TakeLast(2).ToDictionary(origin => origin, _ => 1100.0);
        return (incurred, new()
        {
            Paid = paid,
            Tail = tail,
            NewestOriginShare = share,
            BornhuetterFerguson = hasPriors ? new(priors) : null,
        });
    }

    private static (Triangle Incurred, Triangle Paid) Both(int origins)
    {
        var random = new Random(origins);
        double[] sizes = [.. Enumerable.Range(0, origins).Select(_ => 900 + (200 * random.NextDouble()))];
        Triangle Of(double[] shares) => Triangle.FromCumulative(sizes.Select((size, origin) => shares.Take(origins - origin)
            .Select((share, age) => size * share * (1 + (0.08 * (random.NextDouble() - 0.5) / (1 + age)))).ToArray()));
        return (Of(IncurredShares), Of(PaidShares));
    }
}
