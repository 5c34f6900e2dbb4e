using System.Net;
using ReserveRisk.Claims;

namespace ReserveRisk.Dashboard.Hosting;

/// <summary>Where the dashboard listens.</summary>
internal sealed record Addresses(IReadOnlyList<string> Urls, bool AreLoopback)
{
    public const string Default = "http://127.0.0.1:5080";

    /// <param name="urls">One or more, with semicolons between; null for <see cref="Default"/>.</param>
    /// <exception cref="BadInputException">One cannot be listened on.</exception>
    public static Addresses Parse(string? urls)
    {
        var parts = (urls ?? Default).Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Uri[] parsed = [.. parts.DefaultIfEmpty("").Select(Check)];
        return new([.. parsed.Select(url => $"http://{url.Host}:{url.Port}")], parsed.All(url => url.IsLoopback));
    }

    /// <summary>An address that the server reports, as a browser on this machine can open it.</summary>
    public static string ForBrowser(string listening) => listening.Replace("0.0.0.0", "127.0.0.1").Replace("[::]", "127.0.0.1");

    private static Uri Check(string text)
    {
        if (!Uri.TryCreate(text.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https") || url.PathAndQuery != "/" || url.UserInfo.Length > 0)
        {
            throw new BadInputException($"'{text}' is not an address to listen on. Write one such as {Default}, with no path.");
        }

        if (url.Scheme == "https")
        {
            throw new BadInputException($"The dashboard speaks plain HTTP. Listen on {Default} and put a TLS proxy in front.");
        }

        // Given any other name, Kestrel would listen on every interface without saying so.
        return url.Host == "localhost" ? (url.Port == 0 ? new("http://127.0.0.1:0") : url)
            : IPAddress.TryParse(url.Host, out _) ? url
            : throw new BadInputException($"Listen on localhost or an IP address (0.0.0.0 for all), not on the name {url.Host}.");
    }
}
