using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class RegisterTests(PostgreSqlServer server)
{
    private static readonly Actor Ben = Actor.OpenId("subject-4", "Ben"), Carla = Actor.OpenId("subject-5", "Carla");

    private static readonly TailSettings Tail = new() { UltimateAge = 14 };

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Each_effect_is_the_difference_between_two_real_runs(Dbms dbms)
    {
        using var test = Company(server, dbms);
        var dated = QuarterEnd.TriangleAt(TestClaims.Example(), null).OrThrow();
        LineAssumptions motor = new()
        {
            Tail = Tail,
            Exclusions = [Exclusion.Of(dated, Link.At(dated.Triangle, 1, 0), "A large claim")],
            SelectedFactors = [new() { FromMonths = 24, Factor = 1.09, Reason = "Slower settlement" }],
            Scale = Scaling.Multiplicative,
        };
        BookedReserve booked = new() { Date = TestClaims.YearEnd, Amount = 3e6 };
        test.Assume("motor", motor);
        test.Assume("fire", new() { Variances = Variances.Pooled });
        test.Change(all => all with
        {
            Company = all.Company with
            {
                Dependence = new() { Copula = Copula.StudentT },
                Lines = new Dictionary<string, LineBooks> { ["motor"] = new() { BookedReserves = [booked] } },
            },
        });
        var settings = Configurations.NewestIn(test.Store).Settings;
        var run = test.Run();
        var register = WithEffects(test, run);

        Settings Line(string name, Func<LineSettings, LineSettings> change) =>
            settings.WithLine(name, change(settings.For(name)));
        Settings Motor(LineAssumptions assumptions) => Line("motor", line => line with { Assumptions = assumptions });
        (string Subject, string Topic, Settings Without)[] omissions =
        [
            ("motor", "Tail", Motor(motor with { Tail = null })),
            ("motor", "Exclusions", Motor(motor with { Exclusions = [] })),
            ("motor", "Selected factors", Motor(motor with { SelectedFactors = [] })),
            ("motor", "Scale to the booked reserve", Motor(motor with { Scale = null })),
            ("fire", "Variances", Line("fire", line => line with { Assumptions = new() })),
            ("fire", "Segment", Line("fire", line => line with { Basis = line.Basis with { Segment = null } })),
            ("Company", "Dependence, copula", settings with { Company = settings.Company with { Dependence = new() } }),
        ];
        foreach (var (subject, topic, without) in omissions)
        {
            test.Change(_ => without);
            var other = test.Run();
            var effect = Entry(register, subject, topic).Effect!;

            Assert.NotEqual(run.Scr(), other.Scr());
            Assert.Equal(run.Scr() - other.Scr(), effect.Scr);
            Assert.Equal(run.Total!.BestEstimate - other.Total!.BestEstimate, effect.BestEstimate);
            Assert.True(effect.StandardError > 0);
        }

        Assert.Equal(omissions.Length + 1, register.Entries.Count);
        Assert.Contains(register.Recorded, clause => clause.Words == "The booked reserve is 3,000,000 at 31 December 2009.");
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_treaty_leaves_the_SCR_alone_and_gives_the_net_SCR_of_a_run_without_it()
    {
        using var test = Company(server);
        test.Assume("motor", new() { QuotaShares = [new() { Share = 0.3 }], Challengers = [Method.Glm] });
        test.Assume("fire", new() { QuotaShares = [new() { Share = 0.5 }] });
        var run = test.Run();
        var register = WithEffects(test, run);
        test.Assume("motor", new());
        var other = test.Run();

        string Net(StoredReport each) => Figures.Amount(each.Total!.Net!.Scr);
        var effect = Entry(register, "motor", "Quota shares").Effect!;
        Assert.Equal((0, 0), (run.Scr() - other.Scr(), effect.Scr));
        Assert.EndsWith($"Net of them it is {Net(run)}, and {Net(other)} without this one.", effect.Remark);
        Assert.Contains("beside the SCR", Entry(register, "motor", "Challengers").Effect!.Remark);
    }

    [Fact]
    public void An_effect_that_cannot_be_had_says_why()
    {
        using var test = Company(server);
        test.Import("empty", TestClaims.Nothing);
        test.Import("old", TestClaims.Example());
        test.Rebase("old", basis => basis with { LastValuationDate = YearBefore, Segment = Segment.Assistance });
        test.Rebase("empty", basis => basis with { Segment = Segment.Assistance, Currency = "EUR" });
        var incomplete = test.Run();
        LineBooks books = new() { FallBackToStandardFormula = true, BookedReserves = [new() { Amount = 1000 }] };
        test.Change(all => all with
        {
            Company = all.Company with { Lines = new Dictionary<string, LineBooks> { ["empty"] = books } },
        });

        var register = WithEffects(test, test.Run());

        Assert.Throws<BadInputException>(() => EffectsJob.Request(test.Store, incomplete.Id));
        Assert.False(Register.OfRun(test.Store, incomplete.Id).LacksEffects);
        var fallback = Entry(register, "empty", "Fall back").Effect!;
        Assert.Null(fallback.Scr);
        Assert.StartsWith("Without it empty has no figure, so the company has no SCR.", fallback.Remark);
        var retired = Assert.Single(register.Entries, entry => entry.Clause.Line == "old");
        Assert.StartsWith("The line is retired", retired.Clause.Words);
        Assert.Equal((TestStore.Author, null), (retired.Written!.Actor, retired.Effect!.Scr));
    }

    [Fact]
    public void A_merge_is_set_against_a_run_with_the_line_on_its_own()
    {
        using var test = Company(server);
        test.Import("vans", Restated);
        test.Import("empty", TestClaims.Nothing);
        test.Assume("vans", new() { Tail = Tail });
        test.Rebase("vans", basis => basis with { Currency = "EUR", MergeInto = "motor" });
        test.Rebase("empty", basis => basis with { Currency = "EUR", MergeInto = "vans" });
        var run = test.Run();
        var register = WithEffects(test, run);
        test.Rebase("vans", basis => basis with { MergeInto = null });
        var apart = test.Run();

        var merge = Assert.Single(register.Entries, entry => entry.Clause.Line == "vans");
        Assert.StartsWith("The line is merged into motor", merge.Clause.Words);
        Assert.Equal(run.Scr() - apart.Scr(), merge.Effect!.Scr);
        Assert.Equal(run.Total!.BestEstimate - apart.Total!.BestEstimate, merge.Effect.BestEstimate);
        Assert.StartsWith("Without it empty has no figure", Entry(register, "empty", "Merge into").Effect!.Remark);
    }

    [Fact]
    public void A_judgement_keeps_its_author_and_first_approver_until_it_is_changed()
    {
        using var test = Company(server);
        void Save(Actor author, string reason, Func<Settings, Settings> change) =>
            Configurations.Save(test.Store, change(Configurations.NewestIn(test.Store).Settings), reason, author);
        static Settings Tailed(Settings all, string line, TailSettings? tail) =>
            all.WithLine(line, all.For(line) with { Assumptions = new() { Tail = tail } });

        Save(TestStore.Author, "Long claims", all => Tailed(Tailed(all, "motor", Tail), "fire", Tail));
        var first = test.Run().Id;
        RunReview.Approve(test.Store, first, TestStore.Reviewer, "Fine");
        Save(Ben, "Longer still", all => Tailed(all, "fire", Tail with { UltimateAge = 16 }));
        Save(Ben, "A better name", all => all.Renamed(new Dictionary<string, string> { ["motor"] = "cars" }));
        var unused = Register.OfVersion(test.Store, 4, runId: null);
        var second = test.Run().Id;
        RunReview.Approve(test.Store, second, Carla, "Fine");

        var register = Register.OfVersion(test.Store, 4, runId: null);
        static (string?, string?, string?, long?) Facts(RegisterEntry entry) =>
            (entry.Written!.Actor.Name, entry.Reason, entry.Approved?.Actor.Name, entry.Approved?.RunId);
        Assert.Equal((null, second), (unused.Run?.Id, register.Run!.Id));
        Assert.Equal(("Ben", "Longer still", null, null), Facts(Entry(unused, "fire", "Tail")));
        Assert.Equal(("Ben", "Longer still", "Carla", second), Facts(Entry(register, "fire", "Tail")));
        Assert.Equal(("Author", "Long claims", "Reviewer", first), Facts(Entry(register, "cars", "Tail")));
        Assert.Equal([TestStore.Author], Entry(register, "fire", "Tail").EarlierAuthors);
    }

    [Fact]
    public void Each_item_of_a_list_has_its_own_author_and_reason()
    {
        using var test = Company(server);
        FactorSetting early = new() { FromMonths = 12, Factor = 1.5, Reason = "Early" };
        test.Assume("motor", new() { SelectedFactors = [early] });
        var settings = Configurations.NewestIn(test.Store).Settings;
        LineAssumptions both = new() { SelectedFactors = [early with { FromMonths = 24, Reason = "Late" }, early] };
        var longer = settings.WithLine("motor", settings.For("motor") with { Assumptions = both });
        Configurations.Save(test.Store, longer, "More", Ben);

        var factors = Register.OfVersion(test.Store, 3, runId: null).Entries.Where(entry => entry.Clause.IsItem);

        Assert.Equal([("Ben", "Late"), ("Author", "Early")], factors.Select(entry => (entry.Written!.Actor.Name, entry.Reason!)));
    }

    [Fact]
    public void Only_the_signer_writes_the_commentary_and_no_comment_passes_for_it()
    {
        using var test = Company(server);
        var id = test.Run().Id;
        Assert.Throws<BadInputException>(() => Commentary.Write(test.Store, id, Carla, "Too soon"));
        RunReview.Approve(test.Store, id, Carla, "Reviewed");
        RunReview.Comment(test.Store, id, Carla, "A note to self");
        var atFirst = Commentary.Find(test.Store, id)!.Text;

        Commentary.Write(test.Store, id, Carla, "One wording");
        Commentary.Write(test.Store, id, Carla, "A better one");

        Assert.Throws<BadInputException>(() => Commentary.Write(test.Store, id, Ben, "Not mine to write"));
        Assert.Equal(("Reviewed", "A better one"), (atFirst, Commentary.Find(test.Store, id)!.Text));
    }

    private static RegisterEntry Entry(Register register, string subject, string topic) =>
        register.Entries.Single(entry => entry.Clause.Subject == subject && entry.Clause.Topic == topic);

    private static Register WithEffects(TestStore test, StoredReport run)
    {
        Assert.True(Register.OfRun(test.Store, run.Id).LacksEffects);
        Assert.True(EffectsJob.Request(test.Store, run.Id));
        Assert.True(Register.OfRun(test.Store, run.Id).IsPending);
        test.Finish(run.Id, WithFollowUps);
        Assert.False(EffectsJob.Request(test.Store, run.Id));
        return Register.OfRun(test.Store, run.Id);
    }
}
