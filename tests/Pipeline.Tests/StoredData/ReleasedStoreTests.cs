using System.IO.Compression;
using Dapper;
using Npgsql;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.StoredData;

/// <summary>
/// Fixtures/Released holds a store of each released format, for each database, named after its last migration.
/// They are never changed or removed: a new format adds its own.
/// </summary>
public sealed class ReleasedStoreTests(PostgreSqlServer server)
{
    private const string Away = "/reserverisk-example/archive";

    private const string Configuration = """
        {
          "run": { "simulations": 300, "years": 2 },
          "lines": {
            "home": {
              "basis": { "reinsurance": "net", "currency": "EUR", "segment": "fireAndProperty" },
              "assumptions": { "processDistribution": "gamma", "rules": { "dropHighest": 1 } }
            },
            "motor": {
              "basis": { "reinsurance": "net", "currency": "EUR", "segment": "motorVehicleLiability" },
              "assumptions": {
                "tail": { "ultimateAge": 11 },
                "challengers": ["glm", "glm-improved", "glm-reserving", "bayesian"]
              }
            }
          },
          "company": {
            "dependence": { "copula": "studentT", "degreesOfFreedom": 5 },
            "curves": [{ "date": "2008-12-31", "rates": [{ "maturity": 1, "rate": 0.02 }, { "maturity": 20, "rate": 0.03 }] }]
          }
        }
        """;

    private static readonly string Folder = ReleasedStores.Folder;

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_released_store_opens_whole_verifies_replays_and_takes_a_new_run(string fixture)
    {
        using var scratch = new ScratchFolder();
        var location = ReleasedStores.Restore(fixture, scratch, server);
        var notedHead = Ask(location, "SELECT hash FROM log_entries ORDER BY sequence DESC LIMIT 1");
        using var store = Stores.Open(location, upgradeServer: true);
        Assert.Equal(notedHead, AuditTrail.Head(store).Hash);
        var approved = StoredReport.Read(store, 2);
        var motor = approved.Lines.Single(line => line.Name == "motor");

        Assert.True(HistoryRow.List(store)[^1].Official);
        Assert.NotEmpty(approved.Findings);
        Near.Equal(81335.5857, motor.ClosedForm!.Total.Prediction, 0, 0.0001);
        Assert.Equal(4, motor.Challengers.Count(challenger => challenger.Simulation is not null));
        var outcomes = Replays(store);
        Assert.All(outcomes, outcome => Assert.Contains(outcome, new[] { ReplayOutcome.Identical, ReplayOutcome.Corrected }));

        var archived = new RunArchive(store, TestStore.Reviewer, tell: null, Cancellation).One(2, scratch.File("archive"));
        Assert.Equal((0, archived.Runs[0].Files), (archived.Runs[0].Shared, archived.Removed.Vectors));
        Assert.Equal(outcomes, Replays(store));

        var next = RunStart.Start(store, TestClaims.YearEnd, TestStore.Starter).Id;
        RunWaiting.Wait(store, next, Options, null, Cancellation);
        Assert.All(StoredReport.Read(store, next).Lines, line => Assert.Equal(LineStatus.Valued, line.Status));
        Assert.Empty(Verification.Check(store, notedHead, Cancellation).Findings);
    }

    [Theory]
    [InlineData("db", "DROP TRIGGER vectors_no_update")]
    [InlineData("sql", "DROP TRIGGER vectors_append_only ON vectors")]
    public void A_vector_that_was_swapped_before_the_upgrade_is_still_found_after_it(string kind, string unguard)
    {
        using var scratch = new ScratchFolder();
        var location = ReleasedStores.Restore($"{Schema.Migrations[0]}.{kind}.gz", scratch, server);
        const string Total = "run_id = 1 AND line = ''";
        Ask(location, $"""
            {unguard};
            UPDATE vectors SET content = (SELECT content FROM vectors WHERE {Total} AND name = 'payments')
            WHERE {Total} AND name = 'cdr'
            """);

        using var store = Stores.Open(location, upgradeServer: true);

        var findings = Verification.Check(store, null, Cancellation).Findings;
        Assert.All(findings, finding => Assert.StartsWith("run 1, cdr vector of the total", finding.Subject));
        Assert.Contains(findings, finding => finding.Problem.Contains("its bytes differ"));
    }

