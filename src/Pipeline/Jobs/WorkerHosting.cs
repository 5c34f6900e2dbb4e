using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.Logging;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ReserveRisk.Persistence;

namespace ReserveRisk.Pipeline.Jobs;

internal static class WorkerHosting
{
    /// <summary>
    /// Hosts the scheduler and a worker on the store, and registers the <see cref="Store"/>, the <see cref="PipelineHealth"/> and
    /// the <see cref="JobStorage"/> that Hangfire's dashboard shows. The caller disposes of the store after the host.
    /// </summary>
    public static IServiceCollection AddSchedulerAndWorker(
        this IServiceCollection services, Store store, WorkerOptions? options = null)
    {
        options ??= new();
        return services
            .AddSingleton(store)
            .AddSingleton(_ => JobQueue.Of(store.Database, options.Poll))
            .AddSingleton<JobStorage>(provider => provider.GetRequiredService<JobQueue>())
            .AddSingleton(provider => new Worker(
                store, provider.GetRequiredService<JobQueue>(), options, provider.GetRequiredService<ILogger<Worker>>()))
            .AddSingleton<PipelineHealth>()
            .AddHostedService<HostedWorker>();
    }

    private sealed class HostedWorker(Store store, Worker worker, ILoggerFactory loggers) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken)
        {
            LogProvider.SetCurrentLogProvider(new HangfireLog(new AspNetCoreLogProvider(loggers).GetLogger("Hangfire")));
            store.Database.OnWaiting = loggers.CreateLogger<Worker>().Waiting;
            return worker.Start(stoppingToken);
        }
    }

    // Hangfire's provider is static and outlives the host, whose logger factory would then refuse to make another logger.
    private sealed class HangfireLog(ILog log) : ILogProvider
    {
        public ILog GetLogger(string name) => log;
    }
}
