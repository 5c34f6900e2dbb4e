using ReserveRisk.Claims;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Audit;

/// <summary>The store's clock starts on 5 January 2010.</summary>
public sealed class WithdrawalTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_date_that_has_not_come_needs_a_reason_and_takes_over_nothing(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("fire", TestClaims.Quarterly(new(2010, 6, 30)));
        var (real, early) = (test.Reviewed(), test.Reviewed(new(2010, 3, 31)));

        Assert.DoesNotContain("date-in-future", real.Open());
        Assert.Contains("[date-in-future]", Refusal(() => RunReview.Approve(test.Store, early.Id, TestStore.Reviewer, null)));
        Assert.Equal([Standing.Draft, Standing.Premature], HistoryRow.List(test.Store).Select(row => row.Standing));
        Assert.Equal(real.Id, Assert.Single(Overview.Read(test.Store).Dates).Id);

        test.Clock.SetUtcNow(new(2010, 7, 5, 0, 0, 0, TimeSpan.Zero));
        Assert.Equal(real.Id, test.Reviewed(new(2010, 6, 30)).Bridge!.FromRun);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_withdrawn_run_leaves_history_and_the_bridges_and_stays_in_the_record(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        var (first, slip, last) = (test.Reviewed(new(2009, 6, 30)), test.Reviewed(new(2009, 9, 30)), test.Reviewed());
        Assert.Equal(slip.Id, last.Bridge!.FromRun);

        Assert.Equal([last.Id], RunWithdrawal.Withdraw(test.Store, slip.Id, TestStore.Starter, "Not due"));

        Assert.Equal(first.Id, test.Finish(last.Id, ReviewStore.WithFollowUps).Bridge!.FromRun);
        Assert.Equal([first.Id, last.Id], HistoryRow.List(test.Store).Select(row => row.Id));
        Assert.Equal(Standing.Withdrawn, HistoryRow.List(test.Store, everyRun: true)[1].Standing);
        Assert.Equal("Not due", test.Report(slip.Id).Withdrawn!.Text);
        Assert.Contains("was withdrawn", Refusal(() => RunReview.Approve(test.Store, slip.Id, TestStore.Reviewer, "Please")));
        Assert.Contains("already", Refusal(() => RunWithdrawal.Withdraw(test.Store, slip.Id, TestStore.Starter, "Again")));
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_back_test_from_a_withdrawn_run_is_made_again_from_another_or_goes()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        var (first, second) = (test.Run(ReviewStore.YearBefore), test.Run(ReviewStore.YearBefore));
        test.Run(new(2009, 9, 30));
        var last = test.Reviewed();
        Assert.Equal(second.Id, last.Backtest!.FromRun);

        RunWithdrawal.Withdraw(test.Store, second.Id, TestStore.Starter, "A slip");
        Assert.Equal(first.Id, test.Finish(last.Id, ReviewStore.WithFollowUps).Backtest!.FromRun);

        RunWithdrawal.Withdraw(test.Store, first.Id, TestStore.Starter, "Another");
        Assert.Null(test.Finish(last.Id, ReviewStore.WithFollowUps).Backtest);
    }

    [Fact]
    public void An_approved_run_can_be_withdrawn_only_if_its_date_had_not_come()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("fire", TestClaims.Quarterly(new(2010, 3, 31)));
        var (real, early) = (test.Run().Id, test.Run(new(2010, 3, 31)).Id);
        RunReview.Approve(test.Store, real, TestStore.Reviewer, "Checked");
        RunReview.Approve(test.Store, early, TestStore.Reviewer, "Not read");
        Assert.Equal(real, Assert.Single(Overview.Read(test.Store).Dates).Id);

        Assert.Contains("was approved", Refusal(() => RunWithdrawal.Withdraw(test.Store, real, TestStore.Starter, "Too high")));
        Assert.Contains("not ended", Refusal(() => RunWithdrawal.Withdraw(test.Store, test.Start(), TestStore.Starter, "No")));
        RunWithdrawal.Withdraw(test.Store, early, TestStore.Reviewer, "Mistyped");

        Assert.Equal((true, false), (test.Report(real).Official, test.Report(early).Official));
    }

    private static string Refusal(Action action) => Assert.Throws<BadInputException>(action).Message;
}
