namespace ReserveRisk.Engine.Tests.Development;

/// <summary>
/// Expected values are worked out in the tests from the cells, or are another triangle's that must be the same.
/// </summary>
public class AwkwardTriangleTests
{
    private static readonly Triangle Small = Examples.Of("100 150 170 175", "110 160 185", "120 190", "130");

    [Theory]
    [InlineData("no-claims", "0 0 0", "0 ?", "0")]
    [InlineData("too-little-history", "1 2 3", "1 3", "1")]
    [InlineData("too-little-history", "0 0 0", "0 0", "5")]
    [InlineData("too-little-history", "0 1 2 3", "0 2 3", "1 3", "1")]
    [InlineData("factor-not-positive", "0 1 2 3", "0 1 3", "1 -3", "1")]
    [InlineData("factor-not-positive", "1 2 3 0", "1 3 4", "1 3", "1")]
    [InlineData("latest-missing", "1 2 3 4 5", "1 3 4 5", "1 3 5", "1 ?", "1")]
    [InlineData("overflow", "1e-300 1e18 1e18 1e18", "1e-300 1e17 1e18", "1e-300 1e18", "1")]
    public void A_triangle_that_cannot_be_valued_is_refused_with_its_cause(string cause, params string[] rows)
    {
        var outcome = Examples.Of(rows).Try();

        Assert.True(outcome.IsRefused);
        Assert.Equal(cause, Assert.Single(outcome.Notices, notice => notice.Severity == Severity.Error).Code);
    }

    [Fact]
    public void Leading_origins_without_claims_go_with_the_ages_only_they_reached()
    {
        var outcome = Examples.Of("0 0 0 0 0 0", "0 0 ? 0 0", "100 150 170 175", "110 160 185", "120 190", "130").Try();

        Assert.Equal(["1", "2"], outcome.Notice("leading-origins-dropped").Cells);
        Assert.Equal(Small.Value().Factors, outcome.OrThrow().Factors);
        Assert.Equal(Small.Value().ClosedForm.Total, outcome.OrThrow().ClosedForm.Total);
    }

    [Fact]
    public void A_link_from_zero_counts_in_the_factor_but_not_in_the_variance()
    {
        var outcome = Small.With(1, 0, 0).Try();
        const double Factor = (150 + 160 + 190) / 220.0;

        Assert.Equal(["2:1-2"], outcome.Notice("link-from-zero").Cells);
        Near.Equal(Factor, outcome.OrThrow().Factors[0], 1e-14);
        Near.Equal((100 * Math.Pow(1.5 - Factor, 2)) + (120 * Math.Pow((190 / 120.0) - Factor, 2)),
            outcome.OrThrow().SigmaSquared[0], 1e-13);
    }

    [Theory]
    [InlineData(-5.0, "link-from-negative")]
    [InlineData(null, "link-missing-end")]
    public void A_link_from_below_zero_or_from_a_gap_is_as_if_excluded(double? start, string code)
    {
        var outcome = Examples.Paper.With(1, 0, start).Try(paths: 2000);
        var excluded = Examples.Paper.Value(new Assumptions { ExcludedLinks = [new Link("1", "0", "1")] }, 2000);

        Assert.Equal(["1:0-1"], outcome.Notice(code).Cells);
        Assert.Equal(excluded.ClosedForm.Total, outcome.OrThrow().ClosedForm.Total);
        Assert.Equal(excluded.Simulation!.Digest, outcome.OrThrow().Simulation!.Digest);

        // From an independent implementation.
        Near.Equal([2224676.10, 72849.92], [excluded.BestEstimate, excluded.ClosedForm.Total.Prediction], 0, 0.005);
    }

    [Fact]
    public void A_missing_cell_takes_out_the_links_on_both_sides() =>
        Assert.Equal([new Link("2", "2", "3"), new Link("2", "3", "4")], Examples.Paper.With(2, 3, null).Value().LinksLeftOut);

    [Fact]
    public void Excluding_the_oldest_origins_ratios_gives_the_variances_of_deleting_it()
    {
        var outcome = Examples.Paper.Try(
            new() { ExcludedLinks = [.. Enumerable.Range(0, 8).Select(age => Link.At(Examples.Paper, 0, age))] });
        var deleted = Examples.Paper.Rows(1..).Value();

        Assert.Equal([.. deleted.SigmaSquared, 0], outcome.OrThrow().SigmaSquared);
        Assert.Equal([.. deleted.Factors, 1], outcome.OrThrow().Factors);
        Assert.Equal(["7-8"], outcome.Notice("column-no-ratio").Cells);
        Near.Equal(deleted.ClosedForm.Total.Exact, outcome.OrThrow().ClosedForm.Total.Exact, 1e-12);
    }

    [Fact]
    public void An_exclusion_that_matches_nothing_is_refused()
    {
        var outcome = Small.Try(new Assumptions { ExcludedLinks = [new Link("1", "1", "3")] });

        Assert.True(outcome.IsRefused);
        Assert.Equal(["1:1-3"], outcome.Notice("exclusion-unmatched").Cells);
    }

