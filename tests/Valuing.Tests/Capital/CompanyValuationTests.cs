using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Valuing.Tests.Capital.Book;

namespace ReserveRisk.Valuing.Tests.Capital;

public class CompanyValuationTests
{
    private static readonly LineBooks FallsBack = new()
    {
        FallBackToStandardFormula = true,
        BookedReserves = [new() { Date = Date.AddMonths(-3), Amount = 1000 }, new() { Date = Date.AddMonths(3), Amount = 9999 }],
    };

    [Fact]
    public void One_line_is_its_own_total_with_the_very_same_vectors()
    {
        var line = Line("motor");
        var (total, paths) = new ClosingRequest([line], new(), Book.Settings, Date).Close();

        Assert.Same(line.LoadPaths(), paths);
        Assert.Same(line.Result.Simulation!.Cdr, total.Cdr);
        Assert.Equal([line.Scr(), line.Scr(), line.Scr(), 0],
            new[] { total.Scr, total.UndiversifiedScr, total.Lines[0].AllocatedScr, total.DiversificationBenefit });
        Assert.Empty(total.Notices);
    }

    [Fact]
    public void The_allocation_adds_up_to_the_bit_and_no_figure_depends_on_the_order_of_the_lines()
    {
        ClosingLine[] lines = [.. Enumerable.Range(0, 7).Select(n => Line($"line {n}", (Segment)(1 + (n * 5 % 15)))),
            Refused("new", Segment.Assistance)];
        var company = new CompanyAssumptions { Curves = [Flat(0.02, Date)] }.With("new", FallsBack);

        var total = Total(company, lines);

        Assert.Equal(total.Scr, total.Lines.Sum(line => line.AllocatedScr));
        Assert.Equal(total.Scr, total.Lines.Reverse().Sum(line => line.AllocatedScr));
        Assert.Equal(lines[..7].Select(line => line.Result.Scr), total.Lines.Take(7).Select(line => line.Scr));
        Assert.InRange(total.DiversificationBenefit!.Value, 0.05 * total.Scr!.Value, total.Scr.Value);
        var reversed = new ClosingRequest([.. lines.Reverse()], company, Book.Settings, Date) { Threads = 1 }.Close().Total;
        Assert.Equal(ResultJson.ToBytes(total), ResultJson.ToBytes(reversed));
        Assert.Equal(ResultJson.ToBytes(total), ResultJson.ToBytes(ResultJson.FromBytes<TotalResult>(ResultJson.ToBytes(total))));
    }

    [Fact]
    public void A_missing_line_leaves_partial_figures_and_no_total()
    {
        var motor = Line("motor", Segment.OtherMotor);
        var total = Total(new() { Curves = [Flat(0.02, Date)] }, motor, Refused("new", Segment.Assistance));

        Assert.Equal((null, motor.Scr(), false), (total.Scr, total.PartialScr, total.IsComplete));
        Assert.Null(total.StandardFormula!.Charge);
        Assert.Null(total.TimeValue!.RiskMargin);
        Assert.Equal(["new"], total.Notice("total-incomplete").Cells);
    }

    [Fact]
    public void A_refused_line_falls_back_visibly_and_undiversified()
    {
        var motor = Line("motor", Segment.OtherMotor);
        var total = Total(new CompanyAssumptions().With("new", FallsBack), motor, Refused("new", Segment.Assistance));

        // In 2009 the σ for assistance is that of 2015, 20%.
        Near.Equal([600, motor.Scr() + 600, 600],
            [total.FallbackScr!.Value, total.Scr!.Value, total.Lines[1].AllocatedScr!.Value], 1e-12);
        Assert.True(total is { IsComplete: true, Lines: [{ IsFallback: false }, { IsFallback: true, BestEstimate: 1000 }] });
        Assert.Equal(Severity.Warning, total.Notice("standard-formula-fallback").Severity);
        Assert.Contains("2009-09-30", total.Notice("booked-reserve-stale").Message);
        Near.Equal(
            600, Total(new CompanyAssumptions().With("new", FallsBack), Refused("new", Segment.Assistance)).Scr!.Value, 1e-12);
    }

    [Fact]
    public void A_line_that_waits_or_has_no_booked_reserve_yet_does_not_fall_back()
    {
        var line = Refused("new", Segment.Assistance);
        var waiting =
            line with { Result = LineValuation.Unvalued("new", line.Result.Basis, Date, [QuarterEnd.Waiting(null, Date)]) };
        Assert.False(Total(new CompanyAssumptions().With("new", FallsBack), waiting).IsComplete);

        var early =
            Total(new CompanyAssumptions().With("new", FallsBack with { BookedReserves = [FallsBack.BookedReserves[1]] }), line);
        Assert.Equal((null, Severity.Warning), (early.Scr, early.Notice("fallback-unavailable").Severity));
    }

