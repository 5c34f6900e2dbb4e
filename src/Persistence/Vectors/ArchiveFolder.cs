using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using ReserveRisk.Persistence.Runs;

namespace ReserveRisk.Persistence.Vectors;

/// <summary>Archived vectors: a file for each, with the bytes that the store held, named by their SHA-256.</summary>
internal sealed record ArchiveFolder(string Location)
{
    private const string Extension = ".f64";
    private const string Partial = ".partial";

    public bool Exists => Directory.Exists(Location);

    public string FileOf(string hash) => Path.Combine(Location, hash + Extension);

    // A name from a damaged store must not lead out of the folder.
    public bool Has(string hash) => hash.All(char.IsAsciiHexDigitLower) && File.Exists(FileOf(hash));

    /// <summary>Null if the file is not there, or no longer has its hash.</summary>
    public double[]? Read(string hash)
    {
        var values = Has(hash) ? VectorContents.Doubles(File.OpenRead(FileOf(hash))) : null;
        return values is not null && StoredVector.HashOf(values) == hash ? values : null;
    }

    /// <summary>The file appears whole or not at all, and is read back.</summary>
    public void Write(string hash, ReadOnlySpan<double> values)
    {
        var partial = Path.Combine(Location, $"{hash}.{Guid.NewGuid():N}{Partial}");
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                file.Write(MemoryMarshal.AsBytes(values));
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, FileOf(hash), overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }

        if (Read(hash) is null)
        {
            throw new IOException($"{FileOf(hash)} does not read back as it was written.");
        }
    }

    /// <summary>Makes these files, whoever put them here, outlast a power cut, with the names that lead to them.</summary>
    public void Flush(IEnumerable<string> hashes)
    {
        // Windows flushes neither a folder nor a file that is open for reading. NTFS journals its names.
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        foreach (var hash in hashes)
        {
            using var file = File.OpenHandle(FileOf(hash));
            RandomAccess.FlushToDisk(file);
        }

        for (var folder = Location; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            // A folder above that may not be read was not made by us.
            var descriptor = OpenForReading(Encoding.UTF8.GetBytes(folder + '\0'), flags: 0);
            if (descriptor >= 0)
            {
                using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
                RandomAccess.FlushToDisk(handle);
            }
        }
    }

    /// <summary>Removes what a killed process left of files that have been written since.</summary>
    public void RemoveLeftovers()
    {
        foreach (var path in Directory.GetFiles(Location, $"*{Partial}"))
        {
            if (Has(Path.GetFileName(path).Split('.')[0]))
            {
                File.Delete(path);
            }
        }
    }

    // .NET refuses to open a folder.
    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenForReading(byte[] path, int flags);
}
