using System.IO.Compression;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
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

    private static readonly string Folder = Checkout.File("tests/Pipeline.Tests/Fixtures/Released");

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_released_store_opens_whole_verifies_replays_and_takes_a_new_run(string fixture)
    {
        using var scratch = new ScratchFolder();
        using var store = Stores.Open(Restore(fixture, scratch), upgradeServer: true);
        var approved = StoredReport.Read(store, 2);
        var motor = approved.Lines.Single(line => line.Name == "motor");

        Assert.True(HistoryRow.List(store)[^1].Official);
        Assert.NotEmpty(approved.Findings);
        Near.Equal(81335.5857, motor.ClosedForm!.Total.Prediction, 0, 0.0001);
        Assert.Equal(4, motor.Challengers.Count(challenger => challenger.Simulation is not null));
        Assert.All([1, 2], id => Assert.Contains(
            new RunReplay(store, Corrections.All).Replay(id, null, null, Cancellation).Outcome,
            new[] { ReplayOutcome.Identical, ReplayOutcome.Corrected }));

        var next = RunStart.Start(store, TestClaims.YearEnd, TestStore.Starter).Id;
        RunWaiting.Wait(store, next, Options, null, Cancellation);
        Assert.All(StoredReport.Read(store, next).Lines, line => Assert.Equal(LineStatus.Valued, line.Status));
        Assert.Empty(Verification.Check(store, null, Cancellation).Findings);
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

    private string Restore(string fixture, ScratchFolder scratch)
    {
        var path = scratch.File(Path.GetFileNameWithoutExtension(fixture));
        using (var packed = new GZipStream(File.OpenRead(Path.Combine(Folder, fixture)), CompressionMode.Decompress))
        using (var file = File.Create(path))
        {
            packed.CopyTo(file);
        }

        if (Path.GetExtension(path) == ".db")
        {
            return path;
        }

        var database = server.NewDatabase();
        PostgreSqlServer.Execute(database, File.ReadAllText(path));
        return database;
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
