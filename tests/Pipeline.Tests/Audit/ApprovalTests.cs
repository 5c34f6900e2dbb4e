using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class ApprovalTests(PostgreSqlServer server)
{
    private const string WithTail = """ "otherLines": { "assumptions": { "tail": { "ultimateAge": 11 } } } """;

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_approved_run_stands_for_its_date_until_another_supersedes_it_with_a_reason(Dbms dbms)
    {
        using var test = Configured(dbms);
        var (first, second) = (test.Run().Id, test.Run().Id);
        (long, bool) Shown() => test.Store.Read(db => db.History()).Select(run => (run.Id, run.Official)).Single();
        Assert.Equal((second, false), Shown());

        RunReview.Approve(test.Store, first, TestStore.Reviewer, null);
        Assert.Equal((first, true), Shown());
        Assert.Contains("already", Refusal(test, first, TestStore.Reviewer, "Again"));
        Assert.Contains($"supersedes run {first}", Refusal(test, second, TestStore.Reviewer, " "));

        RunReview.Approve(test.Store, second, Actor.Unverified("deputy"), "Restated");
        Assert.Equal((second, true), Shown());
        Assert.False(test.Report(first).Official);
        Assert.Equal(("deputy (unverified)", "Restated"),
            test.Report(second).Approvals.Select(each => ($"{each.By}", each.Text)).Single());
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void Neither_the_starter_nor_the_author_may_approve_under_any_name_that_may_be_theirs()
    {
        using var test = Configured(Dbms.Sqlite);
        test.Configure($$"""{ {{WithTail}}, "schedule": { "firstDate": "2009-12-31" } }""", Actor.Unverified("operator"));
        var id = test.Run().Id;

        Assert.Contains("started run", Refusal(test, id, TestStore.Starter with { Name = "Renamed" }));
        Assert.Contains("started run", Refusal(test, id, Actor.Unverified(" STARTER ")));
        Assert.Contains("wrote the assumptions of run 1 (version 1)", Refusal(test, id, TestStore.Author));
        Assert.Contains("wrote the assumptions of run 1 (version 2)", Refusal(test, id, Actor.Unverified("operator")));
        RunReview.Approve(test.Store, id, Actor.OpenId("a namesake", TestStore.Starter.Name), null);
        Assert.True(test.Report(id).Official);
    }

    [Fact]
    public void Only_a_complete_run_simulated_with_all_errors_can_be_approved()
    {
        using var test = Configured(Dbms.Sqlite);
        var process = RunStart.Start(
            test.Store, TestClaims.YearEnd, TestStore.Starter, run => run with { Simulations = 1000, Errors = ErrorSources.Process })
                .Id;
        Assert.Contains("is running", Refusal(test, process, TestStore.Reviewer));
        var (closedForm, waiting) = (test.Start(paths: 0), test.Run(new(2010, 12, 31)).Id);

        Assert.Contains("not simulated with all errors", Refusal(test, process, TestStore.Reviewer, "Please"));
        Assert.Contains("not simulated with all errors", Refusal(test, closedForm, TestStore.Reviewer, "Please"));
        Assert.Contains("is incomplete", Refusal(test, waiting, TestStore.Reviewer, "Please"));
        Assert.Contains("no run 99", Refusal(test, 99, TestStore.Reviewer));
        Assert.Equal(0, test.Count("approvals"));
    }

    [Fact]
    public void A_line_with_no_risk_or_no_tail_needs_a_recorded_reason()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("developing", TestClaims.Example());
        test.Import("flat", TestClaims.Example((_, age, _) => age == 0 ? 100 : 200));
        test.Import("nothing new", TestClaims.Example((origin, age, amount) => origin == 8 ? 0 : age == 8 ? 3_674_511 : amount));
        var id = test.Run().Id;
        string[] expected =
        [
            "Line developing is still developing, and no tail was chosen.",
            "Line flat shows no risk at all.",
            "Line nothing new shows no risk on its newest origin.",
        ];

        Assert.Equal(expected, Refusal(test, id, TestStore.Reviewer).Split('\n')[..^1]);
        RunReview.Approve(test.Store, id, TestStore.Reviewer, "Immaterial");
        Assert.Equal(["Reason: Immaterial", .. expected], test.Log(LogKind.Approval).Single().Details!.Split('\n'));
    }

    private static string Refusal(TestStore test, long id, Actor actor, string? reason = null) =>
        Assert.Throws<BadInputException>(() => RunReview.Approve(test.Store, id, actor, reason)).Message;

    private TestStore Configured(Dbms dbms)
    {
        var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Configure($"{{ {WithTail} }}");
        return test;
    }
}
