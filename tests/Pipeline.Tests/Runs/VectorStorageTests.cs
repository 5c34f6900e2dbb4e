using System.Data.Common;
using Dapper;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

public sealed class VectorStorageTests(PostgreSqlServer server)
{
    private static readonly VectorSet Extra = new() { Line = "motor", Method = "extra", Year = 1 };
    private static readonly SimulatedPaths Few = new(new[] { 1.0, -0.0 }, new[] { 2.0, 3.0 }, new[] { 4.0, double.Epsilon });

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void An_identical_rerun_tries_to_write_no_bytes(Dbms dbms)
    {
        using var test = WithRun(dbms);

        // A line by itself is its own total, so six names have three vectors.
        Assert.Equal((6, 3), (test.Count("vectors"), test.Count("vector_contents")));
        test.Execute(dbms == Dbms.Sqlite
            ? "CREATE TRIGGER no_more BEFORE INSERT ON vector_contents BEGIN SELECT RAISE(ABORT, 'written'); END"
            : "CREATE TRIGGER no_more BEFORE INSERT ON vector_contents EXECUTE FUNCTION refuse_change()");

        var rerun = test.Run();

        Assert.Equal((RunStatus.Completed, 12), (rerun.Status, test.Count("vectors")));
        Assert.Equal(test.Digests(1), test.Digests(2));
        Assert.Empty(test.Findings());
    }

    [Fact]
    public async Task On_PostgreSQL_bytes_are_written_while_another_holds_the_write_lock()
    {
        using var test = WithRun(Dbms.PostgreSql);
        using var other = test.Store.Database.Connect();
        using var held = test.Store.Database.BeginWrite(other);

        await Task.Run(() => RunVectors.Write(test.Store, 1, Extra, Few), Cancellation);

        Assert.Equal(6, test.Count("vector_contents"));
        held.Commit();
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Bytes_that_were_never_sealed_are_no_fault_and_are_collected_with_a_log_entry(Dbms dbms)
    {
        using var test = WithRun(dbms);
        RunVectors.Write(test.Store, 1, Extra, Few);
        Assert.Empty(test.Findings());

        var report = test.Archiver().Collect();

        Assert.Equal((new Removed(3, 48), 3), (report.Collected, test.Count("vector_contents")));
        Assert.Contains("48 bytes", Assert.Single(test.Log(LogKind.Archive)).Summary);
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Collecting_between_writing_and_sealing_loses_nothing(Dbms dbms)
    {
        using var test = WithRun(dbms);
        var written = RunVectors.Write(test.Store, 1, Extra, Few);

        Assert.Equal(3, test.Archiver().Collect().Collected.Vectors);
        Seal(test, written);

        Assert.Equal(Few.Digest(), RunVectors.AsStored(test.Store, 1, Extra).Digest());
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Sealing_between_listing_and_collecting_loses_nothing(Dbms dbms)
    {
        using var test = WithRun(dbms);
        var written = RunVectors.Write(test.Store, 1, Extra, Few);
        var listed = test.Store.Read(db => db.UnsealedContents());

        Seal(test, written);

        Assert.Equal((3, Removed.Nothing), (listed.Count, test.Store.Write(write => write.RemoveUnsealed(listed))));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Archiving_the_run_whose_bytes_a_worker_has_just_found_loses_nothing(Dbms dbms)
    {
        using var test = WithRun(dbms);
        var paths = RunVectors.AsStored(test.Store, 1, RunVectors.Total);
        var rerun = test.Start();
        var found = RunVectors.Write(test.Store, rerun, Extra, paths);

        Assert.Equal(3, test.Archive(1).Removed.Vectors);
        Seal(test, found);
        test.MoveArchive();

        Assert.Equal(paths.Digest(), RunVectors.AsStored(test.Store, rerun, Extra).Digest());
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public async Task Runs_beside_constant_archiving_and_collecting_are_whole(Dbms dbms)
    {
        using var test = ReviewStore.Company(server, dbms);
        var digests = test.Digests(test.Run().Id);
        var running = Task.Factory.StartNew(() => new[] { test.Run(), test.Run(), test.Run() }, TaskCreationOptions.LongRunning);

        while (!running.IsCompleted)
        {
            test.Archiver().All(superseded: false, DateOnly.MaxValue, test.ArchivePath());
            await Task.Delay(10, Cancellation);
        }

        Assert.All(await running, run => Assert.Equal(digests, test.Digests(run.Id)));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_database_refuses_to_change_bytes_or_to_remove_those_of_an_unarchived_run(Dbms dbms)
    {
        using var test = WithRun(dbms);
        var replace =
            dbms == Dbms.Sqlite ? "REPLACE INTO vector_contents SELECT * FROM vector_contents" : "TRUNCATE vector_contents";

        Assert.All(
            ["UPDATE vector_contents SET content = content", "DELETE FROM vector_contents", replace],
            sql => Assert.Contains("append-only", Assert.ThrowsAny<DbException>(() => test.Execute(sql)).Message));
    }

    [Fact]
    public void Bytes_whose_row_was_tampered_with_are_not_collected()
    {
        using var test = WithRun(Dbms.Sqlite);
        test.Tamper("DELETE FROM vectors");

        Assert.Equal((Removed.Nothing, 3), (test.Archiver().Collect().Collected, test.Count("vector_contents")));
    }

    [Fact]
    public void Unsealed_bytes_under_a_false_name_are_a_finding_until_they_are_collected()
    {
        using var test = WithRun(Dbms.Sqlite);
        test.Execute("INSERT INTO vector_contents VALUES (@hash, x'00')", new { hash = new string('a', 64) });

        Assert.Contains("belongs to no run and was changed", Assert.Single(test.Findings()));
        test.Archiver().Collect();
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void A_new_SQLite_store_has_large_pages_and_its_seals_still_wait_for_the_disk()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        RunVectors.Write(test.Store, 1, Extra, Few);

        int Pragma(string name) => test.Store.Read(db => db.ExecuteScalar<int>($"PRAGMA {name}"));
        Assert.Equal((16384, 1, 2), (Pragma("page_size"), Pragma("auto_vacuum"), Pragma("synchronous")));
    }

    private static void Seal(TestStore test, WrittenVector[] vectors) => test.Store.Write(write =>
        write.Append(new(LogKind.Comment, TestStore.Starter, "Sealed."), [.. vectors.Select(vector => vector.RowFor(write))]));

    private TestStore WithRun(Dbms dbms)
    {
        var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Run();
        return test;
    }
}
