using System.Net;
using PoissonPlatform.Cluster.Membership;
using PoissonPlatform.Cluster.Workers;

namespace PoissonPlatform.Cluster;

/// <summary>A worker. It stays in its cluster until it is stopped, and joins again whenever it finds itself put out.</summary>
/// <param name="settings">The cluster, and how to reach it.</param>
/// <param name="name">What hosts call it.</param>
/// <param name="threads">How many ranges it runs at once.</param>
/// <param name="simulations">Makes its simulations.</param>
internal sealed class WorkerNode(NodeSettings settings, string name, int threads, ISimulationCache simulations)
{
    private const int TriesToJoin = 5;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(5);

    /// <summary>Works until it is cancelled, and then leaves the cluster.</summary>
    /// <param name="joined">Hears where it listens for hosts, each time that it has joined.</param>
    /// <param name="stopping">Stops it.</param>
    /// <exception cref="ModelException">The settings are unsafe.</exception>
    /// <exception cref="ClusterException">It could not join in the first place.</exception>
    public async Task Run(Action<IPEndPoint> joined, CancellationToken stopping)
    {
        settings.Check();
        using var queue = new RangeQueue(new(name, threads), simulations);
        try
        {
            using var membership = settings.Cluster.IsTrial ? null : await RedisMembership.Open(settings, stopping);
            for (var session = await Join(queue, stopping); ; session = await Rejoin(queue, stopping))
            {
                await using (session)
                {
                    joined(session.Ports.Gateway);
                    await Stay(session, membership, stopping);
                }

                settings.Warn($"{settings.Cluster} no longer counts this worker as a member. It joins again.");
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Hosts hand its unfinished ranges to others.
        }
    }

    // Orleans tells a silo that was voted out, but not one whose row was lost with Redis's memory.
    private static async Task Stay(SiloSession session, RedisMembership? membership, CancellationToken stopping)
    {
        while (await Task.WhenAny(session.Evicted, Task.Delay(BetweenLooks, stopping)) != session.Evicted)
        {
            stopping.ThrowIfCancellationRequested();
            if (membership is not null && await membership.Read(stopping) is { } active
                && !active.Contains(session.Ports.Gateway)) return;
        }
    }

    private async Task<SiloSession> Join(RangeQueue queue, CancellationToken stopping)
    {
        for (var tries = 0; tries < TriesToJoin; tries++)
        {
            var (session, isMember) = (new SiloSession(settings, queue, simulations), false);
            try
            {
                if (isMember = await session.Join(stopping)) return session;
            }
            finally
            {
                if (!isMember) await session.DisposeAsync();
            }
        }

        throw new ClusterException(
            $"The worker could not join {settings.Cluster}: each time it lost its ports or was voted out. --verbose says more.");
    }

    private async Task<SiloSession> Rejoin(RangeQueue queue, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                return await Join(queue, stopping);
            }
            catch (ClusterException trouble)
            {
                settings.Warn($"{trouble.Message} It will try again.");
                await Task.Delay(BetweenLooks, stopping);
            }
        }
    }
}
