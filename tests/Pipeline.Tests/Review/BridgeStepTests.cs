using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Review;

/// <summary>Each step is checked against whole runs of the store, made with just that step's change.</summary>
public sealed class BridgeStepTests(PostgreSqlServer server)
{
    private static readonly LineAssumptions WithTail =
        new() { Tail = new() { Mean = 1.02, StandardDeviation = 0.01, Years = 3 } };

    private static readonly Dictionary<string, (BridgeCause Cause, string[] Lines, Action<TestStore> Make)> Changes = new()
    {
        ["seed"] = (BridgeCause.Simulation, ["fire", "motor"], test => test.Change(all => all with { Run = new() { Seed = 7 } })),
        ["rate"] = (BridgeCause.ExchangeRates, [], test => test.Change(all =>
            all with { Company = all.Company with { ExchangeRates = [new() { Currency = "USD", Rate = 0.6 }] } })),
        ["cell"] = (BridgeCause.RestatedData, ["motor"], test => test.Import("motor", Restated)),
        ["tail"] = (BridgeCause.Assumptions, ["motor"], test => test.Assume("motor", WithTail)),
        ["method"] = (BridgeCause.Assumptions, ["motor"], test => test.Assume("motor", new() { Method = Method.Glm })),
        ["exclusion"] = (BridgeCause.Assumptions, ["fire"], test => test.Assume("fire", new()
        {
            Exclusions = [new() { Origins = new(new(2005, 1, 1), new(2005, 3, 31)), Reason = "One large claim" }],
        })),
        ["added"] = (BridgeCause.Lines, ["marine"], test => test.Import("marine", Restated)),
        ["removed"] =
            (BridgeCause.Lines, ["fire"], test => test.Rebase("fire", basis => basis with { LastValuationDate = YearBefore })),
        ["correlation"] = (BridgeCause.Diversification, [], test => test.Change(all =>
            all with { Company = all.Company with { Dependence = new() { Correlation = 0.9 } } })),
        ["segment"] = (BridgeCause.Diversification, [], test =>
            test.Rebase("fire", basis => basis with { Segment = Segment.MotorVehicleLiability })),
    };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void One_change_moves_one_step(string name)
    {
        var (cause, lines, make) = Changes[name];
        using var test = Company(server);
        var before = test.Run();
        make(test);
        var after = test.Run();

        var bridge = test.Bridge(before, after);

        Assert.Equal([cause], bridge.Total!.Moved());
        Assert.Equal(after.Scr() - before.Scr(), bridge.Total!.Step(cause).Amount);
        Assert.Equal(lines, bridge.Lines.Where(line => line.Moved().Length > 0).Select(line => line.Name));
        Assert.All(bridge.Lines.Where(line => lines.Contains(line.Name)), line => Assert.Equal([cause], line.Moved()));
        Assert.All(bridge.Total!.Steps, step => Assert.Equal(step.Cause == cause, step.StandardError > 0));
    }

    [Fact]
    public void Challengers_years_and_curves_move_nothing()
    {
        using var test = Company(server);
        var before = test.Run();
        test.Assume("motor", new() { Challengers = [Method.Glm] });
        test.Change(all => all with
        {
            Run = new() { Years = 2 },
            Company = all.Company with { Curves = [new() { Date = TestClaims.YearEnd, Rates = [new(1, 0.03)] }] },
        });

        var bridge = test.Bridge(before, test.Run());

        Assert.All(bridge.Lines.Append(bridge.Total!), movement => Assert.Empty(movement.Moved()));
    }

    [Fact]
    public void With_everything_changed_each_step_is_the_gap_between_two_real_runs()
    {
        using var test = Company(server);
        test.Change(all => all with { Run = new() { Seed = 3 } });
        var first = test.Finish(test.Start(YearBefore, paths: 5000));
        var runs = new[] { "seed", "rate", "cell", "date", "tail", "added", "correlation" }.Select((name, index) =>
        {
            Changes.GetValueOrDefault(name).Make?.Invoke(test);
            return test.Run(index < 3 ? YearBefore : TestClaims.YearEnd);
        }).Prepend(first).ToList();

        var bridge = test.Bridge(first, runs[^1]);

        Assert.Equal(Enum.GetValues<BridgeCause>(), bridge.Total!.Moved());
        Assert.Equal(runs.Zip(runs.Skip(1), (a, b) => b.Scr() - a.Scr()), bridge.Total!.Steps.Select(step => step.Amount));
        Assert.Equal(
            runs.Zip(runs.Skip(1), (a, b) => b.Line("motor").Scr - a.Line("motor").Scr),
            bridge.Lines.Single(line => line.Name == "motor").Steps.Select(step => (double?)step.Amount));
        Assert.All(bridge.Lines.Append(bridge.Total), each =>
            Near.Equal(each.Closing, each.Opening + each.Steps.Sum(step => step.Amount), 1e-14));
    }

