using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>The scheduler and worker as <c>serve</c> hosts them, with what they log.</summary>
internal sealed class HostedWorker : IDisposable
{
    private readonly IHost host;

    public HostedWorker(TestStore test, WorkerOptions? options = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<ILogger<Worker>>(new Recorder(Messages));
        builder.Services.AddSchedulerAndWorker(test.Store, options ?? TestPipeline.Options);
        host = builder.Build();
        host.Start();
    }

    public ConcurrentQueue<string> Messages { get; } = [];

    public HealthState Health => host.Services.GetRequiredService<PipelineHealth>().Check();

    public void Dispose()
    {
        host.StopAsync().GetAwaiter().GetResult();
        host.Dispose();
    }

    private sealed class Recorder(ConcurrentQueue<string> messages) : ILogger<Worker>
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            messages.Enqueue($"{formatter(state, exception)} {exception}");
    }
}
