using System.IO.Compression;

namespace ReserveRisk.Tests.Support;

/// <summary>A store of each released format, for each database, named after its last migration.</summary>
public static class ReleasedStores
{
    public static string Folder { get; } = Checkout.File("tests/Pipeline.Tests/Fixtures/Released");

    /// <summary>Unpacks one into the folder or a new database, and returns its location. It is not upgraded.</summary>
    public static string Restore(string fixture, ScratchFolder scratch, PostgreSqlServer server)
    {
        var path = scratch.File(Path.GetFileNameWithoutExtension(fixture));
        using (var packed = new GZipStream(File.OpenRead(Path.Combine(Folder, fixture)), CompressionMode.Decompress))
        using (var file = File.Create(path))
        {
            packed.CopyTo(file);
        }

        if (Path.GetExtension(path) == ".db")
        {
            return path;
        }

        var database = server.NewDatabase();
        PostgreSqlServer.Execute(database, File.ReadAllText(path));
        return database;
    }
}