    [Fact]
    public void With_no_simulation_there_is_no_SCR_but_there_is_a_standard_formula()
    {
        var none = new RunSettings { Simulations = 0 };
        ClosingLine[] lines = [Line("a", Segment.OtherMotor, settings: none), Refused("new", Segment.OtherMotor)];
        var (total, paths) = new ClosingRequest(lines, new CompanyAssumptions().With("new", FallsBack), none, Date).Close();

        Assert.True(
            total is { IsComplete: true, Scr: null, PartialScr: null, UndiversifiedScr: null, Cdr: null } && paths is null);
        Near.Equal(3 * 0.08 * (Reserve + 1000), total.StandardFormula!.Charge!.Value, 1e-8);
    }

    [Fact]
    public void Currencies_and_units_are_converted_in_the_total_and_in_the_joint_paths()
    {
        var (euros, dollars) =
            (Line("a", basis: new() { Currency = "EUR" }), Line("b", basis: new() { Currency = "USD", Unit = 1000 }));
        var company = new CompanyAssumptions
        {
            Currency = "EUR",
            Unit = 1e6,
            ExchangeRates = [Rate(-12, 0.7), Rate(-3, 0.8), Rate(3, 0.9)],
        };
        var request = new ClosingRequest([euros, dollars], company, Book.Settings, Date);

        var (total, paths) = request.Close();

        Near.Equal((euros.Scr() + (800 * dollars.Scr())) / 1e6, total.Scr!.Value, 1e-12);
        Near.Equal(801 * Reserve / 1e6, total.BestEstimate!.Value, 1e-8);
        Assert.Equal(Severity.Warning, total.Notice("exchange-rate-stale").Severity);
        var joint = CompanyValuation.JointPaths(request, TestContext.Current.CancellationToken)
            .Select(line => line.Paths.Payments.ToArray()).ToList();
        Near.Equal(paths!.Payments.ToArray(), joint[0].Zip(joint[1], (a, b) => a + b), 1e-14);

        static ExchangeRate Rate(int months, double rate) =>
            new() { Currency = "USD", Date = Date.AddMonths(months), Rate = rate };
    }

    [Fact]
    public void Unlike_currencies_with_no_rate_are_never_added()
    {
        ClosingLine[] lines = [Line("a", basis: new() { Currency = "EUR" }), Line("b", basis: new() { Currency = "USD" })];

        var (neither, euros) = (Total(new(), lines), Total(new() { Currency = "EUR" }, lines));

        Assert.True(neither is { Scr: null, PartialScr: null, UndiversifiedScr: null, BestEstimate: null, IsComplete: false });
        Assert.Equal(Severity.Error, neither.Notice("currencies-differ").Severity);
        Assert.Equal((null, lines[0].Scr()), (euros.Scr, euros.PartialScr));
        Assert.Equal(["b"], euros.Notice("exchange-rate-missing").Cells);
        Assert.Equal(["c"], Total(new(), lines[0], Line("c")).Notice("currency-assumed").Cells);
    }

    [Fact]
    public void A_matrix_that_lacks_a_line_gives_no_total()
    {
        var total = Total(new() { Dependence = new() { Matrix = new(["a"], [[1]]) } }, Line("a"), Line("b"));
        Assert.True(total is { Scr: null, PartialScr: null, IsComplete: false });
        Assert.Equal(["b"], total.Notice(ModelSum.UnusableCode).Cells);
    }

    [Fact]
    public void The_challenger_stands_beside_the_total_and_changes_nothing()
    {
        ClosingLine[] lines = [Line("a", Segment.OtherMotor), Line("b", Segment.FireAndProperty)];

        var (with, without) = (Total(new(), lines), Total(new() { JointResiduals = false }, lines));

        var pair = Assert.Single(with.JointResiduals!.Pairs);
        Near.Equal([1, 0.25, with.UndiversifiedScr!.Value], [pair.Estimated, pair.Assumed, with.JointResiduals.Scr], 1e-9);
        Assert.Equal(ResultJson.ToBytes(without), ResultJson.ToBytes(with with { JointResiduals = null }));
        Assert.Contains(
            "in common", Total(new(), lines[0], Line("young", rows: Paper[5..])).Notice("joint-residuals-skipped").Message);
    }

    [Fact]
    public void A_revaluation_loads_no_snapshot()
    {
        ClosingLine[] lines = [Line("a", Segment.OtherMotor), Line("b", Segment.FireAndProperty)];
        ClosingLine[] bare = [.. lines.Select(line => line with { LoadData = () => throw new InvalidOperationException() })];
        Assert.Equal(
            Total(new(), lines).Digest,
            new ClosingRequest(bare, new(), Book.Settings, Date) { ScrOnly = true }.Close().Total.Digest);
    }
}
