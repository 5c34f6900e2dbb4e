using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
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
        var (first, second) = (test.RunInFull().Id, test.RunInFull().Id);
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
        var id = test.RunInFull().Id;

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
            test.Store, TestClaims.YearEnd, TestStore.Starter,
            run => run with { Simulations = 1000, Errors = ErrorSources.Process })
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
        var id = test.RunInFull().Id;

        string[] expected = ["no-risk-newest-origin:nothing new", "no-risk:flat", "no-tail:developing"];
        Assert.Equal(expected, test.Report(id).Open().Intersect(expected).Order(StringComparer.Ordinal));
        Assert.Contains("flat: The line shows no risk at all", Refusal(test, id, TestStore.Reviewer));
        RunReview.Approve(test.Store, id, TestStore.Reviewer, "Immaterial");

        Assert.All(test.Report(id).Findings, finding => Assert.Equal(finding.NeedsReason ? "Immaterial" : null, finding.Reason));
        Assert.Contains("[no-risk] Answer: Immaterial", test.Log(LogKind.Approval).Single().Details);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Each_finding_keeps_its_own_reason_and_only_a_standing_one_is_offered_again(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var (first, second) = (test.Run(ReviewStore.YearBefore).Id, test.Run().Id);
        void Approve(long id, Reasons reasons) =>
            RunReview.Approve(test.Store, id, TestStore.Reviewer, reasons, TestPipeline.Cancellation);
        string Refused(long id, Reasons reasons) => Assert.Throws<BadInputException>(() => Approve(id, reasons)).Message;
        var tail = new Reasons(null) { ByFinding = new Dictionary<string, string?> { ["no-tail:motor"] = "Settled by then" } };
        var mistyped = new Reasons("All") { ByFinding = new Dictionary<string, string?> { ["no-tail:moter"] = "Settled" } };

        Assert.Contains("[few-paths]", Refused(first, tail));
        Assert.Contains("no finding no-tail:moter", Refused(first, mistyped));
        Assert.Equal(0, test.Count("answers"));
        Approve(first, tail with { Overall = "A dry run" });

        Assert.Contains("Accepted last time: Settled by then", Refused(second, new(null)));
        Assert.Contains("[few-paths]", Refused(second, new(null) { AsBefore = true }));
        Approve(second, new("Another dry run") { AsBefore = true });

        IEnumerable<string> Answers(long id) =>
            test.Report(id).Findings.Where(each => each.NeedsReason).Select(each => $"{each.Key}: {each.Reason}");
        Assert.Equal(["few-paths: A dry run", "no-tail:motor: Settled by then"], Answers(first));
        Assert.Equal(["few-paths: Another dry run", "no-tail:motor: Settled by then"], Answers(second));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Whoever_wrote_a_tail_waits_for_another_to_approve_it_whatever_was_changed_since(Dbms dbms)
    {
        var colleague = Actor.OpenId("subject-4", "Colleague");
        using var test = Configured(dbms);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Configure($$"""{ {{WithTail}}, "lines": { "fire": { "basis": { "reinsurance": "net" } } } }""", colleague);
        var (first, second) = (test.Run(ReviewStore.YearBefore).Id, test.Run().Id);

        Assert.Matches(@"tail.* of line motor \(version 1\)", Refusal(test, second, TestStore.Author, "Mine"));
        Assert.Contains("(version 2)", Refusal(test, second, colleague, "Mine"));

        RunReview.Approve(test.Store, first, TestStore.Reviewer, "Checked");
        RunReview.Approve(test.Store, second, TestStore.Author, "Checked last year");
        Assert.True(test.Report(second).Official);
    }

    [Fact]
    public void Renaming_a_line_leaves_its_assumptions_with_their_author()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "lines": { "motor": { "assumptions": { "tail": { "ultimateAge": 11 } } } } }""");
        LineChanges.Rename(test.Store, "motor", "cars", "Clearer", Actor.Unverified("operator"));
        var reseeded = Configurations.NewestIn(test.Store).Settings with { Run = new() { Seed = 5 } };
        Configurations.Save(test.Store, reseeded, "Another seed", Actor.Unverified("colleague"));
        var id = test.Run().Id;

        Assert.Contains("of line cars (version 1)", Refusal(test, id, TestStore.Author, "Mine"));
        Assert.Empty(RunReview.Terms(test.Store, id, Actor.Unverified("operator")).Obstacles);
    }

    [Theory]
    [InlineData("", "A", "A,B", true)]
    [InlineData("", "A", "B,A", true)]
    [InlineData("A", "", "B", true)]
    [InlineData("", "A", "B", false)]
    [InlineData("A", "", "A", false)]
    public void An_item_of_a_list_stays_its_authors_wherever_it_moves_and_so_does_its_removal(
        string before, string written, string after, bool isBarred)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        void Configure(string items, Actor author)
        {
            var rates = items.Split(',', StringSplitOptions.RemoveEmptyEntries)
                .Select(item => $$"""{ "currency": "{{item}}{{item}}{{item}}", "rate": 2 }""");
            test.Configure($$"""{ "company": { "currency": "EUR", "exchangeRates": [{{string.Join(',', rates)}}] } }""", author);
        }

        Configure(before, Actor.Unverified("first"));
        Configure(written, TestStore.Author);
        Configure(after, Actor.Unverified("last"));

        Assert.Equal(isBarred, RunReview.Terms(test.Store, test.Run().Id, TestStore.Author).Obstacles.Count > 0);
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
