using Microsoft.Extensions.Configuration;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;

namespace ReserveRisk.Tests.Dashboard.Access;

public sealed class OpenIdTests
{
    [Fact]
    public async Task Each_role_does_its_own_work_under_the_providers_subject()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        SampleSite.Load(site, "motor");
        using var starter = await provider.SignIn(site, "subject-1", "run", "approve");
        using var runner = await provider.SignIn(site, "subject-2", "run");
        using var approver = await provider.SignIn(site, "subject-3", "approve");
        const string Approve = "/runs/1/sign-off?handler=approve";

        Assert.Equal(HttpStatusCode.Forbidden, (await approver.Post("/runs/new", ("date", "2026-09-30"))).StatusCode);
        Assert.Equal(HttpStatusCode.Redirect, (await starter.Post("/runs/new", ("date", "2026-09-30"))).StatusCode);
        await site.Settled();
        foreach (var form in new[] { "/data", "/data?handler=import", "/runs/1?handler=cancel",
            "/runs/1/line/assumptions?name=motor&handler=save" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await approver.Post(form)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Forbidden, (await runner.Post(Approve, ("reason", "Reviewed."))).StatusCode);
        var own = await starter.Post(Approve, ("reason", "Reviewed."), ("by", "Another name"));
        Assert.Contains("started run 1, so someone else must approve it", await Visitor.Words(own));
        Assert.False(site.Store.Read(db => db.FindRunSummary(1)!.Official));

        await approver.Post(Approve, ("reason", "Reviewed."));
        var report = StoredReport.Read(site.Store, 1);
        Assert.Equal(new Actor("subject-1", "Name of subject-1", Verified: true), report.StartedBy);
        Assert.Equal(new Actor("subject-3", "Name of subject-3", Verified: true), Assert.Single(report.Approvals).By);
        Assert.DoesNotContain(IdentityProvider.ClientSecret, site.Logged);
    }

    [Fact]
    public async Task Only_a_role_in_a_token_that_the_provider_signed_lets_anyone_in()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(
            [.. provider.Variables, ("RESERVERISK_OIDC_ROLE_CLAIM", "groups"), ("RESERVERISK_OIDC_VIEW_ROLE", "risk")]);
        async Task<HttpStatusCode> History(string claim, string value)
        {
            using var visitor = site.Stranger();
            provider.Expect("subject", "Name", claim, value);
            await IdentityProvider.RoundTrip(visitor, "/runs");
            return (await visitor.Get("/api/history")).StatusCode;
        }

        Assert.Equal(HttpStatusCode.OK, await History("groups", "risk"));
        Assert.Equal(HttpStatusCode.Forbidden, await History("groups", "claims"));
        Assert.Equal(HttpStatusCode.Forbidden, await History("roles", "reserverisk.view"));
        provider.UsesUnpublishedKey = true;
        Assert.Equal(HttpStatusCode.Unauthorized, await History("groups", "risk"));

        using var linkHolder = site.Stranger();
        Assert.StartsWith(provider.Url, (await linkHolder.Open($"/?token={Site.Token}")).Headers.Location!.AbsoluteUri);
    }

    [Fact]
    public async Task Behind_a_tls_proxy_the_provider_is_given_the_public_address()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        using var visitor = site.Stranger();
        visitor.Client.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        visitor.Client.DefaultRequestHeaders.Add("X-Forwarded-Host", "risk.example.invalid");

        var query = Uri.UnescapeDataString((await visitor.Open("/")).Headers.Location!.Query);
        Assert.Contains("redirect_uri=https://risk.example.invalid/signin-oidc", query);
    }

    [Theory]
    [InlineData(null, "client", "AUTHORITY")]
    [InlineData("http://login.example.invalid", "client", "AUTHORITY")]
    [InlineData("https://login.example.invalid", null, "CLIENT_ID")]
    public void Half_a_configuration_is_refused(string? authority, string? client, string named)
    {
        var environment = new ConfigurationBuilder()
            .AddInMemoryCollection([new("RESERVERISK_OIDC_AUTHORITY", authority), new("RESERVERISK_OIDC_CLIENT_ID", client)])
            .Build();
        Assert.Contains(named, Assert.Throws<BadInputException>(() => AccessSettings.From(environment)).Message);
    }
}
