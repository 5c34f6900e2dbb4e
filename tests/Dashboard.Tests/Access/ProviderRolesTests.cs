namespace ReserveRisk.Tests.Dashboard.Access;

/// <summary>The claims have the shapes that each provider documents.</summary>
public sealed class ProviderRolesTests
{
    private const string Thin = """{ "sub": "ann" }""";

    [Theory]
    [InlineData("groups", Thin, """{ "sub": "ann", "groups": ["Everyone", "reserverisk.view"] }""")]
    [InlineData("realm_access.roles", """{ "sub": "ann", "realm_access": { "roles": ["reserverisk.view"] } }""", null)]
    [InlineData("resource_access.risk.app.roles", Thin,
        """{ "sub": "ann", "resource_access": { "risk": {}, "risk.app": { "roles": ["reserverisk.view"] } } }""")]
    [InlineData("https://risk.example/roles", """{ "sub": "ann", "https://risk.example/roles": "reserverisk.view" }""", null)]
    public async Task Roles_are_found_nested_and_at_the_user_info_endpoint(string claim, string token, string? userInfo)
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start([.. provider.Variables, ("RESERVERISK_OIDC_ROLE_CLAIM", claim)]);
        using var visitor = site.Stranger();
        provider.Expect(token);
        provider.UserInfo = userInfo;

        await IdentityProvider.RoundTrip(visitor, "/");

        Assert.Equal(HttpStatusCode.OK, (await visitor.Get("/api/history")).StatusCode);
    }

    [Theory]
    [InlineData("""{ "sub": "ann", "_claim_names": { "groups": "src1" } }""", null, "more than 200", "401")]
    [InlineData("""{ "sub": "ann", "groups": ["claims"] }""", null, "holds none of reserverisk.view", "It holds claims")]
    [InlineData(Thin, """{ "sub": "bob", "groups": ["reserverisk.view"] }""", "no claim named groups", "about someone else")]
    [InlineData(Thin, "<html>", "no claim named groups", "no JSON")]
    public async Task Someone_who_is_refused_is_told_why_and_can_sign_in_again(
        string token, string? userInfo, string told, string logged)
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start([.. provider.Variables, ("RESERVERISK_OIDC_ROLE_CLAIM", "groups")]);
        using var visitor = site.Stranger();
        provider.Expect(token);
        provider.UserInfo = userInfo;

        await IdentityProvider.RoundTrip(visitor, "/");

        var refusal = await visitor.Open("/");
        Assert.Equal(HttpStatusCode.Forbidden, refusal.StatusCode);
        Assert.Matches($"{told}.*Sign in again", await Visitor.Words(refusal));
        Assert.Matches($"ann signed in, and has no role: .*{told}.*{logged}", site.Logged);
        Assert.DoesNotContain(IdentityProvider.AccessToken, site.Logged);

        provider.Expect("ann", "Ann", "groups", "reserverisk.view");
        await IdentityProvider.RoundTrip(visitor, "/signin?handler=again");
        Assert.Equal(HttpStatusCode.OK, (await visitor.Open("/")).StatusCode);
    }
}
