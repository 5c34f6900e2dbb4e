using Dapper;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>A test store's vectors, in few words.</summary>
internal static class TestVectors
{
    /// <summary>The hash of the first run's CDRs for the line motor, as SQL.</summary>
    public const string MotorCdr = "(SELECT hash FROM vectors WHERE run_id = 1 AND line = 'motor' AND name = 'cdr')";

    public static RunArchive Archiver(this TestStore test) =>
        new(test.Store, TestStore.Reviewer, tell: null, TestPipeline.Cancellation);

    public static string ArchivePath(this TestStore test) => test.Folder.File("archive");

    public static ArchiveReport Archive(this TestStore test, long id) => test.Archiver().One(id, test.ArchivePath());

    /// <summary>Renames the archive's folder, and returns where it is now.</summary>
    public static string MoveArchive(this TestStore test)
    {
        Directory.Move(test.ArchivePath(), test.Folder.File("moved"));
        return test.Folder.File("moved");
    }

    /// <summary>The digest of each of a run's sets, from the store or the archive.</summary>
    public static string[] Digests(this TestStore test, long id) =>
        [.. test.Store.Read(db => db.VectorSets(id)).Select(set => RunVectors.AsStored(test.Store, id, set).Digest())];

    public static byte[] MotorCdrWithBitFlipped(this TestStore test, int inByte)
    {
        var content =
            test.Store.Read(db => db.ExecuteScalar<byte[]>($"SELECT content FROM vector_contents WHERE hash = {MotorCdr}"))!;
        content[inByte] ^= 1;
        return content;
    }

    public static void FlipBitOfMotorCdr(this TestStore test, int inByte) => test.Tamper(
        $"UPDATE vector_contents SET content = @content WHERE hash = {MotorCdr}",
        new { content = test.MotorCdrWithBitFlipped(inByte) });
}
