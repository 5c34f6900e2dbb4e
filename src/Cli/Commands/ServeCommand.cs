using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Dashboard;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli.Commands;

internal static class ServeCommand
{
    private const int ShortToken = 16;

    public static Command Create()
    {
        var (urls, worker) = (UrlsOption(), new WorkerOptionSet());
        var command =
            new Command("serve", "Serve the dashboard and the API, value lines and keep the schedule until stopped.") { urls }
            .WithExamples("serve", "serve --urls http://127.0.0.1:8080");
        worker.AddTo(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (addresses, options) = (Check(parsed.GetValue(urls)), worker.Bind(parsed));
            using var store = StoreCommands.Open(parsed);
            return await Serve(store, addresses, options, isDemo: false, outputIsJson: false, cancellation);
        });
        return command;
    }

    public static Option<string> UrlsOption() => new("--urls")
    {
        HelpName = "URL",
        Description =
            $"Where to listen; several with semicolons between. Port 0 takes any free one. Default: {Addresses.Default}.",
    };

    /// <summary>Finds what would stop the dashboard from starting, before any store is made.</summary>
    public static Addresses Check(string? urls)
    {
        _ = AccessSettings.From(Variables());
        var addresses = Addresses.Parse(urls);
        try
        {
            foreach (var url in addresses.Urls.Select(text => new Uri(text)))
            {
                var host = IPAddress.TryParse(url.Host, out var given) ? given : IPAddress.Loopback;
                using var trial = new TcpListener(host, url.Port);
                trial.Start();
            }
        }
        catch (SocketException error)
        {
            throw CannotListen(addresses, error);
        }

        return addresses;
    }

    /// <summary>Prints the link and serves until stopped.</summary>
    public static async Task<int> Serve(
        Store store, Addresses addresses, WorkerOptions worker, bool isDemo, bool outputIsJson, CancellationToken cancellation)
    {
        await using var app = DashboardHost.Create(store, addresses, Variables(), worker, isForAPerson: isDemo).BuildDashboard();
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.StopAsync(CancellationToken.None);
            throw CannotListen(addresses, error);
        }

        var access = app.Services.GetRequiredService<AccessSettings>();
        var token = access is { OpenId: null, TokenIsFixed: false } ? $"?token={access.Token}" : "";
        Action<string> print = outputIsJson ? Terminal.Message : Terminal.Line;
        print($"Dashboard: {Addresses.ForBrowser(app.Urls.First())}/{token}");
        Advise(access, addresses);
        await app.WaitForShutdownAsync(cancellation);
        return ExitCode.Done;
    }

    public static IConfiguration Variables() => new ConfigurationBuilder().AddEnvironmentVariables().Build();

    private static BadInputException CannotListen(Addresses addresses, Exception error) => new(
        $"{string.Join(", ", addresses.Urls)} cannot be listened on: {error.GetBaseException().Message.TrimEnd('.')}. "
        + "Choose another address with --urls; http://127.0.0.1:0 takes any free port.");

    private static void Advise(AccessSettings access, Addresses addresses)
    {
        Terminal.Message(
            access.OpenId is not null ? "People sign in with OpenID Connect. Ctrl-C stops it."
            : access.TokenIsFixed ? $"Sign in with the token in {AccessSettings.TokenVariable}. Ctrl-C stops it."
            : "The link signs you in, so keep it to yourself. Ctrl-C stops it.");
        if (access.Token?.Length < ShortToken)
        {
            Terminal.Message(
                $"warning: {AccessSettings.TokenVariable} is short enough to guess. Use {ShortToken} random characters or more.");
        }

        if (!addresses.AreLoopback)
        {
            Terminal.Message(
                "warning: Other machines can reach this address, and it is not encrypted. Put a TLS proxy in front of it.");
        }
    }
}