    [Fact]
    public void A_dated_rate_and_a_dated_exclusion_belong_to_their_own_steps()
    {
        using var test = Company(server);
        var september = new DateOnly(2009, 9, 30);
        test.Rebase("motor", basis => basis with { LastValuationDate = YearBefore });
        test.Assume(
            "fire", new() { Exclusions = [new() { Payments = new(new(2009, 10, 1), TestClaims.YearEnd), Reason = "Backlog" }] });
        test.Change(all => all with
        {
            Company = all.Company with
            {
                ExchangeRates =
                    [new() { Currency = "USD", Date = september, Rate = 0.5 },
                        new() { Currency = "USD", Date = TestClaims.YearEnd, Rate = 0.75 }],
            },
        });
        var before = test.Run(september);

        var total = test.Bridge(before, test.Run()).Total!;

        Assert.Equal([BridgeCause.ExchangeRates, BridgeCause.NewExperience], total.Moved());
        Near.Equal(before.Scr() / 2, total.Step(BridgeCause.ExchangeRates).Amount, 1e-12);
    }

    [Fact]
    public void A_new_year_s_prior_is_new_experience()
    {
        static LineAssumptions Priors(params int[] years) => new()
        {
            BornhuetterFerguson = new()
            {
                ThroughAge = 1,
                Priors = [.. years.Select(
                    year => new PriorPeriod { From = new(year, 1, 1), To = new(year, 12, 31), Ultimate = 3.5e6 })],
            },
        };
        using var test = Company(server);
        test.Assume("motor", Priors(2008));
        var before = test.Run(YearBefore);
        test.Assume("motor", Priors(2008, 2009));

        Assert.Equal([BridgeCause.NewExperience], test.Bridge(before, test.Run()).Total!.Moved());
    }

    [Fact]
    public void A_step_that_is_refused_is_counted_in_the_next_and_says_so()
    {
        using var test = Company(server);
        PriorPeriod prior = new() { From = new(2008, 1, 1), To = YearBefore, Ultimate = 3.5e6 };
        test.Assume("motor", new() { BornhuetterFerguson = new() { ThroughAge = 1, Priors = [prior] } });
        var before = test.Run(YearBefore);
        test.Assume("motor", new());
        var after = test.Run();

        var bridge = test.Bridge(before, after);

        Assert.Equal([BridgeCause.Assumptions], bridge.Lines.Single(line => line.Name == "motor").Moved());
        Near.Equal(after.Scr() - before.Scr(), bridge.Total!.Steps.Sum(step => step.Amount), 1e-12);
        Assert.Matches("motor.*New experience.*no prior", bridge.Notices.Single(n => n.Code == "bridge-step-merged").Message);
    }

    [Fact]
    public void A_line_added_with_its_row_of_the_matrix_is_a_line_added()
    {
        using var test = Company(server);
        void Correlate(params string[] lines) => test.Change(all => all with
        {
            Company = all.Company with
            {
                Dependence = new() { Matrix = new(lines, [.. lines.Select(a => lines.Select(b => a == b ? 1 : 0.3).ToList())]) },
            },
        });
        Correlate("fire", "motor");
        var before = test.Run();
        test.Import("marine", Restated);
        Correlate("fire", "motor", "marine");

        Assert.Equal([BridgeCause.Lines], test.Bridge(before, test.Run()).Total!.Moved());
    }

    [Fact]
    public void Restating_a_line_in_thousands_moves_nothing_but_rounding()
    {
        using var test = Company(server);
        var before = test.Run();
        test.Import("motor", TestClaims.Example((_, _, amount) => amount / 1000));
        test.Rebase("motor", basis => basis with { Unit = 1000 });

        var bridge = test.Bridge(before, test.Run());

        Near.Equal(before.Line("motor").Scr!.Value / 1000, bridge.Lines.Single(line => line.Name == "motor").Opening, 1e-12);
        Assert.All(bridge.Lines.Append(bridge.Total!), each =>
            Assert.All(each.Steps, step => Near.Equal(0, step.Amount, 0, 1e-9 * each.Closing)));
    }

    [Fact]
    public void A_line_on_the_standard_formula_moves_with_its_booked_reserve()
    {
        using var test = Company(server);
        test.Import("motor", TestClaims.Nothing);
        void Book(DateOnly date, double amount) => test.Change(all => all with
        {
            Company = all.Company with
            {
                Lines = new Dictionary<string, LineBooks>
                {
                    ["motor"] =
                        new() { FallBackToStandardFormula = true, BookedReserves = [new() { Date = date, Amount = amount }] },
                },
            },
        });
        Book(YearBefore, 1000);
        var before = test.Run(YearBefore);
        Book(TestClaims.YearEnd, 3000);

        var bridge = test.Bridge(before, test.Run());

        // Three times the regulation's 9% for motor liability.
        Near.Equal(
            3 * 0.09 * 2000, bridge.Lines.Single(line => line.Name == "motor").Step(BridgeCause.NewExperience).Amount, 1e-12);
        Assert.Equal([BridgeCause.NewExperience], bridge.Total!.Moved());
        Assert.Empty(bridge.Notices);
    }
}
