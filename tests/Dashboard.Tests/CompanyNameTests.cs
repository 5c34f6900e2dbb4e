using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Tests.Dashboard;

public sealed class CompanyNameTests
{
    [Fact]
    public async Task The_name_heads_the_pages_as_text_and_leaves_a_run_up_to_date()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        using var stranger = site.Stranger();
        SampleSite.Load(site, "property");
        var first = await site.Run("2026-09-30");
        var settings = Configurations.NewestIn(site.Store).Settings;

        var named = settings with { Company = settings.Company with { Name = "<b>Acme</b> & Co" } };
        Assert.True(Configurations.Save(site.Store, named, "The name", Actor.Unverified("Clerk")).Stored);

        Assert.Contains("&lt;b&gt;Acme&lt;/b&gt; &amp; Co", await visitor.Html("/runs"));
        Assert.DoesNotContain("Acme", await stranger.Html("/signin"));
        Assert.Empty(RunChanges.Since(site.Store, first));
        var second = await site.Run("2026-09-30");
        var comparison = await visitor.Html($"/compare?a={first}&b={second}");
        Assert.DoesNotContain("Acme", comparison[comparison.IndexOf("<main", StringComparison.Ordinal)..]);
    }

    [Theory]
    [InlineData(" ")]
    [InlineData("Two\nlines")]
    public void A_name_that_cannot_head_a_page_is_refused(string name) =>
        Assert.Contains("must be one line", Assert.Single(new Settings { Company = new() { Name = name } }.Faults()));
}
