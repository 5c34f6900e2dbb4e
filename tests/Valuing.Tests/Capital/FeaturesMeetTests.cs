using System.Text;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Capital;

/// <summary>The figures that depend on two features at once.</summary>
public sealed class FeaturesMeetTests
{
    private static readonly CompanyAssumptions AtThreePercent = new() { Curves = [new() { Rates = [new(1, 0.03)] }] };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // An independent implementation's simulated yearly SCRs give about 41,000.
    [Fact]
    public void The_margin_under_a_prior_follows_the_lines_own_simulated_years()
    {
        var options = new ReadOptions { By = ["GRCODE", "LOB"], Value = "CumPaidLoss", Cumulative = true };
        var data = ClaimsFile.Read(Checkout.Shared("data/clrd.csv"), options, Cancellation).Lines
            .Single(line => line.Name == "1767/othliab").Data;
        var request = new LineRequest("liability", data, null)
        {
            Priors = new(new Dictionary<string, double> { ["1997"] = 644_096 }) { ThroughAge = 2 },
            Settings = new() { Simulations = 100_000 },
        };

        var total = FileValuation.Value([request], AtThreePercent, null, Cancellation).Total!;

        Near.Equal(41_000, total.TimeValue!.RiskMargin!.Amount, 0.04);
    }

    [Theory]
    [InlineData(4_400_000)]
    [InlineData(2_400_000)]
    public void Future_SCRs_carry_no_drift(double prior)
    {
        var request = Paper("motor") with
        {
            Priors = new(new Dictionary<string, double> { ["2009"] = prior }),
            Settings = new() { Simulations = 30_000, Years = 8 },
        };

        var report = FileValuation.Value([request], AtThreePercent, null, Cancellation);

        var years = report.Lines[0].Simulation!.ByYear;
        var fromTheMean = years.Select(year => year.Mean - year.Quantiles.Single(point => point.Level == 0.005).Value);
        Assert.True(report.Total!.Scr > 0);
        Near.Equal([report.Total.Scr!.Value, .. fromTheMean.Skip(1)], report.Total.TimeValue!.RiskMargin!.FutureScrs, 1e-9);
    }

    [Fact]
    public void Incurred_amounts_alone_get_no_regulatory_figure_and_leave_the_other_segments_theirs()
    {
        var paid = Paper("motor", Segment.MotorVehicleLiability);
        var bytes = Encoding.UTF8.GetString(paid.Data.ToBytes()).Replace("\"paid\"", "\"incurred\"");
        var incurred = Paper("fire", Segment.FireAndProperty) with { Data = ClaimsData.FromBytes(Encoding.UTF8.GetBytes(bytes)) };
        var alone = FileValuation.Value([paid], AtThreePercent, null, Cancellation).Total!;

        var report = FileValuation.Value([incurred, paid], AtThreePercent, null, Cancellation);

        var total = report.Total!;
        Assert.Equal(["fire"], total.Notice("case-reserves-lacking").Cells);
        Assert.Equal((null, alone.StandardFormula!.Charge), (total.StandardFormula!.Charge, total.StandardFormula.PartialCharge));
        Assert.Equal((null, null), (total.Lines[0].StandardFormulaCharge, total.Lines[0].DiscountedBestEstimate));
        Assert.Equal((null, null), (total.TimeValue, report.Lines[0].ClosedForm!.LogNormalScr));
        Assert.NotNull(total.Scr);
    }

    [Fact]
    public void The_expected_shortfall_holds_a_fallback_as_the_SCR_does()
    {
        var motor = Book.Line("motor", Segment.MotorVehicleLiability);
        var books = new LineBooks { FallBackToStandardFormula = true, BookedReserves = [new() { Amount = 1e6 }] };
        var company = new CompanyAssumptions().With("fire", books);

        var total = Book.Total(company, motor, Book.Refused("fire", Segment.FireAndProperty));

        Near.Equal(motor.Result.Simulation!.ExpectedShortfall + (3 * 0.10 * 1e6), total.ExpectedShortfall!.Value, 1e-12);
    }

    [Theory]
    [InlineData(2026, false, 0.08)]
    [InlineData(2027, false, 0.10)]
    [InlineData(2027, true, 0.08)]
    public void From_2027_the_premium_factor_needs_a_cover(int year, bool hasCover, double premiumSigma)
    {
        var company = new CompanyAssumptions()
            .With(Segment.MotorVehicleLiability, new() { PremiumVolume = 1e6, NonProportionalCover = hasCover });
        var line = Book.Line("motor", Segment.MotorVehicleLiability);

        var total = new ClosingRequest([line], company, Book.Settings, new DateOnly(year, 12, 31)).Close().Total;

        var (premium, reserve) = (premiumSigma * 1e6, 0.09 * Book.Reserve);
        var expected = 3 * Math.Sqrt((premium * premium) + (premium * reserve) + (reserve * reserve));
        Near.Equal(expected, total.StandardFormula!.ChargeWithPremium!.Value, 1e-8);
        Assert.Equal(premiumSigma == 0.10, total.Notices.Any(notice => notice.Code == "premium-factor-needs-cover"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_million_paid_past_the_last_age_is_a_breach_of_a_tail_and_a_warning_without_one(bool hasTail)
    {
        double?[][] rows = [.. Book.Paper.Select(row => row.ToArray())];
        rows[0][^1] = rows[0][^2] + 1e6;
        var request = Paper("motor") with
        {
            Data = ClaimsData.FromCumulative(new(2001, 1, 1), 12, 12, rows),
            Assumptions = new() { Tail = hasTail ? new() { Mean = 1.01, StandardDeviation = 0.001, Years = 2 } : null },
        };
        var quiet = request with { Data = Paper("motor").Data };
        var usual = FileBacktest.Of([quiet], new(), null, Cancellation).Lines[0];

        var year = FileBacktest.Of([request], new(), null, Cancellation).Lines[0];

        var extra = 1e6 - (Book.Paper[0][^1] - Book.Paper[0][^2])!.Value;
        Near.Equal(usual.RealisedCdr!.Value - (hasTail ? extra : 0), year.RealisedCdr!.Value, 1e-9);
        Near.Equal(year.RealisedCdr.Value, (year.BestEstimate - year.Payments - year.BestEstimateNext)!.Value, 1e-9);
        Assert.Equal((hasTail, hasTail ? null : 1e6), (year.Breach, year.PaymentsPastLastAge));
        var warnings = year.Notices.Where(notice => notice.Severity == Severity.Warning);
        Assert.Equal(!hasTail, warnings.Any(notice => notice.Code == "backtest-beyond-last-age"));
    }

    private static LineRequest Paper(string name, Segment? segment = null) =>
        new(name, ClaimsData.FromCumulative(new(2001, 1, 1), 12, 12, Book.Paper), null)
        {
            Basis = new() { Segment = segment },
            Settings = Book.Settings,
        };
}
