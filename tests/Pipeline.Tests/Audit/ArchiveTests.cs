using System.Security.Cryptography;
using Dapper;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class ArchiveTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_vectors_move_to_files_named_by_their_hash_and_are_read_from_there(Dbms dbms)
    {
        using var test = WithRun(dbms);
        var (digests, head) = (test.Digests(1), AuditTrail.Head(test.Store).Hash);

        var report = test.Archive(1);

        var files = Directory.GetFiles(test.ArchivePath());
        Assert.Equal((9, 0, new Removed(9, 9 * 8 * Paths)), (files.Length, test.Count("vector_contents"), report.Removed));
        Assert.All(files, file =>
            Assert.Equal($"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}.f64", Path.GetFileName(file)));
        Assert.Equal(digests, test.Digests(1));
        Assert.Empty(test.Findings(head));
        Assert.Equal([new ArchivedRun(1, test.ArchivePath(), Checked: true)], Verify(test).Archived);

        Assert.Equal(Removed.Nothing, test.Archive(1).Removed);
        var entry = Assert.Single(test.Log(LogKind.Archive));
        Assert.Equal((1, TestStore.Reviewer), (entry.RunId, entry.Actor));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_SQLite_file_shrinks_by_what_was_removed_while_others_have_it_open(bool isOfEarlierRelease)
    {
        using var test = ReviewStore.Company(server);
        test.Finish(test.Start(paths: 100_000));
        test.Finish(test.Start(paths: 1000));
        if (isOfEarlierRelease)
        {
            test.Execute("PRAGMA auto_vacuum = NONE; VACUUM");
        }

        test.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        using var other = test.Store.Database.Connect();
        var before = new FileInfo(test.Location).Length;

        var report = test.Archive(1);

        var after = new FileInfo(test.Location).Length;
        Assert.Equal((7_200_000, after, null), (report.Removed.Bytes, report.StoreBytesAfter, report.Note));
        Assert.InRange(before - after, 7_000_000, 7_500_000);
        Assert.Equal("ok", other.ExecuteScalar<string>("PRAGMA integrity_check"));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_shared_vector_stays_until_its_last_run_is_archived_and_a_rerun_brings_it_back(Dbms dbms)
    {
        using var test = WithRun(dbms);
        test.Run();

        var first = test.Archive(1);
        Assert.Equal((9, 9, Removed.Nothing), (first.Runs[0].Files, first.Runs[0].Shared, first.Removed));
        Assert.Equal(9, test.Archive(2).Removed.Vectors);

        test.MoveArchive();
        var rerun = test.Run();
        Assert.Equal(rerun.Total!.Digest, test.Digests(rerun.Id)[0]);
        Assert.Equal(test.Digests(rerun.Id), test.Digests(1));
        Assert.Empty(test.Findings());
    }

    [Theory]
    [InlineData("""{ "tail": { "ultimateAge": 11 }, "challengers": ["glm"], "rules": { "dropHighest": 1 } }""")]
    [InlineData("""{ "method": "calibrated", "processDistribution": "gamma" }""")]
    [InlineData("""{ "method": "glm-improved" }""")]
    public void Bridges_back_tests_and_replay_are_the_same_with_the_folder_and_without_it(string assumptions)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Configure($$"""{ "run": { "years": 2 }, "lines": { "motor": { "assumptions": {{assumptions}} } } }""");
        var (opening, closing) = (test.Run(ReviewStore.YearBefore), test.Run());
        Assert.All(opening.Lines, line => Assert.NotNull(line.Simulation));
        byte[] Review() => ResultJson.ToBytes(new
        {
            Report = test.Report(1).Lines,
            Bridge = test.Bridge(opening, closing),
            Backtest = StoredBacktest.Between(test.Store, 1, 2, Cancellation),
            Convergence = ScrConvergence.Measure(test.Store, 1, Cancellation),
            Replay = Replay(test),
        });
        var expected = Review();

        test.Archiver().All(superseded: false, DateOnly.MaxValue, test.ArchivePath());
        Assert.Equal(0, test.Count("vector_contents"));
        Assert.Equal(expected, Review());
        test.MoveArchive();
        Assert.Equal(expected, Review());
        Assert.Equal(ReplayOutcome.Identical, Replay(test).Outcome);
    }

    [Fact]
    public void Vectors_that_cannot_be_drawn_again_are_not_made_up_and_only_a_correction_gives_replay_a_verdict()
    {
        using var test = WithRun(Dbms.Sqlite);
        test.Archive(1);
        test.MoveArchive();
        test.Tamper("UPDATE vectors SET hash = @hash WHERE line = 'motor' AND name = 'cdr'", new { hash = new string('a', 64) });
        var since = new Correction(Valuation.CalculationVersion + 1, "Since") { TouchesLine = _ => true };

        Assert.Throws<ArchiveOutOfReachException>(() => RunVectors.Official(test.Store, 1, test.Report(1).Line("motor")));
        Assert.Throws<ArchiveOutOfReachException>(() => Replay(test));
        Assert.Equal(ReplayOutcome.Corrected, Replay(test, since).Outcome);
    }

    [Fact]
    public void A_moved_folder_is_said_to_be_unchecked_and_can_be_named_or_recorded()
    {
        using var test = WithRun(Dbms.Sqlite);
        var digests = test.Digests(1);
        test.Archive(1);
        var moved = test.MoveArchive();

        Assert.Equal((true, false), (Verify(test).Passed, Verify(test).Archived[0].Checked));
        Assert.Contains("NOT checked", Assert.Single(Verify(test).ArchiveNotes()));
        var refusal = Assert.Throws<ArchiveOutOfReachException>(() => RunView.Find(test.Store, 1)!.FindPaths(null, null, 1));
        Assert.Contains(test.ArchivePath(), refusal.Message);

        RunArchive.LookIn(test.Store, [moved]);
        Assert.Equal((true, true), (Verify(test).Passed, Verify(test).Archived[0].Checked));
        Assert.Equal(digests, test.Digests(1));

        RunArchive.LookIn(test.Store, []);
        Assert.Empty(test.Archiver().All(superseded: false, DateOnly.MaxValue, test.Folder.File("another")).Runs);
        Assert.Single(test.Archiver().All(superseded: false, DateOnly.MaxValue, moved).Runs);
        Assert.Equal([new ArchivedRun(1, moved, Checked: true)], Verify(test).Archived);
        Assert.Equal(digests, test.Digests(1));
    }

    [Fact]
    public void A_changed_swapped_or_missing_file_is_named_and_not_served()
    {
        using var test = WithRun(Dbms.Sqlite);
        test.Archive(1);
        var files = Directory.GetFiles(test.ArchivePath());

        File.AppendAllText(files[0], "x");
        File.Move(files[1], files[2], overwrite: true);

        var findings = test.Findings();
        Assert.Equal(3, findings.Length);
        Assert.Contains("file differs", Assert.Single(findings, finding => finding.Contains(files[0])));
        Assert.Contains("file is missing", Assert.Single(findings, finding => finding.Contains(files[1])));
        Assert.Contains("file differs", Assert.Single(findings, finding => finding.Contains(files[2])));
        File.Copy(files[2], files[1]);
        Assert.Throws<DamagedStoreException>(() => test.Digests(1));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Deletion_that_pretends_to_be_archiving_is_found(Dbms dbms)
    {
        using var test = WithRun(dbms);

        test.Execute(
            "INSERT INTO archives (run_id, version, folder, at, actor_id, actor_name, actor_verified) "
            + "SELECT 1, 1, 'nowhere', at, 'x', 'x', actor_verified FROM runs; DELETE FROM vector_contents");

        Assert.Equal(9, test.Findings().Count(finding => finding.Contains("no log entry archives the run")));
        Assert.Contains("archive of run 1, version 1: is in the store, but no log entry records it", test.Findings());
    }

    [Fact]
    public void A_logged_archive_with_no_files_removes_nothing_and_fails_against_any_named_folder()
    {
        using var test = WithRun(Dbms.Sqlite);
        Record(test, "nowhere");

        test.Archiver().Collect();
        Assert.Equal(9, test.Count("vector_contents"));

        test.Execute("DELETE FROM vector_contents");
        RunArchive.LookIn(test.Store, [test.Folder.Path]);
        Assert.Equal(9, test.Findings().Count(finding => finding.Contains("archived file is missing")));
    }

    [Fact]
    public void Repeating_after_the_log_entry_mends_the_files_before_it_removes_anything()
    {
        using var test = WithRun(Dbms.Sqlite);
        var digests = test.Digests(1);
        var hash = test.Store.Read(db => db.ExecuteScalar<string>($"SELECT {TestVectors.MotorCdr}"));
        Directory.CreateDirectory(test.ArchivePath());
        test.Folder.Write($"archive/{hash}.f64", "cut short");
        test.Folder.Write($"archive/{hash}.1.partial", "left over");
        test.Folder.Write("archive/theirs.partial", "someone else's");
        Record(test, test.ArchivePath());

        var report = test.Archiver().All(superseded: false, DateOnly.MaxValue, test.ArchivePath());

        Assert.Equal((9, 10), (report.Removed.Vectors, Directory.GetFiles(test.ArchivePath()).Length));
        Assert.Equal(digests, test.Digests(1));
        Assert.Single(test.Log(LogKind.Archive));
    }

    [Fact]
    public void Nothing_is_removed_if_a_file_cannot_be_written_or_the_stored_bytes_were_changed()
    {
        using var test = WithRun(Dbms.Sqlite);
        var hash = test.Store.Read(db => db.ExecuteScalar<string>($"SELECT {TestVectors.MotorCdr}"));
        var inTheWay = Directory.CreateDirectory(Path.Combine(test.ArchivePath(), $"{hash}.f64"));
        Assert.Contains("the store keeps its vectors", Assert.Throws<IOException>(() => test.Archive(1)).Message);

        inTheWay.Delete();
        test.FlipBitOfMotorCdr(inByte: 3);
        Assert.Throws<DamagedStoreException>(() => test.Archive(1));

        Assert.Equal((9, 0), (test.Count("vector_contents"), test.Count("archives")));
    }

    [Fact]
    public void Runs_are_chosen_by_their_standing_and_their_date()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        var earlier = ReviewStore.YearBefore;
        var (replaced, latest, withdrawn) = (test.Run(earlier).Id, test.Run(earlier).Id, test.Run(earlier).Id);
        RunWithdrawal.Withdraw(test.Store, withdrawn, TestStore.Reviewer, "A slip");
        var (draft, official, newerDraft) = (test.Run().Id, test.Run().Id, test.Run().Id);
        RunReview.Approve(test.Store, official, TestStore.Reviewer, "For the test");
        var (pathless, unfinished) = (test.Finish(test.Start(paths: 0)).Id, test.Start(earlier));
        long[] Chosen(bool superseded, DateOnly? before) =>
            [.. test.Archiver().All(superseded, before, test.ArchivePath()).Runs.Select(run => run.Id)];

        Assert.Empty(Chosen(superseded: false, earlier));
        Assert.Equal([replaced, withdrawn], Chosen(superseded: true, TestClaims.YearEnd));
        Assert.Equal([draft], Chosen(superseded: true, null));
        Assert.Equal([latest, official, newerDraft], Chosen(superseded: false, DateOnly.MaxValue));
        Assert.All([pathless, unfinished, 99], id => Assert.Throws<BadInputException>(() => test.Archive(id)));
        Assert.Throws<BadInputException>(() => test.Archiver().One(draft, test.Location));
    }

    private static VerificationReport Verify(TestStore test) => Verification.Check(test.Store, null, Cancellation);

    private static ReplayReport Replay(TestStore test, params Correction[] corrections) =>
        new RunReplay(test.Store, corrections).Replay(1, threads: 1, null, Cancellation);

    private static void Record(TestStore test, string folder) => test.Store.Write(write => write.Append(
        new(LogKind.Archive, TestStore.Author, "Archived.", 1),
        new Archive { RunId = 1, Version = 1, Folder = folder, At = write.Now, Actor = TestStore.Author }));

    /// <summary>Two lines and their total: nine vectors.</summary>
    private TestStore WithRun(Dbms dbms)
    {
        var test = ReviewStore.Company(server, dbms);
        test.Run();
        return test;
    }
}
