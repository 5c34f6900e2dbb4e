using CsCheck;
using ReserveRisk.Engine.Tests.Simulations;

namespace ReserveRisk.Engine.Tests.Methods;

public class CalibratedTests
{
    private const int TwinPaths = 16, TwinYears = 3;

    private static readonly SimulationOptions Calibrated = new() { Method = Method.Calibrated, Count = 20_000 };

    // With these the method is close to Mack's model with normal amounts.
    private static readonly CalibratedSettings LikeMack =
        new() { Widening = 1, Smoothing = 0.1, VolatilityDegrees = 1000, Skew = 0, CalendarShock = 0 };

    // Falling factors, and rises and falls that cancel in the second column.
    private static readonly Triangle Incurred = Examples.Of(
        "1000 1100 1060 1040 1035", "1200 1150 1190 1150 1155", "900 1010 990 985", "1100 1080 1100", "1300 1340", "1000");

    private static readonly Dictionary<string, Func<Triangle, Assumptions>> Cases = new()
    {
        ["plain"] = _ => new(),
        ["exclusions"] = t => new() { ExcludedLinks = [Link.At(t, 1, 0), Link.At(t, t.Origins.Count - 2, 1)] },
        ["rules"] = _ => new() { Rules = new() { KeepLatest = 5, DropHighest = 1 } },
        ["pooled variances"] = t => new() { PooledWith = [new("earlier", t.Map((_, _, amount) => 2 * amount))] },
        ["priors"] = t => new() { BornhuetterFerguson = new(new Dictionary<string, double> { [t.Origins[^1]] = 7000 }) },
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_path_and_year_agrees_with_the_plain_version(string name) =>
        Examples.Random.Where(triangle => triangle.Ages.Count > 5).Holds(count: 4, property: triangle =>
            AssertAgrees(triangle, Cases[name](triangle) with { Tail = new GivenTail(1.1, 0.02, 3) }, new()));

    [Fact]
    public void Zeros_gaps_falling_amounts_and_other_constants_agree_with_the_plain_version()
    {
        var awkward = Examples.Of(
            "100 200 300 330", "200 400 600 650", "300 560 700 760", "0 16 20 22", "? 200 270 300", "110 230 310", "100 210",
            "120");
        var others = new CalibratedSettings { Widening = 0.9, Smoothing = 2, VolatilityDegrees = 5, Skew = 2, CalendarShock = 0 };

        AssertAgrees(awkward, new(), new());
        AssertAgrees(Incurred, new(), new());
        AssertAgrees(Incurred, new(), others);
        AssertAgrees(Examples.Paper, new(), LikeMack);
    }

    // Every origin is the same size and no diagonal stands out, so nothing widens Mack's model. The closed forms match R's.
    [Fact]
    public void With_its_additions_turned_off_it_has_the_closed_forms_errors_in_each_year()
    {
        var triangle = Triangle.FromCumulative(Enumerable.Range(0, 16).Select(origin =>
        {
            var amount = 1e6;
            var sign = origin % 2 == 0 ? 1 : -1;
            return Enumerable.Range(0, Math.Min(4, 16 - origin))
                .Select(age => age == 0 ? amount : amount *= 1.5 + (0.005 * sign * (age == 3 ? -1 : 1))).ToArray();
        }));
        var options = Calibrated with { Count = 100_000, Years = 3, Calibrated = LikeMack };
        var valuation = triangle.Value(null, options);
        var estimation = triangle.Value(null, options with { Errors = ErrorSources.Estimation }).Simulation!;

        Near.Equal(valuation.ClosedForm.RunOff.Take(3), valuation.Simulation!.ByYear.Select(year => year.Sd), 0.03);
        Near.Equal(valuation.ClosedForm.Total.Estimation, estimation.Cdr.Sd, 0.03);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.75)]
    public void It_keeps_the_chain_ladders_best_estimate_and_expected_payments(double share)
    {
        var valuation = Examples.Paper.Value(Examples.PaperTail with { NewestOriginShare = share }, Calibrated);
        var simulation = valuation.Simulation!;
        var fourErrors = 4 / Math.Sqrt(simulation.Count);

        Near.Equal(0, simulation.Cdr.Mean, 0, fourErrors * simulation.Cdr.Sd);
        Near.Equal(valuation.ExpectedPayments, simulation.Payments.Mean, 0, fourErrors * simulation.Payments.Sd);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_unit_of_the_amounts_only_scales_the_paths(double unit) => Assert.All([Examples.Paper, Incurred], triangle =>
    {
        var options = Calibrated with { Count = 1000, Years = 2 };
        var original = triangle.Value(null, options);
        var scaled = triangle.Map((_, _, amount) => amount * unit).Value(null, options);

        Near.Equal(
            original.PathsByYear(Method.Calibrated)[1].Cdr.ToArray(),
            scaled.PathsByYear(Method.Calibrated)[1].Cdr.ToArray().Select(cdr => cdr / unit),
            0,
            1e-8 * original.Simulation!.Cdr.Sd);
    });

    [Fact]
    public void More_years_and_more_threads_leave_the_first_year_as_it_was() => Assert.Equal(
        Examples.Paper.Value(Examples.PaperTail, Calibrated with { Threads = 1 }).Simulation!.Digest,
        Examples.Paper.Value(Examples.PaperTail, Calibrated with { Years = 4 }).Simulation!.Digest);

    // One origin is still open, and its expected increment is 100.
    [Fact]
    public void A_triangle_that_never_varied_has_the_SCR_of_the_shock_alone()
    {
        const double Normal995 = 2.5758293;
        var outcome = Examples.Of("100 200 300", "100 200 300", "100 200", "0").Try(null, Calibrated with { Count = 200_000 });
        var shock = Calibrated.Calibrated.CalendarShock;

        outcome.Notice("calibrated-no-variance");
        Near.Equal(100 * (Math.Exp((Normal995 * shock) - (shock * shock / 2)) - 1), outcome.OrThrow().Simulation!.Scr, 0.02);
    }

    [Fact]
    public void A_line_that_is_speeding_up_is_told_so()
    {
        var speeding = Examples.Of(
            "100 150 180 198 210", "100 160 198 222 238", "100 170 218 250", "100 180 238", "100 190", "100");

        Assert.Contains("ran above", speeding.Try(null, Calibrated).Notice("calibrated-trend").Message);
        Assert.DoesNotContain(Examples.Paper.Try(null, Calibrated).Notices, notice => notice.Code == "calibrated-trend");
    }

    [Fact]
    public void It_values_every_real_triangle_that_the_recursive_bootstrap_values()
    {
        var options = new SimulationOptions { Count = 1024, Threads = 1, Challengers = [Method.Calibrated] };
        var valued = Examples.LossReserveDatabase().Values.Select(triangle => triangle.Try(null, options).Value)
            .OfType<Valuation>().ToList();

        Assert.Equal(599, valued.Count);
        Assert.All(
            valued, line => Assert.InRange(line.Challengers[0].Simulation!.Scr, line.Simulation!.Scr / 2, double.MaxValue));
    }

    [Fact]
    public void Each_constant_that_is_no_number_is_a_fault() => Assert.All(typeof(CalibratedSettings).GetProperties(), constant =>
    {
        var settings = new CalibratedSettings();
        constant.SetValue(settings, double.NaN);

        Assert.Single(new SimulationOptions { Calibrated = settings }.Faults());
    });

    private static void AssertAgrees(Triangle triangle, Assumptions assumptions, CalibratedSettings constants)
    {
        var options = Calibrated with { Count = TwinPaths, Years = TwinYears, Calibrated = constants };
        var valuation = triangle.Value(assumptions, options);
        var (actuary, model) = (new PlainActuary(triangle, assumptions), new PlainCalibrated(valuation, constants));
        var years = valuation.PathsByYear(Method.Calibrated);
        var rounding = 1e-7 * valuation.Simulation!.Cdr.Sd;
        for (var path = 0; path < TwinPaths; path++)
        {
            var expected = actuary.Path(path, TwinYears, model.NewPath(path)).ToList();

            Near.Equal(expected.Select(year => year.Cdr), years.Select(year => year.Cdr.Span[path]), 0, rounding);
            Near.Equal(expected[0].Payments, years[0].Payments.Span[path], 0, rounding);
        }
    }
}
