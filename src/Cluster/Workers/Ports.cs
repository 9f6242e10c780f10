using System.Net;
using System.Net.Sockets;

namespace PoissonPlatform.Cluster.Workers;

/// <summary>Where a worker listens: for other workers, and for hosts.</summary>
internal sealed record Ports(IPEndPoint Silo, IPEndPoint Gateway)
{
    /// <exception cref="ClusterException">The address or the ports that were asked for cannot be had.</exception>
    public static Ports Choose(NodeSettings settings)
    {
        var cluster = settings.Cluster;
        try
        {
            var address = cluster.IsTrial ? IPAddress.Loopback : settings.Address ?? Towards(cluster);
            if (cluster.IsTrial && TrialPrimary.Take(cluster.Port)) return Reserve(address, cluster.Port, cluster.Port + 1);
            return Reserve(address, settings.Port ?? 0, settings.Port + 1 ?? 0);
        }
        catch (SocketException fault)
        {
            throw new ClusterException($"The worker cannot listen: {fault.Message}. Check --address and --port.");
        }
    }

    private static Ports Reserve(IPAddress address, int silo, int gateway)
    {
        using TcpListener first = Listen(address, silo), second = Listen(address, gateway);
        return new((IPEndPoint)first.LocalEndpoint, (IPEndPoint)second.LocalEndpoint);
    }

    private static TcpListener Listen(IPAddress address, int port)
    {
        var listener = new TcpListener(address, port);
        listener.Start();
        return listener;
    }

    // Connecting a datagram socket sends nothing, but has the system choose the route.
    private static IPAddress Towards(ClusterAddress cluster)
    {
        if (cluster.IsLoopback) return IPAddress.Loopback;
        using var socket = new Socket(SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(cluster.Host, cluster.Port);
        var address = ((IPEndPoint)socket.LocalEndPoint!).Address;
        return address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
    }
}
