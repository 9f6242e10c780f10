using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace PoissonPlatform.Cluster.Workers;

/// <summary>
/// Settles which worker of a trial keeps the membership. Its port cannot: two workers that start together both find it free.
/// So the lead goes with a file's lock, which the system releases when the process ends.
/// </summary>
internal static class TrialPrimary
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1), Pause = TimeSpan.FromMilliseconds(100);
    private static readonly ConcurrentDictionary<int, FileStream> Held = new();

    /// <summary>Gives true if this process leads the trial on a port, and false once another that does is listening.</summary>
    public static bool Take(int port)
    {
        for (var waited = TimeSpan.Zero; waited < Patience; waited += Pause)
        {
            if (IsListening(port)) return false;
            if (Held.ContainsKey(port) || TryLock(port)) return true;
            Thread.Sleep(Pause);
        }

        throw new ClusterException($"The first worker of the trial has not opened port {port}.");
    }

    private static bool TryLock(int port)
    {
        try
        {
            var path = Path.Combine(Path.GetTempPath(), $"poisson-trial-{Environment.UserName}-{port}.lock");
            return Held.TryAdd(port, new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static bool IsListening(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
