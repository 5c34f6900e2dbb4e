using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Lines;

/// <summary>Stored exclusions and priors, as origins are regrouped from one quarter to the next.</summary>
public class DatedJudgementTests
{
    private static readonly DateOnly YearEnd = new(2024, 12, 31), QuarterOn = new(2025, 3, 31);

    // Synthetic quarterly origins from 2018Q1 to 2025Q1.
    private static readonly ClaimsData Quarterly = ClaimsData.FromCumulative(new(2018, 1, 1), 3, 3, Rows(29, 1));

    [Fact]
    public void One_link_becomes_an_exclusion_that_masks_it_alone_and_then_the_links_that_share_its_claims()
    {
        var dated = QuarterEnd.TriangleAt(Quarterly, YearEnd).OrThrow();
        var link = new Link("2020", "2", "3");
        var assumptions = new LineAssumptions { Exclusions = [Exclusion.Of(dated, link, "Flood")] };

        Assert.Equal((Year(2020), Year(2022)), (assumptions.Exclusions[0].Origins, assumptions.Exclusions[0].Payments));
        Assert.Equal([new MaskedLink(link, MaskCause.Excluded, false)], Value(assumptions, YearEnd).Mask);
        Assert.Equal(
            ["2019Q2-2020Q1:2-3", "2019Q2-2020Q1:3-4", "2020Q2-2021Q1:1-2", "2020Q2-2021Q1:2-3"],
            Value(assumptions, QuarterOn).Mask.Select(masked => $"{masked.Link}"));
        Assert.Contains("Flood", Notice(Value(assumptions, QuarterOn), "exclusion-applied").Message);
        Assert.Throws<BadInputException>(() => Exclusion.Of(dated, new Link("2024", "1", "2"), "Not yet observed"));
    }

    [Fact]
    public void An_excluded_origin_stays_excluded_in_the_years_to_come() => Assert.Equal(
        [false, false, true, true, true, true],
        Value(new() { Exclusions = [new() { Origins = Year(2022), Reason = "Sold" }] }, YearEnd)
            .Mask.Select(link => link.IsFuture));

    [Fact]
    public void An_exclusion_that_has_aged_out_leaves_a_notice_and_the_result_as_it_was()
    {
        var result = Value(new() { Exclusions = [new() { Origins = Year(2010), Reason = "Storm" }] }, YearEnd);

        Assert.Contains("Storm", Notice(result, "exclusion-aged-out").Message);
        Assert.Equal(Value(new(), YearEnd).BestEstimate, result.BestEstimate);
    }

    [Fact]
    public void Priors_are_shared_among_regrouped_origins_by_months()
    {
        var priors = new PriorSettings
        {
            ThroughAge = 1,
            Priors = [Prior(2024) with { Ultimate = 1200 }, Prior(2025) with { Premium = 4000, LossRatio = 0.6 }],
        };
        var result = Value(new() { BornhuetterFerguson = priors }, QuarterOn);

        Near.Equal((900 + 600) * (1 - (1 / result.Factors.Aggregate((a, b) => a * b))), result.Reserves[^1].Reserve, 1e-12);
        Assert.Equal(["2024Q2-2025Q1"], Notice(result, "bornhuetter-ferguson").Cells);
    }

    [Fact]
    public void An_origin_whose_months_are_not_all_covered_is_never_given_a_part_of_a_prior()
    {
        var priors = new PriorSettings { Priors = [Prior(2024) with { Ultimate = 1200 }] };
        var (lenient, strict) = (
            Value(new() { BornhuetterFerguson = priors }, QuarterOn),
            Value(new() { BornhuetterFerguson = priors with { ThroughAge = 1 } }, QuarterOn));

        Assert.Equal(["2023Q2-2024Q1", "2024Q2-2025Q1"], Notice(lenient, "prior-partial").Cells);
        Assert.Equal(Value(new(), QuarterOn).BestEstimate, lenient.BestEstimate);
        Assert.Equal(LineStatus.Refused, strict.Status);
        Assert.Equal(["2024Q2-2025Q1"], Notice(strict, "prior-missing").Cells);
    }

    [Fact]
    public void A_part_years_prior_may_cover_the_months_so_far_or_the_whole_year()
    {
        var annual = ClaimsData.FromCumulative(new(2018, 1, 1), 12, 3, Rows(31, 4));
        var whole = Prior(2025) with { Ultimate = 1200 };

        Assert.All([whole, whole with { To = new(2025, 9, 30), Ultimate = 900 }], prior =>
        {
            var result = Value(new() { BornhuetterFerguson = new() { Priors = [prior] } }, new(2025, 9, 30), annual);
            Near.Equal(900 - (1200 / result.Factors.Aggregate((a, b) => a * b)), result.Reserves[^1].Reserve, 1e-12);
        });
    }

    [Fact]
    public void Faulty_judgements_are_each_named() => Assert.All<LineAssumptions>(
        [
            new() { Exclusions = [new() { Reason = "No dates" }] },
            new() { Exclusions = [new() { Origins = Year(2020), Reason = " " }] },
            new() { Exclusions = [new() { Payments = new(YearEnd, new(2020, 1, 1)), Reason = "Backwards" }] },
            new() { Rules = new() { KeepLatest = 1 } },
            new() { Bayesian = new() { Chains = 1 } },
            new() { BornhuetterFerguson = new() { Priors = [Prior(2024) with { Premium = 100 }] } },
            new() { BornhuetterFerguson = new() { Priors = [Prior(2024) with { Premium = 100, LossRatio = 70 }] } },
            new() { BornhuetterFerguson = new() { Priors = [Prior(2024) with { Ultimate = 1, From = new(2024, 1, 15) }] } },
            new() { BornhuetterFerguson = new() { Priors = [.. Enumerable.Repeat(Prior(2024) with { Ultimate = 1 }, 2)] } },
        ],
        assumptions => Assert.Single(assumptions.Faults()));

    private static DateRange Year(int year) => new(new(year, 1, 1), new(year, 12, 31));

    private static PriorPeriod Prior(int year) => new() { From = Year(year).From, To = Year(year).To };

    private static Notice Notice(LineResult result, string code) => Assert.Single(result.Notices, notice => notice.Code == code);

    private static LineResult Value(LineAssumptions assumptions, DateOnly date, ClaimsData? data = null) => LineValuation.Value(
        new LineRequest("motor", data ?? Quarterly, date) { Assumptions = assumptions, Settings = new() { Simulations = 0 } },
        null,
        TestContext.Current.CancellationToken).Result;

    private static double?[][] Rows(int quarters, int quartersInOrigin)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, (quarters + quartersInOrigin - 1) / quartersInOrigin).Select(origin =>
        {
            double paid = 0;
            return Enumerable.Range(1, quarters - (origin * quartersInOrigin))
                .Select(age => (double?)(paid += random.Next(400, 600) / age)).ToArray();
        })];
    }
}
