using ReserveRisk.Claims;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Lines;

/// <summary>A stored selection at the next quarter-end.</summary>
public class StoredFactorTests
{
    private static readonly DateOnly YearEnd = new(2008, 12, 31), QuarterLater = new(2009, 3, 31);
    private static readonly FactorSetting SecondYear = new() { FromMonths = 12, Factor = 1.15, Reason = "Faster settlement" };

    [Fact]
    public void On_regrouped_origins_it_holds_for_the_same_ages_at_every_quarter_end() =>
        Assert.All([YearEnd, QuarterLater], date =>
        {
            var line = Value(originMonths: 3, date, SecondYear);

            Assert.Equal(1.15, line.Factors[0]);
            Assert.NotEqual(1.15, line.FittedFactors![0]);
            Assert.Equal(line.FittedFactors.Skip(1), line.Factors.Skip(1));
        });

    [Fact]
    public void On_annual_origins_it_is_refused_when_the_ages_shift_until_those_ages_have_their_own()
    {
        var shifted = Value(originMonths: 12, QuarterLater, SecondYear);
        FactorSetting[] both = [SecondYear, SecondYear with { FromMonths = 15, Factor = 1.09 }];

        Assert.Equal(LineStatus.Refused, shifted.Status);
        Assert.Contains("3, 15, ... months old", Assert.Single(shifted.Notices, n => n.Code == "factor-ages-shifted").Message);
        Assert.Equal(1.09, Value(12, QuarterLater, both).Factors[1]);
        Assert.Single(Value(12, QuarterLater, both).SelectedFactors!);
        Assert.Equal(1.15, Value(12, YearEnd, both).Factors[0]);
    }

    [Fact]
    public void An_average_for_every_age_holds_at_every_date_and_yields_to_a_selection_by_age()
    {
        var average = new FactorSetting { Average = FactorAverage.Simple, Reason = "The book has grown" };

        var line = Value(originMonths: 12, QuarterLater, average);

        var ratios = line.Triangle!.Cumulative.Where(row => row.Count > 1).Select(row => row[1] / row[0]);
        Near.Equal(ratios.Average()!.Value, line.Factors[0], 1e-14);
        Assert.Equal(1.15, Value(12, YearEnd, average, SecondYear).Factors[0]);
    }

    [Fact]
    public void An_average_for_every_age_passes_over_the_ages_that_only_an_empty_origin_reached()
    {
        double?[][] rows = [[0, 0, 0, 0, 0], [100, 150, 160, 161], [200, 260, 290], [100, 170], [120]];
        var request = new LineRequest("line", ClaimsData.FromCumulative(new(2004, 1, 1), 12, 12, rows), YearEnd)
        {
            Assumptions = new() { SelectedFactors = [new() { Average = FactorAverage.Simple, Reason = "The book has grown" }] },
            Settings = new() { Simulations = 0 },
        };

        var line = LineValuation.Value(request, null, TestContext.Current.CancellationToken).Result;

        Assert.Equal(3, line.SelectedFactors!.Count);
        Near.Equal((1.5 + 1.3 + 1.7) / 3, line.Factors[0], 1e-14);
    }

    [Fact]
    public void A_selection_past_the_last_age_is_refused() =>
        Assert.Contains(Value(3, YearEnd, SecondYear with { FromMonths = 240 }).Notices, n => n.Code == "factor-unmatched");

    [Fact]
    public void A_selection_needs_a_reason_an_age_and_one_value()
    {
        FactorSetting[][] faulty =
        [
            [SecondYear with { Reason = " " }], [SecondYear with { FromMonths = null }], [SecondYear with { Factor = null }],
            [SecondYear with { Average = FactorAverage.Simple }], [SecondYear with { Factor = 0 }], [SecondYear, SecondYear],
        ];

        Assert.Empty(FactorSetting.Faults([SecondYear]));
        Assert.All(faulty, settings => Assert.Single(FactorSetting.Faults(settings)));
    }

    // Synthetic claims from 2002 to 2009, valued each quarter.
    private static LineResult Value(int originMonths, DateOnly date, params FactorSetting[] selections)
    {
        var random = new Random(3);
        var rows = Enumerable.Range(0, 96 / originMonths).Select(origin =>
        {
            double paid = 0;
            return Enumerable.Range(0, 32 - (origin * originMonths / 3))
                .Select(age => (double?)(paid += Math.Round(1e6 * Math.Pow(0.6, age) * (0.5 + random.NextDouble())))).ToList();
        });
        var request = new LineRequest("line", ClaimsData.FromCumulative(new(2002, 1, 1), originMonths, stepMonths: 3, rows), date)
        {
            Assumptions = new() { SelectedFactors = selections },
            Settings = new() { Simulations = 0 },
        };
        return LineValuation.Value(request, null, TestContext.Current.CancellationToken).Result;
    }
}
