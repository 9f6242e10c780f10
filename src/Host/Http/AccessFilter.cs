using System.Net;
using System.Security.Cryptography;
using System.Text;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Http;

/// <summary>Keeps out other machines that lack the token, and the pages of other sites in a browser on this one.</summary>
internal sealed class AccessFilter(RequestDelegate next, ServeSettings settings)
{
    private readonly string[] hosts = ServeSettings.List(settings.Hosts);
    private readonly bool checksHost = settings.Token == "" || Array.TrueForAll(ServeSettings.List(settings.Urls), IsLoopbackUrl);

    /// <summary>Whether listening there is safe with no token. Kestrel takes any name but localhost for all addresses.</summary>
    public static bool IsLoopbackUrl(string url) =>
        BindingAddress.Parse(url) is var address && (address.IsUnixPipe || IsLoopback(address.Host));

    public Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";

        // A page that has pointed its own name at 127.0.0.1 still sends that name.
        var host = http.Request.Host.Host;
        if (checksHost && !IsLoopback(host) && !IsListed(host))
            throw new RequestException(
                403, "The Host header names another machine. Behind a proxy, list its name in the setting Hosts.");
        if (http.Request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), http.Request))
            throw new RequestException(403, "The Origin header names another site, whose pages may not use this host.");
        if (http.Request.Path != "/healthz" && !IsAdmitted(http))
        {
            // The second scheme lets a browser ask for the token, as the password of any user.
            http.Response.Headers.WWWAuthenticate = new(
                ["Bearer realm=\"poisson\"", "Basic realm=\"poisson\", charset=\"UTF-8\""]);
            throw new RequestException(401, "This host needs its token, in the header 'Authorization: Bearer TOKEN'.");
        }

        return next(http);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static byte[] Offered(string header)
    {
        if (header.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var value]) return [];
        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)) return Encoding.UTF8.GetBytes(value);
        var pair = new byte[value.Length];
        return scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(value, pair, out var length)
            ? pair[(Array.IndexOf(pair, (byte)':') + 1)..length]
            : [];
    }

    private bool IsListed(string host) => hosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private bool IsOwn(string origin, HttpRequest request) => Uri.TryCreate(origin, UriKind.Absolute, out var site)
        && (site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase) || IsListed(site.Host));

    // Digests have one length, so the time of the comparison tells nothing of the token's.
    private bool IsAdmitted(HttpContext http) => settings.Token == ""
        ? http.Connection.LocalIpAddress is not { } local || IPAddress.IsLoopback(local)
        : CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Offered(http.Request.Headers.Authorization.ToString())),
                SHA256.HashData(Encoding.UTF8.GetBytes(settings.Token)));
}
