using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Tests.Dashboard;

[assembly: AssemblyFixture(typeof(SampleSite))]

namespace ReserveRisk.Tests.Dashboard;

/// <summary>A site for the tests that only read: the synthetic sample under awkward names, valued at three dates.</summary>
public sealed class SampleSite : IAsyncLifetime
{
    public const string Script = "<script>alert(1)</script> <a href=\"x\">&amp;";

    public static IReadOnlyList<string> Names { get; } = ["86/wkcomp", "../x", "=1+1", Script];

    internal Site Site { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Site = await Site.Start();
        Load(Site, Names);
        foreach (var date in new[] { "2025-09-30", "2026-06-30", "2026-09-30" })
        {
            await Site.Run(date);
        }
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();

    internal static void Load(Site site, params IReadOnlyList<string> names)
    {
        var file =
            ClaimsFile.Read(Checkout.File("samples/synthetic-portfolio.csv"), new() { By = ["line"] }, CancellationToken.None);
        new ClaimsImport("<b>claims</b>.csv", [.. file.Lines.Zip(names, (line, name) => line with { Name = name })])
            .Save(site.Store, Actor.Unverified("Importer"));
        Configure(site);
    }

    internal static void Configure(Site site, Func<Settings, Settings>? change = null)
    {
        var demo = ConfigurationJson.ReadFile(Checkout.File("samples/synthetic-portfolio.json"));
        var settings = new Settings
        {
            Run = new() { Simulations = 2000, Years = 2 },
            Company = demo.Company with { Lines = new Settings().Company.Lines },
            OtherLines =
                new() { Basis = demo.Lines.Values.First().Basis, Assumptions = new() { Challengers = [Method.GlmImproved] } },
        };
        Configurations.Save(site.Store, change?.Invoke(settings) ?? settings, "For the tests.", Actor.Unverified("Author"));
    }
}
