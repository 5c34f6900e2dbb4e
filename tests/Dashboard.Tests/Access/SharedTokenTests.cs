using Microsoft.Extensions.Configuration;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Hosting;

namespace ReserveRisk.Tests.Dashboard.Access;

public sealed class SharedTokenTests(SampleSite sample)
{
    [Fact]
    public async Task The_link_sets_a_cookie_and_leaves_the_token_out_of_the_address_and_the_log()
    {
        using var visitor = sample.Site.Stranger();
        var followed = await visitor.Open($"/runs?token={Site.Token}&date=2026-09-30");

        Assert.Equal("/runs?date=2026-09-30", followed.Headers.Location?.OriginalString);
        var cookie = Assert.Single(followed.Headers.GetValues("Set-Cookie"));
        Assert.Contains("httponly", cookie);
        Assert.Contains("samesite=lax", cookie);
        Assert.DoesNotContain("; secure", cookie);
        Assert.DoesNotContain(Site.Token, cookie + sample.Site.Logged);
        Assert.Equal(HttpStatusCode.OK, (await visitor.Get("/api/history")).StatusCode);

        await visitor.Post("/signin?handler=out");
        Assert.Equal(HttpStatusCode.Unauthorized, (await visitor.Get("/api/history")).StatusCode);
    }

    [Theory]
    [InlineData("wrong")]
    [InlineData(Site.Token + "0")]
    [InlineData("")]
    public async Task A_wrong_token_opens_nothing(string token)
    {
        using var holder = sample.Site.TokenHolder(token);
        using var visitor = sample.Site.Stranger();

        Assert.Equal(HttpStatusCode.Unauthorized, (await holder.Get("/")).StatusCode);
        Assert.Equal("/signin", (await visitor.Open($"/?token={token}")).Headers.Location?.OriginalString);
        Assert.Equal(HttpStatusCode.Unauthorized, (await visitor.Post("/signin", ("token", token))).StatusCode);
    }

    [Theory]
    [InlineData("/runs/1?line=a%2Fb", "/runs/1?line=a%2Fb")]
    [InlineData("//example.invalid", "/")]
    [InlineData("/\\example.invalid", "/")]
    [InlineData("https://example.invalid/", "/")]
    public async Task Signing_in_returns_only_to_this_site(string back, string expected)
    {
        using var visitor = sample.Site.Stranger();
        var answer = await visitor.Post($"/signin?back={Uri.EscapeDataString(back)}", ("token", Site.Token));
        Assert.Equal(expected, answer.Headers.Location?.OriginalString);
    }

    [Fact]
    public async Task Behind_a_tls_proxy_the_cookie_is_secure()
    {
        using var visitor = sample.Site.Stranger();
        visitor.Client.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        Assert.Contains("; secure", Assert.Single((await visitor.Open($"/?token={Site.Token}")).Headers.GetValues("Set-Cookie")));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/runs/99")]
    [InlineData("/jobs")]
    public async Task Pages_allow_no_script_but_our_own_files(string page)
    {
        using var holder = sample.Site.TokenHolder();
        var policy = Assert.Single((await holder.Open(page)).Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.Contains("frame-ancestors 'none'", policy);
    }

    [Fact]
    public void Unless_it_is_fixed_each_start_makes_a_new_long_token()
    {
        var blank = new ConfigurationBuilder().AddInMemoryCollection([new(AccessSettings.TokenVariable, " ")]).Build();
        var (first, second) = (AccessSettings.From(blank), AccessSettings.From(blank));
        Assert.Matches("^[0-9a-f]{48}$", first.Token);
        Assert.False(second.Accepts(first.Token));
    }

    [Theory]
    [InlineData("5080")]
    [InlineData("")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:5080/risk")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("http://locahlost:5080")]
    public void An_address_that_would_not_mean_what_it_says_is_refused(string url) =>
        Assert.Throws<BadInputException>(() => Addresses.Parse(url));

    [Fact]
    public void The_default_address_is_loopback() => Assert.True(Addresses.Parse(null).AreLoopback);
}
