using System.Globalization;
using System.Net;

namespace PoissonPlatform.Cluster;

/// <summary>Where a cluster keeps its membership: in Redis or, for a trial on one machine, in its first worker.</summary>
internal sealed class ClusterAddress
{
    private const string Trial = "local";
    private const int TrialPort = 11111, RedisPort = 6379;

    private ClusterAddress(string scheme, string host, int port) => (Scheme, Host, Port) = (scheme, host, port);

    /// <summary>
    /// Whether only this machine can be meant. No name is looked up, so only <c>localhost</c> counts among names.
    /// </summary>
    public bool IsLoopback => Host == "localhost" || IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    public string Scheme { get; }

    public string Host { get; }

    public int Port { get; }

    public int Database { get; private init; }

    public string? User { get; private init; }

    public string? Password { get; private init; }

    public bool IsTrial => Scheme == Trial;

    /// <summary>Reads <c>redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]</c> or <c>local[:PORT]</c>.</summary>
    /// <param name="text">The address. It may hold a password, so no message repeats it.</param>
    /// <param name="password">The password to use if the address has none.</param>
    /// <exception cref="ModelException">It has neither form.</exception>
    public static ClusterAddress Parse(string text, string? password = null)
    {
        if (text == Trial) return new(Trial, "127.0.0.1", TrialPort);
        if (text.Split(':') is [Trial, var digits] && Whole(digits) is > 0 and < IPEndPoint.MaxPort and var port)
            return new(Trial, "127.0.0.1", port);
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "redis" or "rediss", Host: not "", Port: not 0, Query: "", Fragment: "" }
            || (url.AbsolutePath is "" or "/" ? 0 : Whole(url.AbsolutePath[1..])) is not { } database)
        {
            throw new ModelException(
                "--cluster: give an address such as redis://127.0.0.1:6379, or 'local' for a trial on one machine.");
        }

        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new(url.Scheme, url.DnsSafeHost, url.Port < 0 ? RedisPort : url.Port)
        {
            Database = database,
            User = login is [not "" and var user, _] ? user : null,
            Password = login[^1] == "" ? password : login[^1],
        };
    }

    /// <summary>The address without its password.</summary>
    public override string ToString() => IsTrial
        ? Port == TrialPort ? Trial : $"{Trial}:{Port}"
        : $"{Scheme}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}{(Database == 0 ? "" : $"/{Database}")}";

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
