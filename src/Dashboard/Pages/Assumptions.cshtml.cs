using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Valuing;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>The versions of the assumptions, and one of them in full.</summary>
internal sealed class AssumptionsPage : DashboardPage
{
    /// <summary>By default the newest; 0 is the defaults.</summary>
    [FromQuery]
    public int? Version { get; set; }

    /// <summary>The run on which the register's effects are measured; by default the version's latest.</summary>
    [FromQuery]
    public long? Run { get; set; }

    public Register Register { get; private set; } = null!;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<ConfigurationVersion> Versions { get; private set; } = [];

    public Settings Settings { get; private set; } = new();

    public IReadOnlyList<ClauseChange> Differences { get; private set; } = [];

    public string Json => JsonNode.Parse(ConfigurationJson.ToBytes(Settings))!.ToJsonString(ResultJson.Indented);

    protected override void Load()
    {
        var history = ConfigurationHistory.Find(Store, Version)
            ?? throw new NotFoundException($"There is no version {Version} of the assumptions.");
        Versions = history.Versions;
        Version = history.Version;
        Settings = history.Settings;
        Differences = history.Differences;
        Register = Register.OfVersion(Store, history.Version, Run);
    }
}