    [Fact]
    public void A_book_in_run_off_keeps_the_other_origins_reserves_and_errors() => Examples.Random.Holds(triangle =>
    {
        var (whole, runOff) = (triangle.Value(), triangle.Rows(..^1).Value());

        Assert.Equal(whole.Reserves.SkipLast(1), runOff.Reserves);
        Assert.Equal(whole.ClosedForm.ByOrigin.SkipLast(1), runOff.ClosedForm.ByOrigin);
    });

    [Theory]
    [InlineData(0.0)]
    [InlineData(-40.0)]
    public void An_origin_whose_latest_amount_is_not_positive_carries_nothing(double latest)
    {
        var outcome = Examples.Paper.With(8, 0, latest).Try(Examples.PaperTail);
        var without = Examples.Paper.Rows(..^1).Value(Examples.PaperTail);

        Assert.Equal(["8"], outcome.Notice("latest-not-positive").Cells);
        Assert.Equal(without.BestEstimate, outcome.OrThrow().BestEstimate);
        Assert.Equal(without.ClosedForm.Total, outcome.OrThrow().ClosedForm.Total);
    }

    [Fact]
    public void A_missing_origin_year_keeps_the_others_in_their_places()
    {
        var outcome = Examples.Paper.Map((origin, _, amount) => origin == 4 ? null : amount).Try();
        var zeros = Examples.Paper.Map((origin, _, amount) => origin == 4 ? 0 : amount).Value();

        Assert.Equal(["4"], outcome.Notice("origin-missing").Cells);
        Assert.Equal(zeros.ClosedForm.Total, outcome.OrThrow().ClosedForm.Total);
    }

    [Fact]
    public void Equal_ratios_give_no_risk_at_all_and_a_warning()
    {
        var outcome = Examples.Of("0.1 0.3 0.33 0.363", "0.7 2.1 2.31", "1.3 3.9", "1.9").Try(paths: 1000);
        var simulation = outcome.OrThrow().Simulation!;

        Assert.Equal(Severity.Warning, outcome.Notice("no-risk").Severity);
        Assert.Equal([0, 0, 0], outcome.OrThrow().SigmaSquared);
        Assert.Equal([0, 0, 0], [simulation.Scr, simulation.Cdr.Sd, simulation.ExpectedShortfall]);
    }

    [Fact]
    public void Residuals_that_are_all_equal_still_give_the_exact_variance()
    {
        var outcome = Examples.Of("10 20 20 20 20", "10 20 20 20", "0 8 8", "0 8", "10").Try(paths: 50_000);

        Assert.Equal(Severity.Warning, outcome.Notice("residuals-all-equal").Severity);
        Assert.InRange(outcome.OrThrow().Simulation!.SelfCheck!.Gap, -4, 4);
    }

    [Fact]
    public void Prior_claims_carry_only_the_tail()
    {
        var plain = Examples.Paper.Value(Examples.PaperTail);
        var withPrior = Examples.Paper.Map((_, _, amount) => amount, new PriorClaims("prior", 1e6)).Value(Examples.PaperTail);

        Assert.Equal(plain.Factors, withPrior.Factors);

        // They are a year older than the first origin, so the first of the tail's two years has elapsed.
        var left = plain.Tail.Factor - plain.Tail.YearlyFactors[0];
        Near.Equal(plain.BestEstimate + (1e6 * left), withPrior.BestEstimate, 1e-12);
        Near.Equal(
            1e6 * Math.Sqrt(plain.Tail.Variance) * left / (plain.Tail.Factor - 1),
            withPrior.ClosedForm.ByOrigin[0].Prediction, 1e-9);
    }

    // From an independent implementation: the youngest year is three months old.
    [Fact]
    public void A_part_year_counts_for_the_share_that_has_occurred()
    {
        var outcome = Examples.Shared("qpaid_annual").Try(new Assumptions { NewestOriginShare = 0.25 }, 100_000);
        var valuation = outcome.OrThrow();

        Assert.Equal(["2006"], outcome.Notice("newest-origin-part-year").Cells);
        Near.Equal([2472.98, 314.89], [valuation.BestEstimate, valuation.ClosedForm.Total.Prediction], 0, 0.005);
        Assert.InRange(valuation.Simulation!.SelfCheck!.Gap, -4, 4);
    }

    [Fact]
    public void A_part_year_that_has_paid_its_share_has_no_reserve_and_a_warning()
    {
        var outcome = Examples.Paper.Try(new Assumptions { NewestOriginShare = 0.25 });

        Assert.Equal(Severity.Warning, outcome.Notice("newest-origin-part-year").Severity);
        Assert.Equal(Examples.Paper.Rows(..^1).Value().ClosedForm.Total, outcome.OrThrow().ClosedForm.Total);
    }

    [Theory]
    [InlineData("1 2 3", "1", "1")]
    [InlineData("1 2", "1 2 3")]
    [InlineData("1 NaN", "1")]
    [InlineData("1 1e19", "1")]
    public void Rows_off_the_diagonal_or_not_amounts_are_no_triangle(params string[] rows) =>
        Assert.Throws<ArgumentException>(() => Examples.Of(rows));
}
