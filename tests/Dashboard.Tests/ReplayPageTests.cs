using Microsoft.Extensions.DependencyInjection;
using ReserveRisk.Dashboard.Pages.Runs;
using ReserveRisk.Tests.Dashboard.Access;

namespace ReserveRisk.Tests.Dashboard;

public sealed class ReplayPageTests
{
    [Fact]
    public async Task A_viewer_replays_a_run_from_its_sign_off_page_and_nothing_is_stored()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        SampleSite.Load(site, "motor", SampleSite.Script);
        await site.Run("2026-09-30");
        var head = site.Head;
        using var viewer = await provider.SignIn(site, "viewer", "view");

        Assert.Contains("action=\"/runs/1/replay?handler=start\"", await viewer.Html("/runs/1/sign-off"));
        Assert.Equal(HttpStatusCode.Redirect, (await viewer.Post("/runs/1/replay?handler=start")).StatusCode);
        await Ended(site);

        var page = await viewer.Text("/runs/1/replay");
        Assert.Contains("Run 1 replays to identical bits.", page);
        Assert.All(["motor", SampleSite.Script, "Total"], name => Assert.Contains($"{name} identical", page));
        Assert.Equal(head, site.Head);
        Assert.Equal(HttpStatusCode.NotFound, (await viewer.Post("/runs/9/replay?handler=start")).StatusCode);
    }

    [Fact]
    public async Task One_run_is_replayed_at_a_time_until_it_ends_or_is_cancelled()
    {
        await using var site = await Site.Start();
        SampleSite.Load(site, "motor");
        await site.Run("2026-06-30");
        await site.Run("2026-09-30");
        using var holder = site.TokenHolder();
        var replays = site.App.Services.GetRequiredService<Replays>();

        // The replay cannot report its first line while this thread holds the state, so it is sure to be under way.
        lock (replays.Gate)
        {
            replays.Start(1);
            var first = replays.Of(1);
            replays.Start(1);
            Assert.Same(first, replays.Of(1));
            Assert.Contains("Run 1 is being replayed", Assert.Throws<Claims.BadInputException>(() => replays.Start(2)).Message);
            replays.Cancel(1);
        }

        await Ended(site);
        Assert.Contains("The replay was cancelled.", await holder.Text("/runs/1/replay"));
        await holder.Post("/runs/2/replay?handler=start");
        await Ended(site);
        Assert.Contains("Run 2 replays to identical bits.", await holder.Text("/runs/2/replay"));
    }

    private static Task Ended(Site site) => Site.Until(() => site.App.Services.GetRequiredService<Replays>().UnderWay is null);
}
