using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ReserveRisk.Cli.Tests.Release;

/// <summary>
/// What programs may rely on. Each line of a file under Contract/ was released, so it must still hold, and is never removed.
/// What the program now offers is written beside the test's binaries, for adding to those files before a release.
/// </summary>
public sealed partial class ContractTests : IDisposable
{
    private const string Token = "a-token-for-the-contract-test";
    private const string Paths = "2000";

    private static readonly string[] Pages =
    [
        "/", "/signin", "/runs", "/runs/new", "/runs/12", "/runs/12/bridge", "/runs/12/capital", "/runs/12/validation",
        "/runs/12/sign-off", "/runs/12/line?name=Motor%20(synthetic)", "/compare", "/backtest", "/assumptions", "/data", "/audit",
    ];

    private readonly Tool tool = new();
    private readonly List<string> broken = [];

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Commands_and_their_options_only_grow()
    {
        var commands = CommandsInHelp().Matches(tool.Run("--help").Expect(0).Output.Split("Commands:")[1].Split("Examples:")[0]);
        Pin("options", commands.Select(match => match.Groups[1].Value).SelectMany(command => OptionsInHelp()
            .Matches(tool.Run(command, "--help").Expect(0).Output).Select(option => $"{command} {option.Groups[1].Value}")));

        Assert.Empty(broken);
    }

    [Fact]
    public void The_configurations_keys_and_choices_only_grow()
    {
        Pin("configuration", Keys(tool.Run("configure", "--schema").Expect(0).Json, ""));

        Assert.Empty(broken);
    }

    [Fact]
    public void The_json_of_the_file_commands_only_grows()
    {
        string[] portfolio = [Checkout.File("samples/synthetic-portfolio.csv"), "--by", "line", "--simulations", Paths];
        PinJson("calc", Json([
            "calc", .. portfolio, "--tail-years", "3", "--years", "2", "--challengers", "all", "--drop-highest", "1",
            "--segment", "otherMotor", "--curve", Checkout.File("samples/spot-curves.csv")]));
        PinJson("backtest", Json(["backtest", .. portfolio]));

        Assert.Empty(broken);
    }

    [Fact]
    public async Task The_json_of_the_store_commands_and_the_routes_only_grow()
    {
        var history = Json("demo", "--no-serve");
        var run = Json("run", "--date", "2026-09-30", "--simulations", Paths);
        PinJson("compare", Json("compare", "11", "12"));
        PinJson("sensitivity", Json("sensitivity", "13"));
        PinJson("approve", Json("approve", "12", "--reason", "For the test"));
        PinJson("withdraw", Json("withdraw", "1", "--reason", "For the test"));
        PinJson("comment", Json("comment", "12", "Seen"));
        PinJson("import", Json("import", Tool.PaperExample, "--line", "paper", "--date", "2009-12-31"));

        // The demo's tested years leave no notice. This line pays past its last age, which does.
        Json("run", "--date", "2008-12-31", "--simulations", Paths);
        var withNotices = Json("run", "--date", "2009-12-31", "--simulations", Paths);
        PinJson("configure", Json("configure", Checkout.File("samples/synthetic-portfolio.json"), "--dry-run"));
        PinJson("log", Json("log"));
        PinJson("archive", Json("archive", "1", "--to", "archive"));
        PinJson("verify", Json("verify"));
        PinJson("replay", Json("replay", "13"));
        PinJson("migrate", Json("migrate"));
        PinJson("backup", Json("backup", "copy.db"));

        tool.Environment["RESERVERISK_TOKEN"] = Token;
        using var server = tool.Start("serve", "--urls", "http://127.0.0.1:0");
        try
        {
            server.BeginErrorReadLine();
            using var client =
                new HttpClient { BaseAddress = new Uri(server.StandardOutput.ReadLine()!["Dashboard: ".Length..]) };
            client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Token);
            async Task<JsonElement> Get(string route) =>
                JsonElement.Parse(await client.GetStringAsync(route, TestContext.Current.CancellationToken));

            PinJson("history", history, Json("history"), await Get("/api/history"), await Get("/api/runs"));
            Pin(
                "run",
                ShapeOfAll(run, withNotices),
                ShapeOfAll(Json("show", "13"), Json("show", "15")),
                ShapeOfAll(await Get("/api/runs/13"), await Get("/api/runs/15")));
            PinJson("api-backtest", await Get("/api/backtest"));
            PinJson("api-progress", await Get("/api/runs/13/progress"));
            PinJson("api-vectors", await Get("/api/runs/13/vectors"));
            Pin("routes", Routes(await Get("/openapi/v1.json")));
            foreach (var page in Pages)
            {
                Assert.NotEmpty(await client.GetStringAsync(page, TestContext.Current.CancellationToken));
            }
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        Assert.Empty(broken);
    }

