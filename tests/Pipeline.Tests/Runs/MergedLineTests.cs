using Dapper;
using Microsoft.Data.Sqlite;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;
using static ReserveRisk.Pipeline.Tests.Harness.TestClaims;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

public sealed class MergedLineTests(PostgreSqlServer server)
{
    private const string Merged = """{ "lines": { "small": { "basis": { "mergeInto": "motor" } } } }""";

    // Synthetic, and large enough that adding it to the example's past would count as a restatement.
    private static ClaimsData Small => Example((origin, age, _) => SmallAmount(origin, age));

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_merged_line_is_one_line_of_the_summed_claims(Dbms dbms)
    {
        const string Tail = """ "assumptions": { "tail": { "ultimateAge": 12 }, "scale": "multiplicative" } """;
        using var truth = new TestStore(server, Dbms.Sqlite);
        truth.Import("motor", Example((origin, _, amount) => amount + (origin == 8 ? 11_000 : 0)));
        truth.Configure($$"""
            { "lines": { "motor": { {{Tail}} } },
              "company": { "lines": { "motor": { "bookedReserves": [{ "date": "2009-12-31", "amount": 2440000 }] } } } }
            """);
        using var test = new TestStore(server, dbms);
        test.Import("motor", Example());
        test.Import("thin", ClaimsData.FromCumulative(new(2009, 1, 1), 12, 12, [[11]]));
        test.Configure($$"""
            { "lines": { "motor": { {{Tail}} }, "thin": { "basis": { "unit": 1000, "mergeInto": "motor" } } },
              "company": { "lines": { "motor": { "bookedReserves": [{ "date": "2009-12-31", "amount": 2400000 }] } } } }
            """);
        var unbooked = test.Run().Lines.Single();
        BookedImport.Read(test.Folder.Write("booked.csv", "line,date,amount\nthin,2009-12-31,40\n"), null)
            .Save(test.Store, TestStore.Starter);

        var (expected, run) = (truth.Run(), test.Run());

        Assert.Equal(LineStatus.Waiting, unbooked.Status);
        Assert.Contains(unbooked.Notices, notice => notice.Message.Contains("since thin has none"));
        Assert.Equal((expected.Scr(), expected.Total!.Digest), (run.Scr(), run.Total!.Digest));
        Assert.Equal(expected.Snapshots[0].DataHash, run.Snapshots.Single().DataHash);
        Assert.Equal(["thin"], run.Lines.Single().MergedLines!);
        Assert.Contains(run.Findings, finding => finding.Key == "lines-merged:motor");
        Assert.DoesNotContain(run.Findings, finding => finding.Code == "data-changed-since");
        Assert.True(run.Snapshots[0].Merged is [{ Line: "thin", DataVersion: 1, FileName: "test.csv" }]);

        LineChanges.Rename(test.Store, "motor", "car", "Shorter", TestStore.Author);
        LineChanges.Rename(test.Store, "thin", "van", "Clearer", TestStore.Author);
        Assert.Empty(RunChanges.Since(test.Store, run.Id));
        Assert.Equal(run.Total.Digest, test.Run().Total!.Digest);

        test.Import("van", ClaimsData.FromCumulative(new(2009, 1, 1), 12, 12, [[99]]));
        Assert.Contains("data-changed-since:motor", test.Report(run.Id).Open());
        Assert.Contains(
            test.Run().Lines[0].Notices, notice => notice.Code == "data-restated" && notice.Message.Contains("In van"));
        Assert.Empty(test.Findings());
        Assert.Equal(ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(run.Id, null, null, Cancellation).Outcome);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Merging_or_parting_lines_is_neither_experience_nor_a_restatement(bool isParting)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", Example());
        test.Import("small", Small);
        test.Configure(isParting ? Merged : "{}");
        var (opening, unchanged) = (test.Run(YearBefore), test.Run());
        test.Configure(isParting ? "{}" : Merged);

        var changed = test.Run();

        var (bridge, plain) = (test.Bridge(opening, changed), test.Bridge(opening, unchanged));
        var (host, plainHost) = (bridge.Of("motor")!, plain.Of("motor")!);
        Assert.Equal([BridgeCause.NewExperience, BridgeCause.Lines], host.Moved());
        Assert.Equal([BridgeCause.NewExperience, BridgeCause.Lines], bridge.Total!.Moved());
        Assert.Equal(plainHost.Step(BridgeCause.NewExperience).Amount, host.Step(BridgeCause.NewExperience).Amount);
        Near.Equal(changed.Line("motor").Scr!.Value - plainHost.Closing, host.Step(BridgeCause.Lines).Amount, 1e-12);
        Assert.Equal(plain.Total!.Step(BridgeCause.NewExperience).Amount, bridge.Total!.Step(BridgeCause.NewExperience).Amount);
        Assert.Equal(plain.Total!.BestEstimate!.ReEstimation, bridge.Total!.BestEstimate!.ReEstimation);
        Assert.Contains(bridge.Notices, notice => notice.Code == "bridge-lines-merged");
        Assert.DoesNotContain(changed.Findings, finding => finding.Code == "data-restated");

        double?[] Realised(StoredReport end) => StoredBacktest.Between(test.Store, opening.Id, end.Id, Cancellation) is var year
            ? [year.Total.RealisedCdr, .. year.Lines.Select(line => line.RealisedCdr)]
            : [];
        Assert.Equal(Realised(unchanged), Realised(changed));
        Assert.DoesNotContain(null, Realised(changed));
    }

