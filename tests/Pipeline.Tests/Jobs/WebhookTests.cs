using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Jobs;

/// <summary>Against a receiver that the test starts on loopback.</summary>
public sealed class WebhookTests(PostgreSqlServer server) : IAsyncLifetime
{
    private const string Secret = "t0ps3cret";

    private readonly ConcurrentQueue<JsonElement> received = [];
    private WebApplication receiver = null!;
    private int refusals;

    private WorkerOptions Hooked => Options with { Webhook = new(new($"{receiver.Urls.Single()}/{Secret}")) };

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        receiver = builder.Build();
        receiver.Run(async context =>
        {
            if (Interlocked.Decrement(ref refusals) >= 0)
            {
                context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
                return;
            }

            received.Enqueue(await context.Request.ReadFromJsonAsync<JsonElement>());
        });
        await receiver.StartAsync();
    }

    public ValueTask DisposeAsync() => receiver.DisposeAsync();

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Runs_that_complete_or_fail_are_announced(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());

        var run = test.Finish(test.Start(), Hooked);
        test.Tamper("DELETE FROM documents WHERE hash IN (SELECT data_hash FROM data_versions)");
        test.Finish(test.Start(), Hooked);

        Assert.Equal(["run.completed 2009-12-31", "run.failed 2009-12-31"], Events);
        Assert.Equal(run.Total!.Scr, received.First().GetProperty("scr").GetDouble());
    }

    [Fact]
    public void The_announcement_waits_for_the_review_and_lists_the_runs_findings()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());

        var run = test.Finish(test.Start(), Hooked with { FollowUps = WorkerOptions.AllFollowUps });

        var findings = Assert.Single(received).GetProperty("findings").EnumerateArray();
        Assert.Equal(["few-paths", "no-tail:motor"], run.Open());
        Assert.Equal(run.Findings.Select(each => each.Code), findings.Select(each => each.GetProperty("code").GetString()));
    }

    [Fact]
    public void A_receiver_that_is_down_holds_no_run_up_and_hears_later_with_its_secret_kept()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "schedule": { "firstDate": "2010-03-31" } }""");
        test.Clock.SetUtcNow(new(2010, 6, 1, 0, 0, 0, TimeSpan.Zero));
        refusals = int.MaxValue;
        Assert.Equal(RunStatus.Completed, test.Finish(test.Start(), Hooked).Status);

        refusals = 1;
        using var worker = new HostedWorker(test, Hooked);

        Eventually(() => received.Count == 2 && test.Count("pending_jobs") == 0);
        Assert.Equal(["quarter.overdue 2010-03-31", "run.completed 2009-12-31"], Events.Order());
        Assert.Contains(worker.Messages, message => message.Contains("503"));
        Assert.DoesNotContain(worker.Messages, message => message.Contains(Secret));
    }

    [Fact]
    public void Teams_gets_an_adaptive_card_in_which_a_lines_name_is_plain_text()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("[motor](x)", TestClaims.Example());

        test.Finish(test.Start(), Options with { Webhook = Webhook.From(receiver.Urls.Single(), "teams") });

        var message = Assert.Single(received);
        var attachment = Assert.Single(message.GetProperty("attachments").EnumerateArray());
        var card = attachment.GetProperty("content");
        Assert.Equal(
            "message application/vnd.microsoft.card.adaptive AdaptiveCard",
            $"{message.GetProperty("type")} {attachment.GetProperty("contentType")} {card.GetProperty("type")}");
        var runs = card.GetProperty("body").EnumerateArray().Select(block => block.GetProperty("inlines")[0]).ToList();
        Assert.All(runs, run => Assert.Equal("TextRun", run.GetProperty("type").GetString()));
        Assert.Equal(message.GetProperty("text").GetString(), runs[0].GetProperty("text").GetString());
        Assert.StartsWith("[motor](x): ", runs[^1].GetProperty("text").GetString());
    }

    [Theory]
    [InlineData("https://prod-1.westeurope.logic.azure.com:443/workflows/1", null, true)]
    [InlineData("https://default1.environment.api.powerplatform.com/powerautomate/1", "", true)]
    [InlineData("https://prod-1.westeurope.logic.azure.com/workflows/1", "json", false)]
    [InlineData("https://hooks.example.invalid/logic.azure.com", null, false)]
    public void A_workflow_of_Teams_is_known_by_its_address(string address, string? format, bool isForTeams) =>
        Assert.Equal(isForTeams, Webhook.From(address, format)!.IsForTeams);

    private IEnumerable<string> Events =>
        received.Select(message => $"{message.GetProperty("event")} {message.GetProperty("valuationDate")}");
}
