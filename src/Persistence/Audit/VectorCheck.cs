using ReserveRisk.Persistence.Vectors;

namespace ReserveRisk.Persistence.Audit;

/// <summary>A run that the log says is archived.</summary>
/// <param name="Id">The run.</param>
/// <param name="Folder">Where the log says that its vectors are.</param>
/// <param name="Checked">False if the folder is not there and no other was named, so that no file was looked at.</param>
internal sealed record ArchivedRun(long Id, string Folder, bool Checked);

/// <summary>Checks that each sealed vector's bytes are in the store, or in the folder that the log says they went to.</summary>
/// <param name="contentIsIntact">For each hash in the store, whether its bytes still give it.</param>
/// <param name="archives">The newest folder of each run, as the log sealed it. A row that no entry seals excuses nothing.</param>
/// <param name="named">Folders that the user named. If there are any, every archived vector must be found.</param>
internal sealed class VectorCheck(
    IReadOnlyDictionary<string, bool> contentIsIntact, IReadOnlyDictionary<long, ArchiveFolder> archives,
    IReadOnlyList<ArchiveFolder> named)
{
    private readonly Dictionary<string, bool> fileIsIntact = [];
    private readonly Dictionary<long, bool> isInReach =
        archives.ToDictionary(archive => archive.Key, archive => named.Count > 0 || archive.Value.Exists);

    public IReadOnlyList<ArchivedRun> Archived =>
        [.. archives.OrderBy(run => run.Key).Select(run => new ArchivedRun(run.Key, run.Value.Location, isInReach[run.Key]))];

    public IEnumerable<string> Problems(long runId, string hash, string entry)
    {
        var isInStore = contentIsIntact.TryGetValue(hash, out var isIntact);
        if (isInStore && !isIntact)
        {
            yield return $"its bytes differ from those recorded in {entry}";
        }

        if (!archives.TryGetValue(runId, out var recorded))
        {
            if (!isInStore)
            {
                yield return "its bytes are missing from the store, and no log entry archives the run";
            }
        }
        else if (isInReach[runId] && FileProblem(recorded, hash, entry) is { } problem)
        {
            yield return problem;
        }
    }

    private string? FileProblem(ArchiveFolder recorded, string hash, string entry)
    {
        ArchiveFolder[] folders = [.. named, recorded];
        if (folders.FirstOrDefault(each => each.Has(hash)) is not { } folder)
        {
            return $"its archived file is missing ({folders[0].FileOf(hash)})";
        }

        var file = folder.FileOf(hash);
        if (!fileIsIntact.TryGetValue(file, out var isIntact))
        {
            try
            {
                isIntact = fileIsIntact[file] = folder.Read(hash) is not null;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return $"its archived file cannot be read ({file})";
            }
        }

        return isIntact ? null : $"its archived file differs from the bytes recorded in {entry} ({file})";
    }
}
