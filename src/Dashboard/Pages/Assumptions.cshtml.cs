using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Valuing;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>The versions of the assumptions, one of them in full, and the user's draft of the next.</summary>
internal sealed class AssumptionsPage : DraftPage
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

    private bool MayChange => User.IsInRole(Roles.Run);

    public IActionResult OnPostDrop(Guid change) => Act(MayChange, () =>
    {
        Draft = Draft.Without(change);
        return Links.Draft;
    });

    public IActionResult OnPostKeep(Guid change, int basedOn) => Act(MayChange, () =>
    {
        Draft = Draft.Insisting(Store, change, basedOn);
        return Links.Draft;
    });

    public IActionResult OnPostPreview() => Act(MayChange, () =>
    {
        KeepReasons();
        WorkOutPreview();
        return null;
    });

    public IActionResult OnPostSave(int basedOn, DateOnly? effectiveFrom, string? reason) => Act(MayChange, () =>
    {
        KeepReasons();
        var saved = Draft.Save(Store, basedOn, effectiveFrom, reason, Signer());
        Draft = new();
        return OfferToRun(saved);
    });

    protected override void Load()
    {
        base.Load();
        var history = ConfigurationHistory.Find(Store, Version)
            ?? throw new NotFoundException($"There is no version {Version} of the assumptions.");
        Versions = history.Versions;
        Version = history.Version;
        Settings = history.Settings;
        Differences = history.Differences;
        Register = Register.OfVersion(Store, history.Version, Run);
    }

    // What is saved must be what was seen, and the draft may have been changed in another tab.
    private void KeepReasons()
    {
        if (Sent("changes") != string.Join(',', Draft.Changes.Select(change => change.Id)))
        {
            throw new BadInputException("The draft is no longer as that page showed it. Look at it again.");
        }

        Draft = Draft.WithReasons(change => Sent($"why.{change.Id}"));
    }
}
