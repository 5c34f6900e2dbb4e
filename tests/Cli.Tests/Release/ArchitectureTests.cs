using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ReserveRisk.Cli.Tests.Release;

/// <summary>Holds the layout that docs/architecture.md draws.</summary>
public partial class ArchitectureTests
{
    private const string Product = "ReserveRisk.";

    private static readonly Dictionary<string, string[]> Arrows = new()
    {
        ["Engine"] = [],
        ["Claims"] = ["Engine"],
        ["Intake"] = ["Claims"],
        ["Valuing"] = ["Claims"],
        ["Persistence"] = [],
        ["Pipeline"] = ["Intake", "Migrations.PostgreSql", "Migrations.Sqlite", "Persistence", "Valuing"],
        ["Reports"] = ["Pipeline"],
        ["Dashboard"] = ["Reports"],
        ["Cli"] = ["Dashboard", "Reports"],
    };

    private static readonly string[] PipelineFolders =
        ["StoredData", "Configuration", "Imports", "Runs", "Review", "Audit", "Schedule", "Jobs"];

    public static TheoryData<string> Projects => [.. Arrows.Keys];

    [Fact]
    public void Every_project_has_its_place() =>
        Assert.Equal(Arrows.Keys.Order(), Directory.GetDirectories(Checkout.File("src")).Select(Path.GetFileName).Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_names_only_its_own_arrows(string project)
    {
        var references = XDocument.Load(Checkout.File($"src/{project}/{Product}{project}.csproj")).Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));

        Assert.Equal(Arrows[project].Select(name => Product + name), references.Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Compiled_code_uses_only_the_projects_below_it(string project)
    {
        var allowed = Below(project).Append(project).Select(AssemblyOf).ToHashSet();
        var ours = Uses(project).Where(use => use.Assembly.StartsWith("reserverisk", StringComparison.OrdinalIgnoreCase));

        Assert.NotEmpty(ours);
        Assert.DoesNotContain(ours, use => !allowed.Contains(use.Assembly));
    }

    [Fact]
    public void Each_folder_of_the_pipeline_uses_only_those_before_it()
    {
        const string Pipeline = Product + "Pipeline.";
        static int Place(string folder) => Array.IndexOf(PipelineFolders, folder[Pipeline.Length..].Split('.')[0]);
        var uses = Uses("Pipeline").Where(use => use.Folder.StartsWith(Product, StringComparison.Ordinal)).ToList();
        var within = uses.Where(use => use.Type.Namespace.StartsWith(Pipeline, StringComparison.Ordinal)).ToList();

        Assert.DoesNotContain(uses, use => use.Folder.Length <= Pipeline.Length || Place(use.Folder) < 0);
        Assert.Contains(within, use => Place(use.Type.Namespace) < Place(use.Folder));
        Assert.Empty(within.Where(use => Place(use.Type.Namespace) > Place(use.Folder)).Select(use => $"{use}").ToList());
    }

    // The test above goes by namespaces, which is sound only while they are the folders' names.
    [Fact]
    public void A_file_of_the_pipeline_is_in_the_namespace_of_its_folder()
    {
        var root = Checkout.File("src/Pipeline");
        var files = PipelineFolders
            .SelectMany(folder => Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories));

        Assert.All(files, file =>
        {
            var folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace(Path.DirectorySeparatorChar, '.');
            Assert.Contains($"namespace {Product}Pipeline.{folder};", File.ReadLines(file));
        });
    }

    [Theory]
    [InlineData("Engine")]
    [InlineData("Claims")]
    [InlineData("Valuing")]
    public void The_calculation_touches_no_file_network_database_or_clock(string project)
    {
        Assert.DoesNotContain(Uses(project), use => use.Member.Length > 0 && OutsideWorld().IsMatch(use.Target));

        // The same search must find them where they are known to be.
        Assert.Contains(Uses("Persistence"), use => use.Member.Length > 0 && OutsideWorld().IsMatch(use.Target));
    }

    [Theory]
    [InlineData("Dashboard")]
    [InlineData("Cli")]
    public void Pages_and_commands_reach_the_store_only_through_use_cases(string project)
    {
        Assert.Empty(Uses(project).Where(use => StoreAccess().IsMatch(use.Target)).Select(use => $"{use}").ToList());
        Assert.Contains(Uses("Pipeline"), use => StoreAccess().IsMatch(use.Target));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_the_engine_has_a_public_api(string project) =>
        Assert.Equal(project == "Engine", Assembly.Load(AssemblyOf(project)).GetExportedTypes().Length > 0);

    private static string AssemblyOf(string project) => project == "Cli" ? "reserverisk" : Product + project;

    private static IReadOnlyList<Use> Uses(string project) => CompiledCode.Uses(AssemblyOf(project));

    private static IEnumerable<string> Below(string project) =>
        Arrows.GetValueOrDefault(project, []).SelectMany(next => Below(next).Append(next));

    [GeneratedRegex(
        @"^(System\.(IO|Net|Data|Console|Random|TimeProvider|Diagnostics\.(Process|Stopwatch))\.|Hangfire|Microsoft\.Entity)"
        + @"|get_(Now|UtcNow|Today|TickCount\d*)$|EnvironmentVariable")]
    private static partial Regex OutsideWorld();

    // Every query needs a connection, and every change a StoreWrite. Holding the store and showing its rows is allowed.
    [GeneratedRegex(
        @"^System\.Data\.|^ReserveRisk\.Persistence\."
        + @"(Store\.(Open|Read|Write)$|StoreWrite\.|Databases\.\w*Database\.|Audit\.Verification\.|Sources\.)")]
    private static partial Regex StoreAccess();
}
