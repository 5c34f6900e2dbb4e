using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Tests.Review;

public sealed class FindingTests(PostgreSqlServer server)
{
    private static readonly Notice NoTail = Notice.Warning("no-tail", "No tail.");

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_hundred_paths_need_a_reason_and_a_sound_run_none(Dbms dbms)
    {
        using var test = Sound(dbms);
        var (rough, sound) = (test.Finish(test.Start(paths: 100)), test.RunInFull());

        Assert.Equal(["few-paths"], rough.Open());
        Assert.Throws<BadInputException>(() => RunReview.Approve(test.Store, rough.Id, TestStore.Reviewer, null));
        RunReview.Approve(test.Store, sound.Id, TestStore.Reviewer, null);
        Assert.Equal(0, test.Count("answers"));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Data_restated_since_the_run_shows_in_history_and_an_answer_covers_only_that_restatement(Dbms dbms)
    {
        using var test = Sound(dbms);
        var id = test.RunInFull().Id;
        Finding Listed() => HistoryRow.List(test.Store).Single().Findings.Single(each => each.Code == "data-changed-since");

        test.Import("motor", ReviewStore.Restated);
        Assert.Equal(("motor", true), (Listed().Line, Listed().IsOpen));
        Assert.Throws<BadInputException>(() => RunReview.Approve(test.Store, id, TestStore.Reviewer, null));
        RunReview.Approve(test.Store, id, TestStore.Reviewer, "Under 1%");
        Assert.Equal("Under 1%", Listed().Reason);

        test.Import("motor", TestClaims.Example((_, _, amount) => 2 * amount));
        Assert.True(Listed().IsOpen);
        Assert.True(test.Report(id).Official);
    }

    [Fact]
    public void A_line_that_a_slip_has_shrunk_keeps_the_weight_that_it_had()
    {
        using var test = ReviewStore.Company(server);
        test.Reviewed(ReviewStore.YearBefore);
        test.Import("motor", TestClaims.Example((_, _, amount) => amount / 1000));

        var run = test.Reviewed();

        Assert.InRange(run.Line("motor").Scr!.Value / run.Scr(), 0, 0.01);
        Assert.False(run.Findings.Single(each => each.Key == "data-restated:motor").IsMinor);
    }

    [Fact]
    public void A_run_whose_review_is_owed_says_so_and_the_stored_list_is_the_one_worked_out_afresh()
    {
        using var test = ReviewStore.Company(server);
        var unreviewed = test.Run();
        ReviewJob.FollowUp.Request(test.Store, unreviewed.Id);
        Assert.Contains("review-pending", test.Report(unreviewed.Id).Open());

        var reviewed = test.Finish(unreviewed.Id, ReviewStore.WithFollowUps);

        Assert.NotEmpty(reviewed.Findings);
        Assert.Equivalent(unreviewed.Findings, reviewed.Findings, strict: true);
    }

    [Theory]
    [InlineData(0.997, true)]
    [InlineData(0.003, true)]
    [InlineData(0.98, false)]
    public void A_large_line_that_fails_its_tests_comes_first_and_blocks_only_with_an_extreme_year(double place, bool isExtreme)
    {
        var results = Results(
            (Line("large") with { Diagnostics = Tests(calendar: true, correlation: 3) }, 73),
            (Line("middle"), 26.98),
            (Line("tiny", NoTail) with { Diagnostics = Tests(calendar: true, correlation: 3) }, 0.02));
        TestedYear[] lines = [Year("large", place), Year("middle", 0.5), Year("tiny", 0.5)];
        var year = new Backtest(1, ReviewStore.YearBefore, 2, TestClaims.YearEnd, Year(null, 0.9), lines);

        var findings = Listed(results, ExperienceFindings.WithBacktests(results, year, []));

        var first = isExtreme ? "extreme-outcome:large" : "assumption-test-failed:large";
        Assert.Equal([(first, isExtreme), ("no-tail:tiny", true)], findings.Select(each => (each.Key, each.NeedsReason)));
        Assert.Contains("both of Mack's tests", findings[0].Message);
        Assert.Equal(0.73, findings[0].Share!.Value, 1e-12);
    }

    [Theory]
    [InlineData(0.001, 0.2, "extreme-outcome", true)]
    [InlineData(0.999, 0.8, "extreme-outcome", false)]
    [InlineData(0.999, 0.999, "extreme-outcome:motor", false)]
    [InlineData(0.5, 0.5, "past-breaches", false)]
    public void The_companys_record_is_one_finding_and_only_a_new_breach_blocks(
        double company, double motor, string key, bool needsReason)
    {
        var results = Results((Line("motor"), 60), (Line("fire"), 40));
        TestedYear[] lines = [Year("motor", motor), Year("fire", 0.5)];
        var year = new Backtest(1, ReviewStore.YearBefore, 2, TestClaims.YearEnd, Year(null, company), lines);

        var finding = Assert.Single(ExperienceFindings.WithBacktests(results, year, [Year(null, 0.001)]));

        Assert.Equal((key, needsReason), (finding.Key, finding.NeedsReason));
        Assert.Contains("of the 2 twelve-month periods", finding.Message);
    }

    [Theory]
    [InlineData(false, 1.0, false)]
    [InlineData(false, 3.0, true)]
    [InlineData(true, 0.0, true)]
    public void The_correlation_test_alone_must_fail_by_a_wide_margin(bool calendar, double correlation, bool isListed) =>
        Assert.Equal(isListed, Results((Line("motor") with { Diagnostics = Tests(calendar, correlation) }, 1)).Findings.Any());

    [Fact]
    public void Many_small_lines_are_one_finding_with_the_weight_of_them_all()
    {
        var small = Enumerable.Range(1, 100).Select(number => (Line($"small {number}", NoTail), 0.3));
        var results = Results([(Line("large", NoTail), 50), (Line("middle", NoTail), 20), .. small]);

        var findings = Listed(results, results.Findings);

        Assert.Equal(["no-tail:large", "no-tail", "no-tail:middle"], findings.Select(each => each.Key));
        Assert.Equal((100, 0.3), (findings[1].Lines.Count, Math.Round(findings[1].Share!.Value, 12)));
        Assert.Equal(["no-tail"], RunFindings.OfLine(findings, "small 7").Select(each => each.Key));
    }

    [Theory]
    [InlineData(20, 1, null)]
    [InlineData(-30, 1, false)]
    [InlineData(60, 1, true)]
    [InlineData(60, 40, null)]
    public void A_move_counts_by_what_the_data_did_beyond_the_noise(double experience, double noise, bool? needsReason)
    {
        BridgeStep[] steps =
            [new(BridgeCause.NewExperience, experience, noise, experience), new(BridgeCause.Assumptions, 90, 0, 90)];
        var bridge = new Bridge { Total = new(null, null, 1, 100, 190 + experience, noise, steps) };

        Assert.Equal(needsReason, ExperienceFindings.OfBridge(bridge).SingleOrDefault()?.NeedsReason);
    }

    [Fact]
    public void A_missing_basis_is_listed_and_needs_no_reason()
    {
        using var test = Sound(Dbms.Sqlite);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));

