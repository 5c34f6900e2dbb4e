using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>What archiving did for one run.</summary>
/// <param name="Id">The run.</param>
/// <param name="ValuationDate">Its date.</param>
/// <param name="Files">Its distinct vectors, each of which is now a checked file.</param>
/// <param name="Shared">How many of them are in the store too, because an unarchived run has them.</param>
internal sealed record RunFiles(long Id, DateOnly ValuationDate, int Files, int Shared);

/// <param name="Folder">Null if nothing but collecting was asked for.</param>
/// <param name="Runs">Those that were archived, or whose archiving was finished.</param>
/// <param name="Removed">Their bytes that left the store.</param>
/// <param name="Collected">Bytes that interrupted jobs had left behind.</param>
/// <param name="StoreBytesBefore">The room that the store took on disk.</param>
/// <param name="StoreBytesAfter">The room that it takes now.</param>
/// <param name="Note">Why the store may have shrunk by less than was removed.</param>
internal sealed record ArchiveReport(
    string? Folder, IReadOnlyList<RunFiles> Runs, Removed Removed, Removed Collected, long StoreBytesBefore, long StoreBytesAfter,
    string? Note);

/// <summary>
/// Moves runs' vectors to a folder. For each run the files are written, checked and flushed, then the log says so, and only then
/// are bytes removed. So it can be cut short at any moment, and repeating it finishes the work.
/// </summary>
internal sealed class RunArchive(Store store, Actor actor, Action<string>? tell, CancellationToken cancellation)
{
    // Other writers wait for one such batch at most.
    private const int VectorsRemovedAtOnce = 8;

    /// <summary>Has this process look in these folders first for archived vectors.</summary>
    /// <exception cref="BadInputException">One of them is not there.</exception>
    public static void LookIn(Store store, IEnumerable<string> folders) => store.NamedArchives =
    [
        .. folders.Select(folder => Directory.Exists(folder)
            ? new ArchiveFolder(Path.GetFullPath(folder))
            : throw new BadInputException($"There is no folder {folder}. Name the one that holds the archived vectors.")),
    ];

    /// <summary>Archives one run. If it is archived already, its files are checked, or copied to the new folder.</summary>
    /// <exception cref="BadInputException">There is no such run, it has not ended, or it has no vectors.</exception>
    public ArchiveReport One(long runId, string path)
    {
        var folder = FolderAt(path);
        var run = store.Read(db => db.FindRunSummary(FrozenRun.Find(db, runId).Id)!);
        if (run.Status == RunStatus.Running)
        {
            throw new BadInputException($"Run {runId} has not ended. Let it finish, or cancel it, and archive it then.");
        }

        if (store.Read(db => db.VectorHashes(runId)).Count == 0)
        {
            throw new BadInputException($"Run {runId} simulated no paths, so it has no vectors to archive.");
        }

        return Perform(folder, [run]);
    }

    /// <summary>Archives every ended run that meets each condition given.</summary>
    /// <param name="superseded">Only runs that another has replaced at their date, or that were withdrawn.</param>
    /// <param name="before">Only runs with an earlier valuation date.</param>
    /// <param name="path">The folder.</param>
    public ArchiveReport All(bool superseded, DateOnly? before, string path)
    {
        var folder = FolderAt(path);
        var runs = RunResults.AllRuns(store);
        var chosen = runs
            .Where(run => run.Status != RunStatus.Running)
            .Where(run => before is null || run.ValuationDate < before)
            .Where(run => !superseded || IsSuperseded(run, runs));
        return Perform(folder, [.. chosen.Where(run => HasWorkLeft(run.Id, folder))]);
    }

    /// <summary>Removes what interrupted jobs left behind and gives the room back, as every archiving also does.</summary>
    public ArchiveReport Collect() => Perform(null, []);

    // A draft that is newer than the official run may yet be approved, so nothing has replaced it.
    private static bool IsSuperseded(RunSummary run, IReadOnlyList<RunSummary> runs) => run.Standing switch
    {
        Standing.Official => false,
        Standing.Superseded or Standing.Withdrawn => true,
        _ => EarlierRuns.StandingAt(runs, run.ValuationDate)?.Id > run.Id,
    };

    private static ArchiveFolder FolderAt(string path) => string.IsNullOrWhiteSpace(path)
        ? throw new BadInputException("Name the folder to archive to.")
        : new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

