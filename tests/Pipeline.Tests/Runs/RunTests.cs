using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

public sealed class RunTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_stored_vectors_give_the_stored_SCR_and_the_bits_of_a_valuation_with_no_store(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());

        var run = test.Run();

        var paths = RunVectors.Official(test.Store, run.Id, run.Lines[0]);
        double[] sorted = [.. paths.Cdr.ToArray().Order()];
        var rank = 0.005 * (Paths - 1);
        var quantile = sorted[(int)rank] + ((rank % 1) * (sorted[(int)rank + 1] - sorted[(int)rank]));
        var request =
            new LineRequest("motor", TestClaims.Example(), TestClaims.YearEnd) { Settings = new() { Simulations = Paths } };
        var summary = Assert.Single(test.Store.Read(db => db.History()));
        Near.Equal(-quantile, summary.Scr!.Value, 1e-12);
        Near.Equal(2_237_826, summary.BestEstimate!.Value, 0, absolute: 0.5);
        Assert.Equal(LineValuation.Value(request, null, Cancellation).Result.Simulation!.Digest, paths.Digest());
        Assert.Equal((RunStatus.Completed, TestClaims.YearEnd, false), (summary.Status, summary.ValuationDate, summary.Official));
        Assert.Equal((TestStore.Starter, new DateTimeOffset(2010, 1, 5, 12, 0, 0, 123, default)), (run.StartedBy, run.StartedAt));
        Assert.Equal(run.Lines[0].Scr, test.Store.Read(db => db.LineHistory("motor")).Single().Scr);
        Assert.Equal(0, test.Count("pending_jobs"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void A_total_is_the_same_however_many_lines_calibrated_CDRs_the_closing_worker_still_holds(int held)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        string[] names = ["a", "b", "c"];
        Array.ForEach(names, line => test.Import(line, TestClaims.Example()));
        var (id, kept) = (test.Start(), new KeptCdrs(mostBytes: held * Paths * sizeof(double)));

        Array.ForEach(names, line => LineJob.Perform(test.Store, new(LineJob.Kind, id, line), kept, 1, Cancellation));
        ClosingJob.Perform(test.Store, new(ClosingJob.Kind, id), [], kept, 1, Cancellation);

        // Lines with no segment are added rank by rank, so their SCRs add up.
        var run = test.Report(id);
        Near.Equal(run.Lines.Sum(line => line.CalibratedScr!.Value), run.Total!.CalibratedScr!.Value, 1e-12);
        Assert.All(run.Lines, line => Assert.Null(kept.Take(line.Calibrated!.Simulation!)));
    }

    [Fact]
    public void A_worker_holds_no_more_calibrated_CDRs_than_it_has_room_for()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        string[] names = ["a", "b", "c"];
        Array.ForEach(names, line => test.Import(line, TestClaims.Example()));
        var (id, kept) = (test.Start(), new KeptCdrs(mostBytes: 2 * Paths * sizeof(double)));

        Array.ForEach(names, line => LineJob.Perform(test.Store, new(LineJob.Kind, id, line), kept, 1, Cancellation));

        Assert.Equal([Paths, Paths, null], test.Report(id).Lines.Select(line => kept.Take(line.Calibrated!.Simulation!)?.Length));
    }

    [Fact]
    public void One_run_gives_the_same_digests_on_both_databases()
    {
        string Results(Dbms dbms)
        {
            using var test = new TestStore(server, dbms);

            // A server's collation would put these in another order than SQLite's.
            Array.ForEach(["b", "Z", "é", "a"], line => test.Import(line, TestClaims.Quarterly(TestClaims.YearEnd)));
            var run = test.Run();
            var digests =
                test.Store.Read(db => db.VectorSets(run.Id)).Select(set => RunVectors.Read(test.Store, run.Id, set).Digest());
            Assert.Equal(RunStatus.Completed, run.Status);
            return Convert.ToHexString(ResultJson.ToBytes(new { run.Lines, run.Total, digests }));
        }

        Assert.Equal(Results(Dbms.Sqlite), Results(Dbms.PostgreSql));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Refused_and_waiting_lines_do_not_stop_the_others_and_leave_no_total(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("empty", TestClaims.Nothing);
        test.Import("late", TestClaims.Quarterly(new(2009, 9, 30)));
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "lines": { "new": {}, "sold": { "basis": { "lastValuationDate": "2008-12-31" } } } }""");

        var run = test.Run();

        Assert.Equal(
            [("empty", LineStatus.Refused), ("late", LineStatus.Waiting), ("motor", LineStatus.Valued),
                ("new", LineStatus.Waiting)],
            run.Lines.Select(line => (line.Name, line.Status)));
        var summary = test.Store.Read(db => db.History()).Single();
        Assert.Equal((RunStatus.Incomplete, null), (summary.Status, summary.Scr));
        Near.Equal(run.Lines[2].Scr!.Value, summary.PartialScr!.Value, 1e-12);
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void Annual_data_waits_at_mid_year_rather_than_being_valued_on_an_older_diagonal()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());

        var line = test.Run(new(2009, 6, 30)).Lines[0];

        Assert.Equal(LineStatus.Waiting, line.Status);
        Assert.Contains("no diagonal at 2009-06-30", line.Notices[^1].Message);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void An_unfinished_run_is_taken_up_unless_its_inputs_have_changed(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());

        var (first, again, otherPaths) = (test.Start(), test.Start(), test.Start(paths: 1000));
        test.Import("motor", TestClaims.Example((_, _, amount) => 2 * amount));
        var otherData = test.Start();
        test.Configure("""{ "otherLines": { "basis": { "currency": "EUR" } } }""");
        var otherAssumptions = test.Start();
        test.Finish(otherAssumptions);

        Assert.Equal([1, 1, 2, 3, 4, 5], [first, again, otherPaths, otherData, otherAssumptions, test.Start()]);

        // The first run was valued after the second import, on the data that it started with.
        Near.Equal(2 * test.Report(first).Total!.Scr!.Value, test.Report(otherData).Total!.Scr!.Value, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Jobs_repeated_even_at_the_same_time_store_one_result(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var id = test.Start();

        Parallel.For(0, 4, _ => LineJob.Perform(test.Store, new JobKey(LineJob.Kind, id, "motor"), new(), 1, Cancellation));
        Parallel.For(0, 4, _ => ClosingJob.Perform(test.Store, new JobKey(ClosingJob.Kind, id), [], new(), 1, Cancellation));

        Assert.Equal(
            [1, 1, 1], new[] { LogKind.Snapshot, LogKind.LineResult, LogKind.RunEnded }.Select(kind => test.Log(kind).Count));
        Assert.Equal(RunStatus.Completed, test.Report(id).Status);
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_cancelled_run_stores_nothing_more_and_does_not_hide_the_draft_before_it(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var (draft, id) = (test.Run().Id, test.Start());

        RunEnding.Cancel(test.Store, id, TestStore.Reviewer, "Wrong extract");
        LineJob.Perform(test.Store, new JobKey(LineJob.Kind, id, "motor"), new(), 1, Cancellation);

        var run = test.Report(id);
        Assert.Equal((RunStatus.Cancelled, "Cancelled by Reviewer: Wrong extract", 0), (run.Status, run.Reason, run.Lines.Count));
        Assert.Null(run.Total!.Scr);
        Assert.Equal(draft, test.Store.Read(db => db.History()).Single().Id);
        Assert.Equal(2, test.Store.Read(db => db.AllRuns()).Count);
        Assert.Throws<BadInputException>(() => RunEnding.Cancel(test.Store, draft, TestStore.Reviewer));
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_run_that_is_too_large_or_has_nothing_to_value_does_not_start()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        Assert.Contains("No line is to be valued", Assert.Throws<BadInputException>(() => test.Start()).Message);
        test.Import("motor", TestClaims.Example());
        test.Import("home", TestClaims.Example());
        test.Configure("""{ "maxRunSize": 3999 }""");

        Assert.Contains("is 4,000", Assert.Throws<BadInputException>(() => test.Start(paths: 2000)).Message);
        Assert.Contains("last day of a month", Assert.Throws<BadInputException>(() => test.Start(new(2009, 12, 30), 10)).Message);
        Assert.Equal(0, test.Count("runs"));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Names_and_comments_of_any_kind_stay_text_and_verify(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        string[] names = ["'; DROP TABLE runs; --", "../x", "007", "<script>", "=1+1", "{0} 火災 🔥"];
        Array.ForEach(names, name => test.Import(name, TestClaims.Example()));

        var run = test.Run();
        RunReview.Comment(test.Store, run.Id, Actor.Unverified("nul\0 half\ud800"), "a\0b\r\n\ud800 \"c\"");

        Assert.Equal(names, run.Lines.Select(line => line.Name));
        Assert.Equal("a\uFFFDb\r\n\uFFFD \"c\"", test.Report(run.Id).Comments.Single().Text);
        Assert.Empty(test.Findings());
    }
}
