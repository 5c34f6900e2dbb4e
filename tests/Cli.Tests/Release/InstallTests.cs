using System.IO.Compression;
using System.Reflection.PortableExecutable;

namespace ReserveRisk.Cli.Tests.Release;

/// <summary>The README and the walkthrough, typed as they stand.</summary>
public sealed class InstallTests : IDisposable
{
    private readonly NewUser user = new();

    public void Dispose() => user.Dispose();

    [Fact]
    public void From_a_fresh_clone_the_readme_and_the_walkthrough_work()
    {
        Assert.SkipUnless(
            Path.Exists(Checkout.File(".git")), "This copy of the source is not a git repository, so it cannot be cloned.");
        var clone = user.NewFolder("clone");
        user.Type($"git clone --quiet '{new Uri(Checkout.Root).AbsoluteUri}' .", clone);
        var readme = Manual.Blocks("README.md");

        // The test command is what is running now.
        user.Follow(readme.Where(block => !block.Text.Contains("tests/run.sh")), clone);
        user.Visit("reserverisk demo", user.NewFolder("demo"));
        user.Follow(Manual.Blocks("docs/walkthrough.md"), user.NewFolder("own"));
        RunAgainstEnginePackage(readme, clone);
        AssertInstalledToolIsPrecompiled();
        RunPortablePackage(clone);
    }

    [Fact]
    public void Packed_from_this_build_the_tool_runs_the_demo_elsewhere()
    {
        var folder = user.NewFolder("elsewhere");

        // With no platforms, because each would need a build of its own.
        user.Type(
            $"dotnet pack '{Checkout.File("src/Cli")}' -c {Tool.Configuration} --no-build -p:RuntimeIdentifiers= -o packages",
            folder);
        user.Type("dotnet tool install ReserveRisk --global --source packages", folder);
        user.Visit("reserverisk demo", folder);
    }

    // Precompiled code is announced by a native header, which a portable assembly lacks.
    private void AssertInstalledToolIsPrecompiled()
    {
        var installed = user.NewFolder(".dotnet/tools");
        Assert.All(["reserverisk.dll", "ReserveRisk.Engine.dll", "System.CommandLine.dll"], name =>
        {
            using var file = File.OpenRead(Directory.GetFiles(installed, name, SearchOption.AllDirectories).Single());
            using var assembly = new PEReader(file);
            Assert.NotEqual(0, assembly.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
        });
    }

    // What any other platform installs. A store needs SQLite's native library, which this package must pick for itself.
    private void RunPortablePackage(string clone)
    {
        var folder = user.NewFolder("portable");
        var package = Directory.GetFiles(Path.Combine(clone, "artifacts", "packages"), "ReserveRisk.any.*.nupkg").Single();
        ZipFile.ExtractToDirectory(package, folder);

        user.Type(
            $"dotnet tools/*/any/reserverisk.dll import '{Tool.PaperExample}' --line motor --date 2025-12-31 --db portable.db",
            folder);

        Assert.True(File.Exists(Path.Combine(folder, "portable.db")));
    }

    private void RunAgainstEnginePackage(List<Block> readme, string clone)
    {
        var (folder, packages) = (user.NewFolder("program"), Path.Combine(clone, "artifacts", "packages"));
        var program = readme.FindIndex(block => block.Language == "csharp");
        using var package = ZipFile.OpenRead(Directory.GetFiles(packages, "ReserveRisk.Engine.*.nupkg").Single());
        File.Copy(Tool.PaperExample, Path.Combine(folder, "triangle.csv"));

        // A cache of its own, or an earlier build of the same version would stand in for this one.
        user.Follow(
            [
                new("sh", $"""
                    dotnet new console --no-restore
                    dotnet add package ReserveRisk.Engine --version '*' --no-restore
                    cat > Program.cs <<'END'
                    {readme[program].Text}END
                    dotnet restore --packages ../cache --source '{packages}' --source "$NUGET_PACKAGES"
                    dotnet run --no-restore
                    """),
                new("text", "81335.59"),
            ],
            folder);
        Assert.Contains(package.Entries, entry => entry.Name == "ReserveRisk.Engine.xml");
    }
}
