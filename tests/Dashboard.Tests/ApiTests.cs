using System.Security.Cryptography;
using System.Text.Json.Nodes;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Valuing;

namespace ReserveRisk.Tests.Dashboard;

public sealed class ApiTests(SampleSite sample) : IDisposable
{
    private readonly Visitor client = sample.Site.TokenHolder();

    public static TheoryData<string> Names => [.. SampleSite.Names];

    [Fact]
    public async Task History_and_runs_are_spelt_as_the_commands_print_them()
    {
        var (history, run) = (HistoryRow.List(sample.Site.Store), StoredReport.Read(sample.Site.Store, 3));
        Assert.Equal(3, history.Count);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(ResultJson.ToBytes(history)), await client.Json("/api/history")));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(ResultJson.ToBytes(run)), await client.Json("/api/runs/3")));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_lines_vectors_give_its_scr_and_its_snapshot_its_hash(string name)
    {
        var query = Uri.EscapeDataString(name);
        var line = await client.Json($"/api/runs/3/line?name={query}");
        var cdr = (await client.Json($"/api/runs/3/vectors?line={query}"))["cdr"]!.AsArray().Select(value => (double)value!)
            .Order().ToList();
        var snapshot = await client.Client.GetByteArrayAsync($"/api/runs/3/snapshot?line={query}", Site.Cancellation);
        var origin = (await client.Json("/api/runs/3"))["snapshots"]!.AsArray().Single(each => (string)each!["line"]! == name)!;

        // Of 2,000 paths, the 0.5% quantile lies between the tenth worst and the eleventh.
        Assert.Equal(2000, cdr.Count);
        Assert.InRange(-(double)line["simulation"]!["scr"]!, cdr[9], cdr[10]);
        Assert.Equal((string)origin["dataHash"]!, Convert.ToHexStringLower(SHA256.HashData(snapshot)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_download_has_a_plain_file_name(string name)
    {
        foreach (var format in new[] { "xlsx", "csv", "parquet", "html", "json" })
        {
            var content = (await client.Get($"/api/runs/3/export?format={format}&line={Uri.EscapeDataString(name)}"))
                .EnsureSuccessStatusCode().Content;
            Assert.Equal("attachment", content.Headers.ContentDisposition!.DispositionType);
            Assert.Matches($@"^[A-Za-z0-9-]+\.{format}$", content.Headers.ContentDisposition.FileName);
            Assert.NotEmpty(await content.ReadAsByteArrayAsync(Site.Cancellation));
        }
    }

    [Theory]
    [InlineData("/api/runs/99", 404, "There is no run 99")]
    [InlineData("/api/runs/seven", 404, "nothing at this address")]
    [InlineData("/api/runs/3/line?name=a%00b", 404, "no result for a line")]
    [InlineData("/api/runs/3/line", 400, "malformed")]
    [InlineData("/api/history?line=absent", 404, "no line named")]
    [InlineData("/api/runs/3/vectors?year=9", 404, "no such vectors")]
    [InlineData("/api/runs/3/export?format=pdf", 400, "xlsx")]
    public async Task A_request_with_no_answer_says_why(string address, int status, string why)
    {
        var answer = await client.Get(address);
        Assert.Equal(
            (status, "application/problem+json"), ((int)answer.StatusCode, answer.Content.Headers.ContentType?.MediaType));
        Assert.Contains(why, await answer.Content.ReadAsStringAsync(Site.Cancellation));
    }

    // Other programs rely on these, so the list may grow and never shrink.
    [Theory]
    [InlineData("/api/history", "line")]
    [InlineData("/api/runs")]
    [InlineData("/api/backtest")]
    [InlineData("/api/runs/{id}", "id")]
    [InlineData("/api/runs/{id}/progress", "id")]
    [InlineData("/api/runs/{id}/line", "id", "name")]
    [InlineData("/api/runs/{id}/snapshot", "id", "line")]
    [InlineData("/api/runs/{id}/vectors", "id", "line", "method", "year")]
    [InlineData("/api/runs/{id}/export", "id", "format", "line", "method", "year", "total", "joint")]
    public async Task The_description_keeps_every_released_route(string path, params string[] parameters)
    {
        var operation = (await client.Json("/openapi/v1.json"))["paths"]![path]!["get"]!;
        Assert.Empty(parameters.Except(operation["parameters"]?.AsArray().Select(each => (string)each!["name"]!) ?? []));
        Assert.NotNull(operation["responses"]!["200"]!["content"]);
    }

    public void Dispose() => client.Dispose();
}
