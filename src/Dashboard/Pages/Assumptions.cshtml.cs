using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>The versions of the assumptions, and one of them in full.</summary>
internal sealed class AssumptionsPage : DashboardPage
{
    /// <summary>By default the newest; 0 is the defaults.</summary>
    [FromQuery]
    public int? Version { get; set; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<ConfigurationVersion> Versions { get; private set; } = [];

    public Settings Settings { get; private set; } = new();

    public IReadOnlyList<JsonDifference> Differences { get; private set; } = [];

    public string Json => JsonNode.Parse(ConfigurationJson.ToBytes(Settings))!.ToJsonString(ResultJson.Indented);

    protected override void Load() => Store.Read(db =>
    {
        Versions = db.ConfigurationVersions();
        var version = Version ??= Versions.Count;
        if (version < 0 || version > Versions.Count)
        {
            throw new NotFoundException($"There is no version {version} of the assumptions.");
        }

        Settings Read(int number) => number < 1 ? new() : Configurations.Read(db, Versions[number - 1].ConfigurationHash);
        var before = Read(version - 1);
        Settings = Read(version);
        return Differences = JsonDifference.Between(ConfigurationJson.ToBytes(before), ConfigurationJson.ToBytes(Settings));
    });
}
