using System.Collections.Concurrent;
using System.Security.Cryptography;
using ReserveRisk.Claims;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <param name="Id">Its random name, by which the next form refers to it.</param>
/// <param name="FileName">What the user calls it. It is never used as a path.</param>
/// <param name="Path">The temporary copy.</param>
/// <param name="At">When it arrived.</param>
internal sealed record Upload(string Id, string FileName, string Path, DateTime At);

/// <summary>Holds uploaded files in a private folder between their preview and their import.</summary>
internal sealed class Uploads : IDisposable
{
    public const long MostBytes = 1L << 30;

    /// <summary>The file, and the fields that are sent with it.</summary>
    public const long MostBytesWithForm = MostBytes + (1 << 20);

    public const string TooLarge = "The file is larger than 1 GB, the limit for an upload, so it was not read. Add its payments "
        + "up by month, or split it by line. Whoever runs the server can also import it there, up to 8 GB.";

    private const int MostKept = 20;

    private readonly Lazy<DirectoryInfo> folder = new(() => Directory.CreateTempSubdirectory("reserverisk-uploads-"));
    private readonly ConcurrentDictionary<string, Upload> kept = [];

    /// <exception cref="BadInputException">It is too large.</exception>
    public Upload Keep(IFormFile file)
    {
        if (file.Length > MostBytes)
        {
            throw new BadInputException(TooLarge);
        }

        var waiting = kept.Values.OrderByDescending(upload => upload.At);
        waiting.Where((upload, place) => place >= MostKept - 1 || upload.At < DateTime.UtcNow.AddHours(-1)).ToList()
            .ForEach(Remove);

        var id = RandomNumberGenerator.GetHexString(32, lowercase: true);
        var upload = new Upload(id, file.FileName.Split('/', '\\')[^1], Path.Combine(folder.Value.FullName, id), DateTime.UtcNow);
        using (var copy = File.Create(upload.Path))
        {
            file.CopyTo(copy);
        }

        return kept[id] = upload;
    }

    /// <exception cref="BadInputException">There is none by that id, or no longer.</exception>
    public Upload Find(string? id) => kept.GetValueOrDefault(id ?? "") ?? throw new BadInputException(
        id is null ? "Choose a file." : "That upload has been imported or has expired. Choose the file again.");

    public void Remove(Upload upload)
    {
        kept.TryRemove(upload.Id, out _);
        File.Delete(upload.Path);
    }

    public void Dispose()
    {
        if (folder is { IsValueCreated: true, Value.Exists: true })
        {
            folder.Value.Delete(recursive: true);
        }
    }
}
