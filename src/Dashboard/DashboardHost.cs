using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.WebEncoders;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Dashboard.Pages.Data;
using ReserveRisk.Dashboard.Pages.Runs;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Dashboard;

/// <summary>Puts the scheduler, a worker, the pages and the API on one store together.</summary>
internal static class DashboardHost
{
    /// <param name="store">The caller disposes of it after the host.</param>
    /// <param name="addresses">Where to listen.</param>
    /// <param name="environment">The environment's variables.</param>
    /// <param name="worker">How the worker works.</param>
    /// <param name="isForAPerson">Whether a person reads the log, rather than a program.</param>
    /// <exception cref="BadInputException">A variable cannot be used.</exception>
    public static WebApplicationBuilder Create(
        Store store, Addresses addresses, IConfiguration environment, WorkerOptions worker, bool isForAPerson = false)
    {
        // An empty builder reads no settings file, so the folder that the command is typed in cannot change what is served.
        var builder = WebApplication.CreateEmptyBuilder(new()
        {
            ApplicationName = typeof(DashboardHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
            EnvironmentName = Environments.Production,
        });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.AddServerHeader = false)
            .UseUrls([.. addresses.Urls]);
        builder.AddLogsAndTelemetry(environment, isForAPerson);
        builder.Services
            .AddSchedulerAndWorker(store, worker)
            .AddDoor(AccessSettings.From(environment), store.Name)
            .TrustProxies(environment)
            .AddApi()
            .AddSingleton<Uploads>()
            .AddSingleton<Replays>()
            .AddSingleton<Drafts>()
            .Configure<WebEncoderOptions>(encoder => encoder.TextEncoderSettings = new(System.Text.Unicode.UnicodeRanges.All))
            .AddRouting()
            .AddRazorPages(pages => pages.Conventions.AddPageRoute("/Lines/Change", Links.ChangePath));
        return builder;
    }

    public static WebApplication BuildDashboard(this WebApplicationBuilder builder)
    {
        var app = builder.Build();
        app.UseForwardedHeaders();
        app.Use(SecurityHeaders.Add);
        app.Use(Problem.Explain);
        app.UseRouting();
        app.UseAuthentication();
        app.Use(SharedToken.FollowLink);
        app.UseAuthorization();
        app.MapAssets();
        app.MapMethods("/health", [HttpMethods.Get, HttpMethods.Head], Health.Check).AllowAnonymous().ExcludeFromDescription();
        app.MapJobs();
        app.MapApi();
        app.MapRazorPages();
        return app;
    }
}
