using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.Configuration;
using ReserveRisk.Claims;
using IPAddress = System.Net.IPAddress;
using IPNetwork = System.Net.IPNetwork;

namespace ReserveRisk.Dashboard.Hosting;

/// <summary>Behind a TLS proxy, cookies and the sign-in's return address must follow what the browser saw.</summary>
internal static class Proxies
{
    private const string Variable = "RESERVERISK_PROXIES";

    /// <summary>Believes the forwarded headers of proxies on this machine, and of those that the environment names.</summary>
    public static IServiceCollection TrustProxies(this IServiceCollection services, IConfiguration environment)
    {
        var named =
            (environment[Variable] ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var networks = named.Select(Network).ToList();
        return services.Configure<ForwardedHeadersOptions>(options =>
        {
            options.ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost;
            networks.ForEach(options.KnownIPNetworks.Add);
        });
    }

    private static IPNetwork Network(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var address) ? new(address, 8 * address.GetAddressBytes().Length)
        : throw new BadInputException($"{Variable} lists addresses or networks, such as 10.0.0.5,10.1.0.0/16, not '{text}'.");
}
