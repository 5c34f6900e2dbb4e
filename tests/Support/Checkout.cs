namespace ReserveRisk.Tests.Support;

/// <summary>Finds files of the checkout, and the reference data that may lie beside it.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>
    /// A file or folder of the reference data. When it is not there the calling test is skipped, or fails if CI is set.
    /// </summary>
    public static string Shared(string relativePath)
    {
        var path = File(Path.Combine("..", "shared", relativePath));
        Prerequisite.Require(Path.Exists(path), $"The reference data ../shared/{relativePath} is not beside the checkout.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !Path.Exists(Path.Combine(folder.FullName, "ReserveRisk.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
