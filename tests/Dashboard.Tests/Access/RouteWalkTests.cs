using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Jobs;

namespace ReserveRisk.Tests.Dashboard.Access;

/// <summary>The routes come from the host itself, so a new one is walked without anyone listing it.</summary>
public sealed class RouteWalkTests(SampleSite sample)
{
    private static readonly HttpMethod[] Methods =
        [HttpMethod.Get, HttpMethod.Head, HttpMethod.Post, HttpMethod.Put, HttpMethod.Delete];

    // Enough for any form to succeed, were its sender allowed.
    private static readonly (string, string)[] Fields =
    [
        ("by", "Someone"), ("reason", "Because."), ("comment", "A comment."), ("date", "2026-03-31"), ("basedOn", "1"),
        ("tail.kind", "Fitted"), ("tail.ultimateAge", "20"),
    ];

    [Fact]
    public async Task Without_credentials_only_health_sign_in_and_static_files_answer() =>
        Assert.Equal(["/assets/page.css", "/health", "/signin"], await OpenPaths(sample.Site));

    [Fact]
    public async Task The_same_holds_with_openid_connect()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        Assert.Equal(["/assets/page.css", "/health", "/signin"], await OpenPaths(site));
    }

    [Fact]
    public async Task A_viewer_can_read_everything_and_change_nothing()
    {
        await using var provider = await IdentityProvider.Start();
        await using var site = await Site.Start(provider.Variables);
        SampleSite.Load(site, "motor");
        await site.Run("2026-09-30");
        var head = site.Head;
        using var person = await provider.SignIn(site, "viewer", "view");
        using var program = site.TokenHolder();

        // A replay is asked for with a form, but changes nothing.
        var forms = Routes(site).Where(route => route.Path is not ("/signin" or "/health" or "/jobs/stats" or "/runs/1/replay"))
            .SelectMany(route => route.Handlers.Select(handler => $"{route.Path}?name=motor&handler={handler}")).ToList();
        Assert.Contains("/runs/1/sign-off?name=motor&handler=Approve", forms);
        foreach (var viewer in new[] { person, program })
        {
            foreach (var form in forms)
            {
                Assert.Equal((form, HttpStatusCode.Forbidden), (form, (await viewer.Post(form, Fields)).StatusCode));
            }

            foreach (var path in Routes(site).Select(route => route.Path).Except(["/jobs/stats"]))
            {
                var read = await viewer.Open($"{path}?name=motor&line=motor&format=json");
                Assert.Equal((path, HttpStatusCode.OK), (path, read.StatusCode));
            }
        }

        Assert.Equal(head, site.Head);
        Assert.False(site.Store.Read(db => db.HasUntriedJobs(long.MaxValue)));
    }

    [Fact]
    public async Task No_form_is_accepted_without_its_anti_forgery_token()
    {
        var head = sample.Site.Head;
        using var holder = sample.Site.TokenHolder();
        foreach (var (path, handlers) in Routes(sample.Site).Where(route => route.Path != "/jobs/stats"))
        {
            foreach (var handler in handlers)
            {
                using var form = new FormUrlEncodedContent(Fields.Select(field => KeyValuePair.Create(field.Item1, field.Item2)));
                var answer = await holder.Client.PostAsync($"{path}?name=../x&handler={handler}", form, Site.Cancellation);
                Assert.True(answer.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.MethodNotAllowed,
                    $"{path}: {answer.StatusCode}");
            }
        }

        Assert.Equal<ChainHead>(head, sample.Site.Head);
    }

    private static async Task<SortedSet<string>> OpenPaths(Site site)
    {
        using var stranger = site.Stranger();
        SortedSet<string> open = [];
        foreach (var path in Routes(site).Select(route => route.Path).Concat(["/jobs", "/no-such-page"]))
        {
            foreach (var method in Methods)
            {
                var answer = await stranger.Client.SendAsync(new(method, path), Site.Cancellation);
                open.UnionWith(answer.StatusCode == HttpStatusCode.Unauthorized ? [] : [path]);
            }

            open.UnionWith(
                (await stranger.Open(path)).StatusCode is HttpStatusCode.Redirect or HttpStatusCode.Unauthorized ? [] : [path]);
        }

        return open;
    }

    private static IEnumerable<(string Path, string[] Handlers)> Routes(Site site) =>
        from endpoint in ((IEndpointRouteBuilder)site.App).DataSources.SelectMany(source => source.Endpoints)
            .Cast<RouteEndpoint>()
        let segments = endpoint.RoutePattern.PathSegments.Select(segment => string.Concat(segment.Parts.Select(Example)))
        let posts =
            endpoint.Metadata.GetMetadata<CompiledPageActionDescriptor>()?.HandlerMethods.Where(each => each.HttpMethod == "Post")
        select ("/" + string.Join('/', segments), (posts?.Select(each => each.Name ?? "") ?? []).Union([""]).ToArray());

    private static string Example(RoutePatternPart part) => part switch
    {
        RoutePatternLiteralPart literal => literal.Content,
        RoutePatternSeparatorPart separator => separator.Content,
        RoutePatternParameterPart { Name: "id" } => "1",
        RoutePatternParameterPart { Name: "name" } => "page.css",
        RoutePatternParameterPart { Name: "page" } => "recurring",
        RoutePatternParameterPart { Name: "documentName" } => "v1",
        _ => throw new InvalidOperationException("Give the walk an example of this route's parameter."),
    };
}
