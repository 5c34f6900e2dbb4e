using Npgsql;
using ReserveRisk.Claims;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class BackupTests(PostgreSqlServer server)
{
    [Fact]
    public async Task Copies_taken_while_jobs_run_verify_and_finish_the_run_with_the_same_bits()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        new ClaimsImport(
            "many.csv", [.. Enumerable.Range(0, 40).Select(n => new LineReading($"{n}", TestClaims.Example(), []))])
            .Save(test.Store, TestStore.Starter);
        var id = test.Start();
        var running = Task.Factory.StartNew(() => test.Finish(id), TaskCreationOptions.LongRunning);

        List<string> unfinished = [];
        for (var n = 0; n == 0 || !running.IsCompleted; n++)
        {
            var path = test.Folder.File($"copy-{n}.db");
            Assert.Empty(StoreBackup.Take(test.Store, path, Cancellation).Findings);
            using var copy = Stores.OpenExisting(path);
            unfinished.AddRange(copy.Read(db => db.UnfinishedRuns()).Select(_ => path));
        }

        using var restored = Stores.OpenExisting(unfinished[^1]);
        RunWaiting.Wait(restored, id, Options, null, Cancellation);
        Assert.Equal(Digests(await running), Digests(StoredReport.Read(restored, id)));
        Assert.Empty(Verification.Check(restored, null, Cancellation).Findings);
    }

    [Fact]
    public void A_backup_overwrites_nothing()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        var existing = test.Folder.Write("old.db", "precious");

        Assert.All(
            [existing, test.Location, test.Folder.Path, test.Folder.File("no/such.db"), ""],
            path => Assert.Throws<BadInputException>(() => StoreBackup.Take(test.Store, path, Cancellation)));
        Assert.Equal("precious", File.ReadAllText(existing));
    }

    /// <summary>The commands of docs/keeping-a-store.md.</summary>
    [Fact]
    public void A_restored_pg_dump_verifies_is_still_append_only_and_finishes_its_run()
    {
        using var test = new TestStore(server, Dbms.PostgreSql);
        test.Import("motor", TestClaims.Example());
        var (done, unfinished) = (test.Run(), test.Start());
        var (dump, target) = (test.Folder.File("store.dump"), server.NewDatabase());

        PostgreSqlCluster.Run(PostgreSqlCluster.Program("pg_dump"), "--format=custom", "--exclude-schema=hangfire",
            $"--file={dump}", PostgreSqlServer.Url(test.Location));
        PostgreSqlCluster.Run(
            PostgreSqlCluster.Program("pg_restore"), "--single-transaction", $"--dbname={PostgreSqlServer.Url(target)}", dump);

        using var restored = Stores.OpenExisting(PostgreSqlServer.Url(target));
        RunWaiting.Wait(restored, unfinished, Options, null, Cancellation);
        Assert.Equal(Digests(done), Digests(StoredReport.Read(restored, unfinished)));
        Assert.Empty(Verification.Check(restored, test.Store.Read(db => db.LogHead()).Hash, Cancellation).Findings);
        Assert.Throws<PostgresException>(() => PostgreSqlServer.Execute(target, "DELETE FROM vectors"));
    }

    [Fact]
    public void A_copy_that_cannot_be_made_is_not_blamed_on_the_store()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        var path = test.Folder.File(new string('x', 250));

        var refusal = Assert.Throws<BadInputException>(() => StoreBackup.Take(test.Store, path, TestPipeline.Cancellation));

        Assert.Contains("cannot be made", refusal.Message);
    }

    [Fact]
    public void A_store_that_was_cut_short_says_to_restore_a_backup()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        var path = test.Folder.File("copy.db");
        StoreBackup.Take(test.Store, path, TestPipeline.Cancellation);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..20_000]);

        var error = Record.Exception(() => Stores.OpenExisting(path));

        Assert.Contains("restore a backup", StoreFault.Behind(error)?.Message);
    }

    private static string[] Digests(StoredReport run) => [.. run.Lines.Select(line => line.Simulation!.Digest)];
}
