namespace ReserveRisk.Persistence.Databases;

/// <summary>Locks that the operating system releases when their process dies, however it dies.</summary>
internal static class FileLock
{
    /// <summary>The locked file, or null while someone else holds it.</summary>
    public static FileStream? TryTake(string path, FileAccess access = FileAccess.Read)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, access, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public static FileStream Take(string path, LockWait wait)
    {
        FileStream? held = null;
        wait.Until(
            limit => SpinWait.SpinUntil(() => (held = TryTake(path)) is not null, limit),
            () => $"another process that has {path} open");
        return held!;
    }
}