    // A null says only that the member is there, and so does every other value, so a null may later gain a value.
    private static IEnumerable<string> Shape(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object =>
            json.EnumerateObject().SelectMany(member => Shape(member.Value, $"{path}.{member.Name}")).Append(path),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Shape(item, $"{path}[]")).Append(path),
        JsonValueKind.Null => [path],
        JsonValueKind.True or JsonValueKind.False => [path, $"{path}: boolean"],
        var kind => [path, $"{path}: {kind.ToString().ToLowerInvariant()}"],
    };

    private static IEnumerable<string> ShapeOfAll(params JsonElement[] documents) =>
        documents.SelectMany(json => Shape(json, "$"));

    private static IEnumerable<string> Keys(JsonElement schema, string path) =>
        schema.ValueKind != JsonValueKind.Object ? [] : schema.EnumerateObject().SelectMany(member => member.Name switch
        {
            "properties" => member.Value.EnumerateObject()
                .SelectMany(key => Keys(key.Value, $"{path}.{key.Name}").Append($"{path}.{key.Name}")),
            "items" or "additionalProperties" => Keys(member.Value, $"{path}[]"),
            "enum" => member.Value.EnumerateArray().Select(choice => $"{path} = {choice.GetRawText()}"),
            _ => [],
        });

    private static IEnumerable<string> Routes(JsonElement description) =>
        from route in description.At("paths").EnumerateObject()
        from method in route.Value.EnumerateObject()
        let name = $"{method.Name.ToUpperInvariant()} {route.Name}"
        let parameters = method.Value.TryGetProperty("parameters", out var list) ? list.EnumerateArray().ToArray() : []
        from entry in parameters.Select(parameter => $"{name} {parameter.Text("name")}").Append(name)
        select entry;

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex CommandsInHelp();

    [GeneratedRegex(@"^  (?:-\S+, )*(--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex OptionsInHelp();

    private JsonElement Json(params string[] args)
    {
        var finished = tool.Run([.. args, "--json"]);
        return finished.Expect(finished.ExitCode == 3 ? 3 : 0).Json;
    }

    private void PinJson(string name, params JsonElement[] sources) => Pin(name, [.. sources.Select(json => Shape(json, "$"))]);

    private void Pin(string name, params IEnumerable<string>[] sources)
    {
        var offered = sources.Aggregate((some, others) => some.Intersect(others)).ToHashSet();
        var folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "Contract")).FullName;

        // A member whose kind or content is listed needs no line of its own.
        File.WriteAllLines(Path.Combine(folder, $"{name}.txt"), offered.Order(StringComparer.Ordinal)
            .Where(entry => !offered.Any(other => other.StartsWith($"{entry}:", StringComparison.Ordinal)
                || other.StartsWith($"{entry}.", StringComparison.Ordinal)
                || other.StartsWith($"{entry}[", StringComparison.Ordinal))));

        var pinned = Checkout.File($"tests/Cli.Tests/Release/Contract/{name}.txt");
        broken.AddRange(
            (File.Exists(pinned) ? File.ReadLines(pinned).Except(offered) : ["nothing is pinned"])
                .Select(entry => $"{name}: {entry}"));
    }
}
