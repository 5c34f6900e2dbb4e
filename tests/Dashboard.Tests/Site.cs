using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using ReserveRisk.Dashboard;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Tests.Dashboard;

/// <summary>The real host, with its worker, on a new store and a free loopback port.</summary>
internal sealed class Site : IAsyncDisposable, ILoggerProvider, ILogger
{
    public const string Token = "token-of-the-tests-0123456789";

    private readonly ConcurrentQueue<string> log = [];

    private Site(IEnumerable<(string Name, string? Value)> variables)
    {
        var environment = new ConfigurationBuilder().AddInMemoryCollection([new("RESERVERISK_TOKEN", Token)])
            .AddInMemoryCollection(variables.Select(each => KeyValuePair.Create(each.Name, each.Value))).Build();
        Store = Stores.Open(Folder.File("store.db"));
        var builder =
            DashboardHost.Create(Store, Addresses.Parse("http://127.0.0.1:0"), environment, new WorkerOptions { Webhook = null });
        builder.Services.Remove(builder.Services.Single(service => service.ImplementationType == typeof(ConsoleLoggerProvider)));
        builder.Logging.AddProvider(this);
        App = builder.BuildDashboard();
    }

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public ScratchFolder Folder { get; } = new();

    public Store Store { get; }

    public WebApplication App { get; }

    public string Url => App.Urls.Single();

    /// <summary>All that passed the host's own log filters.</summary>
    public string Logged => string.Join('\n', log);

    public ChainHead Head => Store.Read(db => db.LogHead());

    public static async Task<Site> Start(params IEnumerable<(string Name, string? Value)> variables)
    {
        var site = new Site(variables);
        await site.App.StartAsync(Cancellation);
        return site;
    }

    public static async Task Until(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(50, patience.Token);
        }
    }

    public Visitor Stranger() => new(Url);

    public Visitor TokenHolder(string token = Token) =>
        new(Url) { Client = { DefaultRequestHeaders = { Authorization = new("Bearer", token) } } };

    /// <summary>Starts a run and waits for it and for its follow-ups.</summary>
    public async Task<long> Run(string date)
    {
        var id = RunStart.Start(Store, DateOnly.ParseExact(date, "O"), Actor.Unverified("Starter")).Id;
        await Settled();
        return id;
    }

    public Task Settled() => Until(() => !Store.Read(db => db.HasUntriedJobs(long.MaxValue)));

    public async ValueTask DisposeAsync()
    {
        await App.StopAsync(CancellationToken.None);
        await App.DisposeAsync();
        Store.Dispose();
        Folder.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        log.Enqueue($"{logLevel}: {formatter(state, exception)} {exception}");

    void IDisposable.Dispose()
    {
    }
}
