using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using ReserveRisk.Dashboard;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Benchmarks;

/// <summary>How fast pages answer over HTTP on ten years of a large company's runs, with the vectors out of reach.</summary>
internal static class PageBenchmark
{
    private const int Quarters = 40;
    private const int Lines = 50;
    private const int Requests = 15;
    private const string Token = "token-of-the-page-benchmark";

    private static readonly string[] Pages =
    [
        "/", "/?line=line-7", "/runs", $"/runs/{Quarters}", $"/runs/{Quarters - 1}", $"/runs/{Quarters}/bridge",
        $"/runs/{Quarters}/validation", $"/runs/{Quarters}/sign-off", $"/runs/{Quarters}/line?name=line-7", "/compare",
        "/backtest", "/api/history",
    ];

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("reserverisk-pages-");
        try
        {
            using var store = Stores.Open(Path.Combine(folder.FullName, "store.db"));
            Fill(store);
            HideVectors(store);
            Time(store).GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The last quarter's data comes in an import of its own, so that earlier runs must be checked against newer data.
    private static void Fill(Store store)
    {
        string Sample(string name) => Path.Combine(Measure.Checkout, "samples", name);
        var actor = Actor.Unverified("benchmark");
        var sample = ClaimsFile.Read(Sample("synthetic-portfolio.csv"), new() { By = ["line"] }, CancellationToken.None).Lines;
        var demo = ConfigurationJson.ReadFile(Sample("synthetic-portfolio.json"));
        var settings = new Settings
        {
            Run = new() { Simulations = 1000 },
            Company = demo.Company with { Lines = new Settings().Company.Lines },
            OtherLines = new() { Basis = demo.Lines.Values.First().Basis with { FirstValuationDate = null } },
        };
        Configurations.Save(store, settings, "A benchmark.", actor);

        var last = sample[0].Data.LastDiagonal;
        foreach (var ago in Enumerable.Range(0, Quarters).Reverse())
        {
            if (ago is Quarters - 1 or 0)
            {
                var through = (last - (ago == 0 ? 0 : 3)).LastDay;
                var lines = Enumerable.Range(0, Lines).Select(index => (Index: index, Line: sample[index % sample.Count]))
                    .Select(each => each.Line with { Name = $"line-{each.Index}", Data = each.Line.Data.AsOf(through) });
                new ClaimsImport("synthetic", [.. lines]).Save(store, actor);
            }

            RunStart.Start(store, (last - (3 * ago)).LastDay, actor);
        }

        RunWaiting.Wait(store, Quarters, new WorkerOptions { Webhook = null }, progress: null, CancellationToken.None);
    }

    // A page that read a vector would now fail.
    private static void HideVectors(Store store)
    {
        using var db = store.Database.Connect();
        using var command = db.CreateCommand();
        command.CommandText = "ALTER TABLE vectors RENAME TO hidden_vectors";
        command.ExecuteNonQuery();
    }

    private static async Task Time(Store store)
    {
        var environment = new ConfigurationBuilder().AddInMemoryCollection([new(AccessSettings.TokenVariable, Token)]).Build();
        var builder = DashboardHost.Create(store, Addresses.Parse("http://127.0.0.1:0"), environment, new() { Webhook = null });
        builder.Logging.SetMinimumLevel(LogLevel.Warning);
        await using var app = builder.BuildDashboard();
        await app.StartAsync();
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };
        client.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        Console.WriteLine(
            $"{Quarters} quarters of {Lines} lines on SQLite, no vector read. Milliseconds over {Requests} requests.");
        Console.WriteLine($"{"Page",-32}{"First",8}{"Median",8}{"CPU",8}");
        foreach (var page in Pages)
        {
            (double Clock, double Cpu)[] times = [.. Enumerable.Range(0, Requests).Select(_ => Fetch(client, page))];
            double Median(IEnumerable<double> values) => values.Order().ElementAt(Requests / 2);
            var (clock, cpu) = (Median(times.Select(time => time.Clock)), Median(times.Select(time => time.Cpu)));
            Console.WriteLine($"{page,-32}{times[0].Clock,8:F0}{clock,8:F0}{cpu,8:F0}");
        }

        await app.StopAsync();
    }

    // The processor's time is the whole process's, the client's included. It holds up better than the clock on a busy machine.
    private static (double Clock, double Cpu) Fetch(HttpClient client, string page)
    {
        var (clock, cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        client.Send(new(HttpMethod.Get, page)).EnsureSuccessStatusCode().Dispose();
        return (Stopwatch.GetElapsedTime(clock).TotalMilliseconds, (Environment.CpuUsage.TotalTime - cpu).TotalMilliseconds);
    }
}
