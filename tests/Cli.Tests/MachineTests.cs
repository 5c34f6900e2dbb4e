namespace ReserveRisk.Cli.Tests;

/// <summary>The real process, on machines that are set up otherwise than this one.</summary>
public sealed class MachineTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_configuration_is_shown_in_utf8_whatever_the_consoles_encoding()
    {
        tool.Folder.Write("first.json", """{ "lines": { "Dégâts 水": { "basis": { "currency": "EUR" } } } }""");
        tool.Run("configure", "first.json", "--reason", "Begin").Expect(0);
        tool.Environment["LC_ALL"] = "en_US.ISO-8859-1";

        var shown = tool.Run("configure", "--show").Expect(0).Json;

        Assert.Equal("Dégâts 水", Assert.Single(shown.At("lines").EnumerateObject()).Name);
    }

    [Fact]
    public void Running_out_of_memory_names_the_cause_and_the_remedy()
    {
        tool.Run("import", Tool.PaperExample, "--line", "motor", "--date", Stores.Book.Date).Expect(0);
        tool.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";

        var calc = tool.Run("calc", Tool.PaperExample, "--simulations", "10000000").Expect(1);
        var run = tool.Run("run", "--date", Stores.Book.Date, "--simulations", "10000000").Expect(1);

        Assert.All([calc, run], finished => Assert.Matches("out of memory: it may use 128 MB.*fewer paths", finished.Error));
    }

    [Theory]
    [InlineData("Europe/Paris")]
    [InlineData("Romance Standard Time")]
    public void Both_kinds_of_time_zone_are_known_on_a_machine_that_has_neither(string zone)
    {
        tool.Environment["TZDIR"] = tool.Folder.Path;
        tool.Folder.Write("zone.json", $$"""{ "schedule": { "firstDate": "2025-12-31", "timeZone": "{{zone}}" } }""");

        Assert.True(tool.Run("configure", "zone.json", "--reason", "Paris", "--json").Expect(0).Json.At("stored").GetBoolean());
    }
}