    [Fact]
    public void A_line_that_changes_its_unit_as_it_is_merged_has_paid_the_same()
    {
        RollForward Rolled(int laterUnit)
        {
            using var test = new TestStore(server, Dbms.Sqlite);
            test.Import("motor", Example());
            test.Import("small", Small);
            var opening = test.Run(YearBefore);
            test.Import("small", Example((origin, age, _) => SmallAmount(origin, age) / laterUnit));
            test.Configure($$"""
                { "company": { "unit": 1 }, "lines": { "small": { "basis": { "mergeInto": "motor", "unit": {{laterUnit}} } } } }
                """);
            return test.Bridge(opening, test.Run()).Total!.BestEstimate!;
        }

        var (plain, rescaled) = (Rolled(1), Rolled(1000));

        Near.Equal(plain.Paid, rescaled.Paid, 1e-9);
        Near.Equal(plain.ReEstimation, rescaled.ReEstimation, 1e-6);
    }

    [Fact]
    public void A_merged_line_is_read_from_its_source_awaited_and_compared_again()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        var (variable, source) = ($"CLAIMS_{Guid.NewGuid():N}", $"Data Source={test.Folder.File("claims.db")};Pooling=False");
        Environment.SetEnvironmentVariable(variable, source);
        using var claims = new SqliteConnection(source);
        claims.Execute("""
            CREATE TABLE paid (origin, valuation_date, cumulative);
            INSERT INTO paid VALUES (2007, '2007-12-31', 5), (2007, '2008-12-31', 8), (2008, '2008-12-31', 6);
            """);
        test.Import("motor", Example());
        test.Configure($$"""
            { "lines": { "thin": { "basis": { "mergeInto": "motor" }, "source": {
                "provider": "sqlite", "connectionVariable": "{{variable}}", "query": "SELECT * FROM paid" } } } }
            """);

        var waiting = test.Run().Lines.Single();
        claims.Execute("INSERT INTO paid VALUES (2007, '2009-12-31', 9), (2008, '2009-12-31', 9), (2009, '2009-12-31', 7)");
        var run = test.Run();
        var same = SourceComparison.Of(test.Store, run.Id, Cancellation).Single();
        claims.Execute("UPDATE paid SET cumulative = 70 WHERE origin = 2009");
        var changed = SourceComparison.Of(test.Store, run.Id, Cancellation).Single();
        Environment.SetEnvironmentVariable(variable, null);

        Assert.Equal(LineStatus.Waiting, waiting.Status);
        Assert.Contains(waiting.Notices, notice => notice.Severity == Severity.Error && notice.Message.StartsWith("In thin"));
        Assert.Equal(2_144_738 + 7, run.Lines.Single().Triangle!.Cumulative[^1][0]);
        Assert.Equal((SourceState.Same, SourceState.Changed, "motor"), (same.State, changed.State, changed.Line));
        Assert.Equal(ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(run.Id, null, null, Cancellation).Outcome);
    }

    [Fact]
    public void A_line_whose_host_is_retired_stands_alone_and_a_merged_duplicate_is_still_named()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", Example());
        test.Import("small", Example());
        test.Configure(Merged);
        var doubled = test.Run();
        LineChanges.Retire(test.Store, "motor", YearEnd, "Sold", TestStore.Author);

        var alone = test.Run().Lines.Single();

        Assert.Contains("duplicate-line", doubled.Open());
        Assert.Equal("small", alone.Name);
        Assert.Contains(alone.Notices, notice => notice.Code == "merge-host-absent");
    }

    [Theory]
    [InlineData(""" "basis": { "mergeInto": "small" } """, "", "merged into itself")]
    [InlineData(""" "basis": { "mergeInto": "motor" } """, """ "basis": { "mergeInto": "small" } """, "merged into itself")]
    [InlineData(""" "basis": { "mergeInto": "moter" } """, "", "Did you mean motor?")]
    [InlineData(
        """ "basis": { "mergeInto": "motor", "currency": "USD" } """, """ "basis": { "currency": "EUR" } """, "is in USD")]
    [InlineData(
        """ "basis": { "mergeInto": "motor", "reinsurance": "net" } """, """ "basis": { "reinsurance": "gross" } """,
        "one basis")]
    [InlineData(""" "basis": { "mergeInto": "motor", "originYear": "underwriting" } """, "", "underwriting year")]
    [InlineData(
        """ "basis": { "mergeInto": "motor" } """, """ "assumptions": { "quotaShares": [{ "share": 0.3 }] } """, "treaty")]
    public void A_merge_that_cannot_be_right_is_refused(string small, string motor, string cause)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", Example());

        var refusal = Assert.Throws<BadInputException>(
            () => test.Configure($$"""{ "lines": { "small": { {{small}} }, "motor": { {{motor}} } } }"""));

        Assert.Contains(cause, refusal.Message);
    }

    private static double SmallAmount(int origin, int age) =>
        Math.Round(400_000 * (1 + (0.1 * origin)) * (1 - Math.Pow(0.5 + (0.03 * (origin % 3)), age + 1)));
}
