using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Dashboard.Hosting;

/// <summary>What a long-running process tells its operators.</summary>
internal static partial class Observability
{
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    /// <summary>Logs as JSON on standard error, and exports to OpenTelemetry if the environment names a collector.</summary>
    /// <param name="builder">The host.</param>
    /// <param name="environment">The environment's variables.</param>
    /// <param name="isForAPerson">Whether standard error is to have only what went wrong, as plain text.</param>
    /// <exception cref="BadInputException">The collector's address is not a URL.</exception>
    public static void AddLogsAndTelemetry(
        this IHostApplicationBuilder builder, IConfiguration environment, bool isForAPerson = false)
    {
        // Below Warning, ASP.NET Core logs each address asked for, and the sign-in link holds the token.
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddFilter("Hangfire", LogLevel.Warning)
            .AddFilter("System.Net.Http", LogLevel.Warning).AddFilter("ReserveRisk.Dashboard.Access", LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)

            // A cookie from before a restart is simply replaced, and the command reports a failure to start in its own words.
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (isForAPerson)
        {
            builder.Logging.SetMinimumLevel(LogLevel.Warning).AddSimpleConsole(text => text.SingleLine = true);
        }
        else
        {
            builder.Logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));
        }

        if (environment[Endpoint] is not { Length: > 0 } collector)
        {
            return;
        }

        if (!Uri.TryCreate(collector, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new BadInputException($"{Endpoint} must be a collector's URL, such as http://localhost:4317.");
        }

        builder.Configuration.AddInMemoryCollection(
            environment.AsEnumerable().Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("reserverisk").AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation())
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name).AddAspNetCoreInstrumentation())
            .UseOtlpExporter();

        // The .NET SDK does not read the variables that turn one signal off.
        if (!IsExported("TRACES", environment))
        {
            builder.Services.RemoveAll<TracerProvider>();
        }

        if (!IsExported("METRICS", environment))
        {
            builder.Services.RemoveAll<MeterProvider>().RemoveAll<IMetricsListener>();
        }

        if (!IsExported("LOGS", environment))
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(category: null, LogLevel.None);
        }
    }

    [LoggerMessage(20, LogLevel.Error, "The request for {Path} failed")]
    public static partial void RequestFailed(this ILogger logger, Exception error, PathString path);

    [LoggerMessage(21, LogLevel.Warning, "A sign-in with OpenID Connect failed: {Cause}")]
    public static partial void SignInFailed(this ILogger logger, string? cause);

    [LoggerMessage(22, LogLevel.Warning, "{Subject} signed in, and has no role: {Cause} {Seen}")]
    public static partial void HasNoRole(this ILogger logger, string subject, string cause, string seen);

    private static bool IsExported(string signal, IConfiguration environment) =>
        !"none".Equals(environment[$"OTEL_{signal}_EXPORTER"]?.Trim(), StringComparison.OrdinalIgnoreCase);
}
