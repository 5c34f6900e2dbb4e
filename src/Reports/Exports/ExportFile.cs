using ReserveRisk.Claims;

namespace ReserveRisk.Reports.Exports;

/// <summary>Puts an export on disk: beside its place first, and under its name only once it is whole.</summary>
internal static class ExportFile
{
    public static async Task SaveAsync(
        string path, bool replace, string store, Func<Stream, Task> write, CancellationToken cancellation)
    {
        var target = Path.GetFullPath(path);
        var folder = Path.GetDirectoryName(target)!;
        var partial = Path.Combine(folder, $".reserverisk-{Guid.NewGuid():N}.partial");
        if (Obstacle(target, folder, replace, store) is { } obstacle)
        {
            throw new BadInputException(obstacle);
        }

        var file = Create(partial, target);
        try
        {
            await using (file)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                }

                await write(file);
                file.Flush(flushToDisk: true);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(partial, target, overwrite: replace);
        }
        catch (IOException error)
        {
            var cause = error.Message.Replace(partial, target, StringComparison.Ordinal);
            throw new IOException($"Nothing was exported: {cause}", error);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static string? Obstacle(string target, string folder, bool replace, string store) =>
        !Directory.Exists(folder) ? $"There is no folder {folder}. Make it first."
        : Directory.Exists(target) ? $"{target} is a folder. Name a file."
        : !Path.Exists(target) ? null
        : IsDatabase(target, store) ? $"{target} is a database, and an export never replaces one. Give another name."
        : replace ? null
        : $"{target} exists already. Give another name, or add --force to replace it.";

    // A store can have any name, and be reached through links, so it is known by its first bytes.
    private static bool IsDatabase(string path, string store)
    {
        var header = "SQLite format 3\0"u8;
        var file = new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        if (file.FullName == store || !file.Exists || file.Length < header.Length)
        {
            // The open store is never opened a second time, because closing it would drop SQLite's locks on it.
            return file.FullName == store;
        }

        Span<byte> start = stackalloc byte[header.Length];
        using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        stream.ReadExactly(start);
        return start.SequenceEqual(header);
    }

    private static FileStream Create(string partial, string target)
    {
        try
        {
            return new(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new BadInputException(
                $"{target} cannot be made. Name a file in a folder that you may write to, and that has room.");
        }
    }
}
