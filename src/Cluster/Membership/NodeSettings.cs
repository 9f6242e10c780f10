using System.Net;
using Microsoft.Extensions.Logging;

namespace PoissonPlatform.Cluster;

/// <summary>What every node needs, whether it is a worker or hands out the work.</summary>
/// <param name="Cluster">The cluster.</param>
/// <param name="Build">The program's version and build. Another may draw other numbers, so only equal ones work together.</param>
internal sealed record NodeSettings(ClusterAddress Cluster, string Build)
{
    /// <summary>The certificates for mutual TLS.</summary>
    public Credentials? Credentials { get; init; }

    /// <summary>The address at which other nodes reach a worker. The default is the one that leads to Redis.</summary>
    public IPAddress? Address { get; init; }

    /// <summary>A worker listens on this port and the next. The default is two free ones.</summary>
    public int? Port { get; init; }

    /// <summary>Hears what an operator should know, from any thread.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Where Orleans' own log goes. The default is nowhere.</summary>
    public Action<ILoggingBuilder>? Logging { get; init; }

    /// <summary>Refuses unsafe settings, before anything is bound or dialled.</summary>
    /// <exception cref="ModelException">They reach beyond loopback with no certificates.</exception>
    public void Check()
    {
        if (IPAddress.Any.Equals(Address) || IPAddress.IPv6Any.Equals(Address))
            throw new ModelException($"--address: other nodes cannot dial {Address}. Give one of this machine's own addresses.");
        var beyond = !Cluster.IsLoopback ? $"{Cluster}" : Address is not null && !IPAddress.IsLoopback(Address) ? $"{Address}"
            : null;
        if (beyond is null) return;
        if (Cluster.IsTrial) throw new ModelException(
            $"The cluster '{Cluster}' is for one machine. To use {beyond}, name a Redis.");
        if (Credentials is null)
        {
            throw new ModelException(
                $"{beyond} is beyond loopback, and whoever joins a cluster can run code on it, so its nodes need mutual TLS. " +
                "Give --cluster-tls a folder with ca.crt, tls.crt and tls.key.");
        }
    }
}
