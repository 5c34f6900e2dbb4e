using System.Security.Cryptography;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Importing;

public class LineNameTests(PostgreSqlServer server)
{
    private const string Composed = "Responsabilit\u00e9 civile";
    private const string Decomposed = "Responsabilite\u0301\u00a0 civile";

    private static readonly DateOnly YearBefore = TestClaims.YearEnd.AddYears(-1);

    private static ClaimsData Home => TestClaims.Quarterly(TestClaims.YearEnd);

    [Theory]
    [InlineData(Composed, Decomposed, true)]
    [InlineData("Vi\u1ec7t", "Vie\u0302\u0323t", true)]
    [InlineData("\ud654\uc7ac", "\u1112\u116a\u110c\u1162", true)]
    [InlineData("motor\u200b", "motor", true)]
    [InlineData("c\u00f4te", "cot\u00e9", false)]
    [InlineData("motor 1", "motor1", false)]
    public void Names_are_alike_when_they_differ_only_in_encoding_or_spaces(string one, string other, bool areAlike) =>
        Assert.Equal(areAlike, NameKey.Of(one) == NameKey.Of(other));

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_name_with_decomposed_accents_is_the_stored_line(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import(Composed, TestClaims.Example());
        var before = test.Run();

        var import = test.Import(Decomposed, TestClaims.Example());
        var change = test.Configure($$"""{ "lines": { "{{Decomposed}}": { "basis": { "currency": "EUR" } } } }""");
        var after = test.Run();

        Assert.Equal((Composed, ImportChange.Unchanged), (import.Name, import.Change));
        Assert.Empty(change.Notices);
        Assert.Equal((Composed, "EUR"), (after.Lines.Single().Name, after.Lines[0].Basis.Currency));
        Assert.Equal(before.Total!.Digest, after.Total!.Digest);
        Assert.Equal(2, HistoryRow.List(test.Store, everyRun: true, Decomposed).Count);
        Assert.Single(StoredReport.Read(test.Store, after.Id, [Decomposed]).Lines);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_renamed_sheet_is_named_as_a_duplicate_until_one_line_is_retired(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("Sheet1", TestClaims.Example());
        test.Configure("""{ "otherLines": { "assumptions": { "tail": { "ultimateAge": 12 } } } }""");
        var old = test.Run(YearBefore);

        var preview = new ClaimsImport("book.xlsx", [new("Motor", TestClaims.Example(), [])]).Preview(test.Store)[0];
        test.Import("Motor", TestClaims.Example());
        var doubled = test.Run();
        LineChanges.Retire(test.Store, "Sheet1", TestClaims.YearEnd, "It is Motor", TestStore.Author);
        var (mended, oldAgain) = (test.Run(), test.Run(YearBefore));

        Assert.All([preview.Notices, doubled.Total!.Notices], notices =>
        {
            var duplicate = notices.Single(notice => notice.Code == "duplicate-line");
            Assert.Equal(Severity.Warning, duplicate.Severity);
            Assert.Equal(["Motor", "Sheet1"], duplicate.Cells);
        });
        Assert.Equal("Motor", mended.Lines.Single().Name);
        Assert.NotNull(old.Lines[0].Tail);
        Assert.Equal(old.Lines[0].Simulation!.Digest, oldAgain.Lines.Single(line => line.Name == "Sheet1").Simulation!.Digest);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_renamed_line_keeps_its_data_history_bridge_and_random_numbers(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("a", TestClaims.Example());
        test.Import("home", Home);
        test.Configure("""
            { "lines": { "a": { "assumptions": { "tail": { "ultimateAge": 12 } } } },
              "company": { "dependence": { "matrix": { "lines": ["a", "home"], "rows": [[1, 0.3], [0.3, 1]] } } } }
            """);
        var (opening, before) = (test.Run(YearBefore), test.Run());

        LineChanges.Rename(test.Store, "a", "car", "Clearer", TestStore.Author);
        LineChanges.Rename(test.Store, "car", "motor", "Clearer still", TestStore.Author);
        var after = test.Run();
        var bridge = Bridging.Between(test.Store, opening.Id, after.Id, TestPipeline.Cancellation);
        var unrenamed = Bridging.Between(test.Store, opening.Id, before.Id, TestPipeline.Cancellation);
        var backtest = StoredBacktest.Between(test.Store, opening.Id, after.Id, TestPipeline.Cancellation);

        Assert.Equal(["home", "motor"], after.Lines.Select(line => line.Name));
        Assert.Equal(before.Lines[0].Simulation!.Digest, after.Lines[1].Simulation!.Digest);
        Assert.Equal(before.Total!.Digest, after.Total!.Digest);
        Assert.Equal("test.csv", after.Snapshots[1].FileName);
        Assert.Equal(["home", "motor"], bridge.Lines.Select(line => line.Name));
        Assert.Equal(unrenamed.Total!.Steps.Select(step => step.Amount), bridge.Total!.Steps.Select(step => step.Amount));
        Assert.Equal(["home", "motor"], backtest.Lines.Select(line => line.Name));
        Assert.All(backtest.Lines, line => Assert.NotNull(line.RealisedCdr));
        Assert.All(RunComparison.Of(test.Store, before.Id, after.Id).Lines, figure => Assert.False(figure.Differs));
        Assert.Equal(3, HistoryRow.List(test.Store, everyRun: true, "motor").Count);
        Assert.Empty(RunChanges.Since(test.Store, before.Id));
        Assert.Empty(test.Findings());
        Assert.All([before.Id, after.Id], id => Assert.Equal(
            ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(id, null, null, TestPipeline.Cancellation).Outcome));

        var import = test.Import("car", TestClaims.Example((_, _, amount) => 2 * amount));
        Assert.Equal(("motor", 2), (import.Name, import.Version));
        Assert.Contains(test.Run().Lines[1].Notices, notice => notice is { Code: "data-restated", Severity: Severity.Warning });
        Assert.Throws<BadInputException>(() => LineChanges.Rename(test.Store, "home", "a", "Taken", TestStore.Author));
    }

    [Fact]
    public void A_renamed_line_keeps_its_standing_reasons_and_has_one_track_record()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("a", TestClaims.Example((_, age, amount) => amount * (1 + (0.05 * age))));
        test.Run(YearBefore.AddYears(-1));
        RunReview.Approve(test.Store, test.Reviewed(YearBefore).Id, TestStore.Reviewer, "Judged");
        LineChanges.Rename(test.Store, "a", "motor", "Clearer", TestStore.Author);
        var run = test.Reviewed();

        var offered = RunReview.Terms(test.Store, run.Id, TestStore.Reviewer).AcceptedBefore;
        var record = TrackRecord.Read(test.Store);

        Assert.Equal("Judged", offered["no-tail:motor"]);
        Assert.Equal(("motor", 2), (record.NameOf(test.Store, "a"), record.ByLine.Single().Value.Tested));
    }

    [Fact]
    public void Retiring_reaches_a_version_that_takes_effect_later()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "run": { "seed": 1 } }""");
        test.Configure("""{ "effectiveFrom": "2009-12-31", "run": { "seed": 2 } }""");

        LineChanges.Retire(test.Store, "motor", YearBefore, "Sold", TestStore.Author);
        var plans = Enumerable.Range(2007, 3).Select(year => test.Store.Read(db => RunPlan.At(db, new(year, 12, 31))));

        Assert.Equal([(1, 1L), (0, 1L), (0, 2L)], plans.Select(plan => (plan.Lines.Count, plan.Settings.Run.Seed)));
    }

    [Fact]
    public void A_stale_file_is_stored_with_a_warning_that_names_whose_change_it_undoes()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        const string First = """{ "run": { "seed": 7 }, "lines": { "motor": {} } }""";
        const string WithTail =
            """{ "run": { "seed": 7 }, "lines": { "motor": { "assumptions": { "tail": { "ultimateAge": 12 } } } } }""";
        test.Configure(First, Actor.Unverified("ann"));
        Assert.Empty(test.Configure(WithTail, Actor.Unverified("bob")).Notices);

        var moved = Configurations.Preview(test.Store, ConfigurationJson.Parse(WithTail.Replace("12", "15")));
        var blank = Configurations.Preview(test.Store, ConfigurationJson.Parse("""{ "lines": { "motor": {} } }"""));
        var back = test.Configure(First, Actor.Unverified("ann"));

        Assert.Empty(moved.Notices);
        Assert.Equal(["undoes-later-change", "settings-dropped"], blank.Notices.Select(notice => notice.Code));
        Assert.Equal(["run.seed"], blank.Notices[1].Cells);
        Assert.Contains("ann", blank.Notices[1].Message);
        Assert.Contains("bob", back.Notices.Single().Message);
        Assert.Contains("lines.motor.assumptions.tail.ultimateAge", back.Notices[0].Cells);
        Assert.Equal((3, true), (back.Version, back.Stored));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void An_import_records_its_files_hash_and_its_control_total_for_the_runs_that_use_it(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        var path = Checkout.File("samples/merz-wuthrich-2008.csv");
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        var import = ClaimsImport.Read(path, new() { Date = TestClaims.YearEnd }, "motor", TestPipeline.Cancellation);
        var paidToDate = File.ReadLines(path).Skip(1).Sum(row => long.Parse(row.TrimEnd(',').Split(',')[^1], null));

        (import with { LedgerTotal = paidToDate + 500_000 }).Save(test.Store, TestStore.Starter);
        var mistyped = test.Run();
        (import with { LedgerTotal = paidToDate }).Save(test.Store, TestStore.Starter);
        var corrected = test.Run();

        Assert.Equal(hash, mistyped.Snapshots.Single().FileHash);
        Assert.Contains(hash, test.Log(LogKind.Import)[0].Details);
        Assert.Equal(
            Severity.Warning, mistyped.Lines[0].Notices.Single(notice => notice.Code == "control-total-differs").Severity);
        Assert.Contains(corrected.Lines[0].Notices, notice => notice.Code == "control-total-agrees");
    }
}