    [Fact]
    public void An_upgraded_SQLite_file_takes_the_new_layout_at_its_first_archiving()
    {
        using var scratch = new ScratchFolder();
        using var store = Stores.Open(ReleasedStores.Restore($"{Schema.Migrations[0]}.db.gz", scratch, server));

        new RunArchive(store, TestStore.Reviewer, tell: null, Cancellation).Collect();

        string? Pragma(string name) => store.Read(db => db.ExecuteScalar<string>($"PRAGMA {name}"));
        Assert.Equal(("16384", "1", "wal"), (Pragma("page_size"), Pragma("auto_vacuum"), Pragma("journal_mode")));
    }

    [Fact]
    public void A_worker_with_the_grants_of_the_first_release_still_works_after_the_upgrade()
    {
        using var scratch = new ScratchFolder();
        var location = ReleasedStores.Restore($"{Schema.Migrations[0]}.sql.gz", scratch, server);
        var role = $"Worker {Guid.NewGuid():N}";
        Ask(location, $"""
            CREATE ROLE "{role}" LOGIN PASSWORD 'test';
            GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA public TO "{role}";
            GRANT UPDATE, DELETE ON pending_jobs TO "{role}";
            """);

        Stores.Open(location, upgradeServer: true).Dispose();

        using (var store =
            Stores.OpenExisting(new NpgsqlConnectionStringBuilder(location) { Username = role, Password = "test" }.ToString()))
        {
            var id = RunStart.Start(store, TestClaims.YearEnd, TestStore.Starter, run => run with { Simulations = 400 }).Id;
            LineJob.Perform(store, new(LineJob.Kind, id, "motor"), new(), 1, Cancellation);
            Assert.Equal(1, RunResults.Progress(store, id).LinesDone);
            Assert.Empty(Verification.Check(store, null, Cancellation).Findings);
        }

        Assert.Null(Ask(location, $"SELECT 1 WHERE has_table_privilege('{role}', 'archives', 'INSERT')"));
        Ask(location, $"""DROP OWNED BY "{role}"; DROP ROLE "{role}";""");
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_present_format_has_its_store(Dbms dbms)
    {
        var fixture = $"{Schema.Migrations[^1]}.{(dbms == Dbms.Sqlite ? "db" : "sql")}.gz";
        var isKept = File.Exists(Path.Combine(Folder, fixture));
        if (!isKept)
        {
            Write(dbms, Path.Combine(AppContext.BaseDirectory, fixture));
        }

        Assert.True(isKept, $"A store of this format is now beside the test's binaries. Add {fixture} to {Folder}.");
    }

    private static ReplayOutcome[] Replays(Store store)
    {
        var replay = new RunReplay(store, Corrections.All);
        return [.. Enumerable.Range(1, 2).Select(id => replay.Replay(id, null, null, Cancellation).Outcome)];
    }

    private static string? Ask(string location, string sql)
    {
        using var database = Database.At(location);
        using var db = database.Connect();
        return db.ExecuteScalar<string>(sql);
    }

    private void Write(Dbms dbms, string target)
    {
        using var test = new TestStore(server, dbms);
        test.Import("home", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Import("motor", TestClaims.Example());
        test.Configure(Configuration);
        foreach (var date in new[] { TestClaims.YearEnd.AddYears(-1), TestClaims.YearEnd })
        {
            test.Finish(RunStart.Start(test.Store, date, TestStore.Starter).Id, ReviewStore.WithFollowUps);
        }

        RunReview.Approve(test.Store, 2, TestStore.Reviewer, "Kept as an example of its format.");

        // The first run is archived, and its folder is not kept. The record names a place that no machine has.
        test.Store.Write(write => write.Append(
            new(LogKind.Archive, TestStore.Reviewer, $"Archived the vectors of run 1 to {Away}.", 1),
            new Archive { RunId = 1, Version = 1, Folder = Away, At = write.Now, Actor = TestStore.Reviewer }));
        test.Store.Write(write => write.RemoveUnshared(write.Db.VectorHashes(1)));
        var copy = test.Folder.File("copy");
        if (dbms == Dbms.Sqlite)
        {
            StoreBackup.Take(test.Store, copy, Cancellation);
        }
        else
        {
            // Plain statements with no owner and none of psql's own commands, so that any server and client can load it.
            PostgreSqlCluster.Run(
                PostgreSqlCluster.Program("pg_dump"), "--inserts", "--no-owner", "--no-privileges", "--exclude-schema=hangfire",
                $"--file={copy}", PostgreSqlServer.Url(test.Location));
            File.WriteAllLines(copy, File.ReadAllLines(copy).Where(line => !line.StartsWith('\\')));
        }

        using var packed = new GZipStream(File.Create(target), CompressionLevel.SmallestSize);
        packed.Write(File.ReadAllBytes(copy));
    }
}
