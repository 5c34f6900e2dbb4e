using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Tests.Dashboard;

public sealed class RegisterPageTests
{
    [Fact]
    public async Task Effects_come_from_the_button_or_from_an_approval_and_the_signer_has_the_last_word()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "property");
        var first = await site.Run("2026-03-31");
        var settings = Configurations.NewestIn(site.Store).Settings;
        var line = settings.For("property") with { Assumptions = new() { Rules = new() { DropHighest = 1 } } };
        Configurations.Save(site.Store, settings.WithLine("property", line), "<i>Outliers</i>", Actor.Unverified("Ana"));
        Assert.Contains("No finished run has used this version", await visitor.Text("/assumptions"));
        var (second, third) = (await site.Run("2026-06-30"), await site.Run("2026-09-30"));
        var head = site.Head;

        var before = await visitor.Text("/assumptions");
        Assert.Matches(@"leaves out its highest link ratio\. <i>Outliers</i> Ana .* not yet approved", before);
        Assert.Contains("Work out the effects", before);
        Assert.Equal(head, site.Head);
        Assert.Matches(
            $"The SCR (rose|fell) by .*since run {first}.*Each factor keeps its highest",
            await visitor.Text($"/runs/{second}/bridge"));

        await visitor.Post($"/runs/{third}/validation?handler=effects");
        await visitor.Post(
            $"/runs/{second}/sign-off?handler=approve", ("by", "Sam"), ("reason", "Fine"), ("commentary", "At first"));
        var refused = await visitor.Post($"/runs/{second}/sign-off?handler=commentary", ("by", "Ana"), ("commentary", "Mine"));
        await visitor.Post($"/runs/{second}/sign-off?handler=commentary", ("by", "Sam"), ("commentary", "On reflection"));
        await site.Settled();

        Assert.All([second, third], run => Assert.False(Register.OfRun(site.Store, run).LacksEffects));
        Assert.Matches(@"Effect on the SCR.*Sam \(unverified\)", await visitor.Text("/assumptions"));
        Assert.Contains("Only the person who approved", await Visitor.Words(refused));
        Assert.Contains("signer's commentary On reflection", await visitor.Text($"/api/runs/{second}/export?format=html"));
    }
}