    // A run in another folder stays there, unless its files have been moved to this one.
    private bool HasWorkLeft(long runId, ArchiveFolder folder) => store.Read(db =>
    {
        var hashes = db.VectorHashes(runId);
        if (db.FindArchive(runId) is not { } archive)
        {
            return hashes.Count > 0;
        }

        var hasMovedHere = archive.Folder != folder.Location && hashes.All(folder.Has);
        return hasMovedHere || db.HasRemovableContent(runId);
    });

    private ArchiveReport Perform(ArchiveFolder? folder, IReadOnlyList<RunSummary> runs)
    {
        if (!VectorSpace.IsOwner(store.Database))
        {
            throw new BadInputException(
                $"Only the owner of the tables archives or collects. Connect to the {store.Name} as the user who ran migrate.");
        }

        var bytesBefore = VectorSpace.BytesOnDisk(store.Database);
        var removed = Removed.Nothing;
        if (folder is not null && runs.Count > 0)
        {
            Make(folder);
            foreach (var run in runs)
            {
                tell?.Invoke($"Archiving run {run.Id} at {run.ValuationDate:O}.");
                removed = removed.Plus(Move(run, folder));
            }

            folder.RemoveLeftovers();
        }

        var collected = RemoveUnsealed();
        var note = VectorSpace.GiveBack(store.Database);
        var bytesAfter = VectorSpace.BytesOnDisk(store.Database);
        return new(folder?.Location, [.. runs.Select(FilesOf)], removed, collected, bytesBefore, bytesAfter, note);
    }

    private static void Make(ArchiveFolder folder)
    {
        try
        {
            Directory.CreateDirectory(folder.Location);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The folder {folder.Location} cannot be made. Name one that you may write to.");
        }
    }

    private Removed Move(RunSummary run, ArchiveFolder folder)
    {
        var hashes = store.Read(db => db.VectorHashes(run.Id));
        WriteFiles(run.Id, hashes, folder);
        store.Write(write =>
        {
            var newest = write.Db.FindArchive(run.Id);
            if (newest?.Folder != folder.Location)
            {
                var summary = $"Archived the vectors of run {run.Id} at {run.ValuationDate:O} to {folder.Location}.";
                var version = (newest?.Version ?? 0) + 1;
                write.Append(
                    new(LogKind.Archive, actor, summary, run.Id),
                    new Archive { RunId = run.Id, Version = version, Folder = folder.Location, At = write.Now, Actor = actor });
            }
        });

        var removed = Removed.Nothing;
        foreach (var batch in hashes.Chunk(VectorsRemovedAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            removed = removed.Plus(store.Write(write => write.RemoveUnshared(batch)));
        }

        return removed;
    }

    private void WriteFiles(long runId, IReadOnlyList<string> hashes, ArchiveFolder folder)
    {
        try
        {
            foreach (var hash in hashes.Where(hash => folder.Read(hash) is null))
            {
                cancellation.ThrowIfCancellationRequested();
                var values = store.ReadVector(runId, hash);
                if (StoredVector.HashOf(values) != hash)
                {
                    throw new DamagedStoreException($"A vector of run {runId} was changed, so the run was not archived.");
                }

                folder.Write(hash, values);
            }

            folder.Flush(hashes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Run {runId} was not archived, and the store keeps its vectors: {error.Message.TrimEnd('.')}. "
                + $"See that {folder.Location} has room and may be written to, and repeat the command.",
                error);
        }
    }

    private Removed RemoveUnsealed()
    {
        var collected = Removed.Nothing;
        foreach (var batch in store.Read(db => db.UnsealedContents()).Chunk(VectorsRemovedAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            collected = collected.Plus(store.Write(write =>
            {
                var removed = write.RemoveUnsealed(batch);
                if (removed.Vectors > 0)
                {
                    write.Append(new(LogKind.Archive, actor, $"Collected {removed.Bytes:N0} bytes of vectors that no run has."));
                }

                return removed;
            }));
        }

        return collected;
    }

    private RunFiles FilesOf(RunSummary run) => store.Read(db =>
    {
        var hashes = db.VectorHashes(run.Id);
        return new RunFiles(run.Id, run.ValuationDate, hashes.Count, hashes.Count(db.HasContent));
    });
}
