using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Npgsql;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Jobs;

public sealed class WorkerTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_recurring_job_values_a_due_quarter_once_its_data_is_imported(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Configure("""{ "run": { "simulations": 1000 }, "schedule": { "firstDate": "2009-12-31" } }""");
        using var worker = new HostedWorker(test);
        Eventually(() => worker.Health == new HealthState(Database: true, Worker: true));

        test.Import("motor", TestClaims.Example());

        Eventually(() => test.Store.Read(db => db.AllRuns()) is [{ Status: RunStatus.Completed }]);
        Assert.Contains(worker.Messages, message => message.StartsWith("Run 1: line job motor done", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_job_that_keeps_failing_fails_its_run_visibly_and_not_the_next(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var id = test.Start();
        test.Tamper("DELETE FROM documents WHERE hash IN (SELECT data_hash FROM data_versions)");

        var run = test.Finish(id);

        Assert.Equal(RunStatus.Failed, test.Store.Read(db => db.History()).Single().Status);
        Assert.StartsWith("The line job motor failed: The stored document", run.Reason);
        test.Configure("""{ "lines": { "motor": { "basis": { "lastValuationDate": "2008-12-31" } } } }""");
        test.Import("home", TestClaims.Quarterly(TestClaims.YearEnd));
        Assert.Equal(RunStatus.Completed, test.Run().Status);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Follow_ups_run_after_closing_or_on_request_and_attach_their_documents(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var asked = 0;
        FollowUp automatic = new("echo", AfterClosing: true, (store, job, _) =>
            RunAttachments.Attach(store, job.RunId, job.Kind, null, new[] { test.Report(job.RunId).Total!.Scr }));
        FollowUp onRequest = new("count", AfterClosing: false, (store, job, _) =>
            RunAttachments.Attach(store, job.RunId, job.Kind, job.Subject, new[] { Math.Min(2, ++asked) }));
        var options = Options with { FollowUps = [automatic, onRequest] };

        var run = test.Finish(test.Start(), options);
        Assert.Equal([run.Total!.Scr], test.Store.Read(db => RunAttachments.Find<double?[]>(db, run.Id, "echo"))!);
        for (var times = 0; times < 3; times++)
        {
            onRequest.Request(test.Store, run.Id, "motor");
            test.Finish(run.Id, options);
        }

        Assert.Equal([2], test.Store.Read(db => RunAttachments.Find<int[]>(db, run.Id, "count", "motor"))!);
        Assert.Equal((3, 2), (asked, test.Store.Read(db => db.FindAttachment(run.Id, "count", "motor"))!.Version));
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_job_in_hand_stops_when_its_run_is_cancelled()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        using var inHand = new ManualResetEventSlim();
        using var stopped = new ManualResetEventSlim();
        FollowUp endless = new("endless", AfterClosing: false, (_, _, cancellation) =>
        {
            inHand.Set();
            cancellation.WaitHandle.WaitOne();
            stopped.Set();
        });
        var id = test.Start();

        // A job that ends only when it is told to stands in for a long simulation, ahead of the line in the queue.
        test.Execute("UPDATE pending_jobs SET kind = 'endless'");
        using var worker = new HostedWorker(test, Options with { FollowUps = [endless], LinesAtOnce = 1 });
        Eventually(() => inHand.IsSet);

        RunEnding.Cancel(test.Store, id, TestStore.Reviewer);

        Eventually(() => stopped.IsSet);
        Assert.Equal(RunStatus.Completed, test.Run().Status);
        Assert.Empty(test.Report(id).Lines);
    }

    [Theory]
    [InlineData(Dbms.Sqlite, "queue removed")]
    [InlineData(Dbms.Sqlite, "queue overwritten")]
    [InlineData(Dbms.Sqlite, "pending jobs removed")]
    [InlineData(Dbms.PostgreSql, "queue removed")]
    public void The_queue_is_rebuilt_from_the_record(Dbms dbms, string loss)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var (undisturbed, id) = (test.Run(), test.Start());
        using (var queue = JobQueue.Of(test.Store.Database, Options.Poll))
        {
            Assert.Equal(1, new Dispatcher(test.Store, queue.Storage).Dispatch());
        }

        Action lose = (dbms, loss) switch
        {
            (Dbms.PostgreSql, _) => () => test.Execute("DROP SCHEMA hangfire CASCADE"),
            (_, "queue removed") => () => File.Delete(test.Location + ".queue"),
            (_, "queue overwritten") => () => File.WriteAllText(test.Location + ".queue", new string('x', 9000)),
            _ => () => test.Execute("DELETE FROM pending_jobs"),
        };
        lose();

        Assert.Equal(undisturbed.Lines[0].Simulation!.Digest, test.Finish(id).Lines[0].Simulation!.Digest);
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_worker_goes_on_when_its_queue_is_removed_from_under_it(Dbms dbms)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open file be removed.");
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        using var worker = new HostedWorker(test);
        var before = test.Start();
        Eventually(() => test.Report(before).Status == RunStatus.Completed);

        if (dbms == Dbms.Sqlite)
        {
            Array.ForEach(Directory.GetFiles(test.Folder.Path, "*.queue*"), File.Delete);
        }
        else
        {
            test.Execute("ALTER SCHEMA hangfire RENAME TO lost");
        }

        var id = test.Start();

        Eventually(() => test.Report(id).Status == RunStatus.Completed);
    }

    /// <summary>The grants of docs/operation.md.</summary>
    [Fact]
    public void A_role_that_owns_nothing_can_run_but_cannot_get_round_the_triggers()
    {
        using var test = new TestStore(server, Dbms.PostgreSql);
        test.Import("motor", TestClaims.Example());
        using (var queue = new PostgreSqlQueue((PostgreSqlDatabase)test.Store.Database))
        {
            queue.Install();
        }

        var role = $"worker_{Guid.NewGuid():N}";
        test.Execute($"""
            CREATE ROLE {role} LOGIN PASSWORD '{role}';
            GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA public TO {role};
            REVOKE INSERT ON archives FROM {role};
            GRANT UPDATE, DELETE ON pending_jobs TO {role};
            GRANT USAGE ON SCHEMA hangfire TO {role};
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA hangfire TO {role};
            GRANT USAGE ON ALL SEQUENCES IN SCHEMA hangfire TO {role};
            """);
        var limited = new NpgsqlConnectionStringBuilder(test.Location) { Username = role, Password = role }.ToString();
        using (var store = Stores.OpenExisting(limited))
        {
            var id = RunStart.Start(store, TestClaims.YearEnd, TestStore.Starter, run => run with { Simulations = Paths }).Id;
            RunWaiting.Wait(store, id, Options, null, Cancellation);
            Assert.Equal(RunStatus.Completed, test.Report(id).Status);

            var archive = new RunArchive(store, TestStore.Starter, tell: null, Cancellation);
            var refusal = Assert.Throws<BadInputException>(() => archive.One(id, test.ArchivePath()));
            Assert.Contains("Only the owner", refusal.Message);
            Assert.Throws<BadInputException>(archive.Collect);
            test.Archive(id);
            Assert.Empty(AuditTrail.Verify(store, null, Cancellation).Findings);
        }

        Assert.All(
            ["ALTER TABLE runs DISABLE TRIGGER USER", "DELETE FROM vector_contents", "INSERT INTO archives TABLE archives"],
            sql => Assert.Equal(
                PostgresErrorCodes.InsufficientPrivilege,
                Assert.Throws<PostgresException>(() => PostgreSqlServer.Execute(limited, sql)).SqlState));
        test.Execute($"DROP OWNED BY {role}; DROP ROLE {role}");
    }

    [Fact]
    public void A_second_worker_on_SQLite_stands_by_and_takes_over()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        var first = new HostedWorker(test);
        Eventually(() => !first.Messages.IsEmpty);
        using var second = new HostedWorker(test);
        Eventually(() => second.Messages.Any(message => message.Contains("stands by")));

        test.Run();
        Assert.Single(second.Messages);
        first.Dispose();
        var id = test.Start();

        Eventually(() => test.Report(id).Status == RunStatus.Completed);
        Assert.Single(test.Log(LogKind.LineResult), entry => entry.RunId == id);
    }

    [Fact]
    public void Jobs_leave_traces_that_carry_the_run_and_are_measured()
    {
        ConcurrentQueue<Activity> spans = [];
        ConcurrentQueue<string> measured = [];
        using var tracing = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(tracing);
        using var metrics =
            new MeterListener { InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument) };
        metrics.SetMeasurementEventCallback<long>((instrument, _, _, _) => measured.Enqueue(instrument.Name));
        metrics.SetMeasurementEventCallback<double>((instrument, _, _, _) => measured.Enqueue(instrument.Name));
        metrics.Start();
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("traced", TestClaims.Example());

        test.Run();

        var span = Assert.Single(spans, span => Equals(span.GetTagItem("reserverisk.subject"), "traced"));
        Assert.Equal(("line", 1L), (span.OperationName, span.GetTagItem("reserverisk.run.id")));
        Assert.Superset(
            new HashSet<string> { "reserverisk.job.duration", "reserverisk.lines", "reserverisk.runs" }, measured.ToHashSet());
    }
}
