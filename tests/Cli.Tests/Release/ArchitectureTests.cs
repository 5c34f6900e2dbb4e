using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ReserveRisk.Cli.Tests.Release;

public partial class ArchitectureTests
{
    private static readonly string[] Migrations = ["Migrations.PostgreSql", "Migrations.Sqlite"];

    public static TheoryData<string, string[]> References => new()
    {
        { "Engine", [] },
        { "Persistence", [] },
        { "Claims", ["Engine"] },
        { "Intake", ["Claims"] },
        { "Valuing", ["Claims"] },
        { "Pipeline", ["Intake", .. Migrations, "Persistence", "Valuing"] },
        { "Reports", ["Pipeline"] },
        { "Dashboard", ["Reports"] },
        { "Cli", ["Dashboard", "Reports"] },
    };

    [Theory]
    [MemberData(nameof(References))]
    public void References_point_one_way(string project, string[] allowed) => Assert.Equal(
        allowed.Select(name => $"ReserveRisk.{name}"),
        XDocument.Load(Checkout.File($"src/{project}/ReserveRisk.{project}.csproj")).Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)).Order());

    [Fact]
    public void The_engine_touches_no_file_network_database_or_clock()
    {
        Assert.DoesNotContain(MembersUsedBy("ReserveRisk.Engine"), OutsideWorld().IsMatch);

        // The same search must find them where they are known to be.
        Assert.Contains(MembersUsedBy("ReserveRisk.Persistence"), OutsideWorld().IsMatch);
    }

    [Theory]
    [InlineData("ReserveRisk.Persistence")]
    [InlineData("ReserveRisk.Pipeline")]
    [InlineData("ReserveRisk.Dashboard")]
    [InlineData("reserverisk")]
    public void Only_the_engine_has_a_public_api(string assembly) => Assert.Empty(Assembly.Load(assembly).GetExportedTypes());

    private static List<string> MembersUsedBy(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        var metadata = file.GetMetadataReader();
        return [..
            from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
            select $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}"];
    }

    [GeneratedRegex(
        @"^(System\.(IO|Net|Data|Console|Random|TimeProvider|Diagnostics\.(Process|Stopwatch))\.|Hangfire|Microsoft\.Entity)"
        + @"|get_(Now|UtcNow|Today|TickCount\d*)$|EnvironmentVariable")]
    private static partial Regex OutsideWorld();
}