        var optional = test.Run().Findings.Where(each => !each.NeedsReason).Select(each => each.Key).ToHashSet();

        Assert.Superset(new HashSet<string> { "unit-missing", "added-rank-by-rank" }, optional);
    }

    private static IReadOnlyList<Finding> Listed(ResultFindings results, IEnumerable<Finding> found) =>
        FindingOrder.GravestFirst(FindingOrder.Gather(found, results.Shares));

    private static ResultFindings Results(params (LineResult Line, double Scr)[] lines) => ResultFindings.Of(
        [.. lines.Select(each => each.Line)],
        new()
        {
            Currency = "EUR",
            Lines = [.. lines.Select(each => new LineShare { Name = each.Line.Name, AllocatedScr = each.Scr })],
        });

    private static LineResult Line(string name, params Notice[] notices) =>
        new() { Name = name, Status = LineStatus.Valued, Notices = notices };

    /// <summary>The correlation's statistic is in standard deviations, and Mack's range for it is ±0.67 of them.</summary>
    private static Diagnostics Tests(bool calendar, double correlation) => new()
    {
        CalendarYearTest = new(calendar ? 3 : 0, 0, 1, 0.95, -2, 2, calendar),
        CorrelationTest = new(correlation, 0, 1, 0.5, -0.67, 0.67, correlation > 0.67),
    };

    private static TestedYear Year(string? line, double place) =>
        new() { Name = line, Status = LineStatus.Valued, Percentile = place, Breach = place < 0.005 };

    private TestStore Sound(Dbms dbms)
    {
        var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "otherLines": { "assumptions": { "tail": { "ultimateAge": 11 } } } }""");
        return test;
    }
}
