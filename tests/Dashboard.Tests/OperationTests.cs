using System.Collections.Concurrent;
using System.Text;
using Dapper;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Tests.Dashboard;

public sealed class OperationTests(SampleSite sample)
{
    [Fact]
    public async Task The_health_check_covers_the_worker_and_the_database()
    {
        await using var site = await Site.Start();
        using var stranger = site.Stranger();
        await Site.Until(() => site.App.Services.GetRequiredService<PipelineHealth>().Check().Worker);
        Assert.Equal("""{"status":"healthy","database":true,"worker":true}""", await stranger.Html("/health"));

        using var db = site.Store.Database.Connect();
        db.Execute("ALTER TABLE log_entries RENAME TO elsewhere");
        var answer = await stranger.Get("/health");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode);
        Assert.Contains("\"database\":false", await answer.Content.ReadAsStringAsync(Site.Cancellation));
    }

    [Fact]
    public void Logs_carry_the_runs_id_and_nothing_is_exported_unasked()
    {
        Assert.Contains("Run 2: ", sample.Site.Logged);
        Assert.Null(sample.Site.App.Services.GetService<TracerProvider>());
    }

    [Theory]
    [InlineData("LOGS")]
    [InlineData("TRACES")]
    [InlineData("METRICS")]
    public async Task Each_signal_reaches_a_collector_without_the_token_unless_it_is_turned_off(string turnedOff)
    {
        ConcurrentQueue<(string? Path, string Body)> received = [];
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var collector = builder.Build();
        collector.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            received.Enqueue((context.Request.Path.Value, await body.ReadToEndAsync()));
        });
        await collector.StartAsync(Site.Cancellation);

        await using (var site = await Site.Start(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ($"OTEL_{turnedOff}_EXPORTER", "none")))
        {
            using var visitor = site.Stranger();
            await visitor.Open($"/runs?token={Site.Token}");
            SampleSite.Load(site, "a-traced-line");
            await site.Run("2026-09-30");
            site.App.Services.GetService<TracerProvider>()?.ForceFlush();
            site.App.Services.GetService<MeterProvider>()?.ForceFlush();
            site.App.Services.GetRequiredService<LoggerProvider>().ForceFlush();
        }

        var expected = new[]
        {
            ("traces", "a-traced-line"), ("traces", "?token=Redacted"), ("metrics", "reserverisk.job.duration"),
            ("logs", "a-traced-line"),
        };
        foreach (var (signal, words) in expected)
        {
            var sent = string.Concat(received.Where(each => each.Path == $"/v1/{signal}").Select(each => each.Body));
            var isOff = signal.Equals(turnedOff, StringComparison.OrdinalIgnoreCase);
            Assert.True(isOff ? sent.Length == 0 : sent.Contains(words, StringComparison.Ordinal), signal);
        }

        Assert.All(received, each => Assert.DoesNotContain(Site.Token, each.Body, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_health_check_says_when_writers_wait_for_the_lock()
    {
        await using var site = await Site.Start();
        using var stranger = site.Stranger();
        using var db = site.Store.Database.Connect();
        db.Execute("BEGIN IMMEDIATE");

        var answer = await stranger.Get("/health");

        db.Execute("ROLLBACK");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode);
        Assert.Contains("write lock", await answer.Content.ReadAsStringAsync(Site.Cancellation));
    }

    [Fact]
    public async Task A_stored_time_zone_that_is_not_known_here_leaves_the_first_page_with_a_warning()
    {
        await using var site = await Site.Start();
        var settings = new Settings { Schedule = new() { FirstDate = new(2025, 12, 31), TimeZone = "Known/Elsewhere" } };
        site.Store.Write(write => write.Append(
            new(LogKind.Configuration, Actor.Worker, "As another machine stored it"),
            new ConfigurationVersion
            {
                Version = 1,
                EffectiveFrom = null,
                Reason = "Test",
                ConfigurationHash = write.Keep(ConfigurationJson.ToBytes(settings)),
                At = write.Now,
                Actor = Actor.Worker,
            }));

        using var visitor = site.TokenHolder();
        Assert.Contains("Known/Elsewhere, is not known here", await visitor.Text("/"));
    }
}
