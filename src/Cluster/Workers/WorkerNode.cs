using System.Net;
using PoissonPlatform.Cluster.Membership;
using PoissonPlatform.Cluster.Workers;

namespace PoissonPlatform.Cluster;

/// <summary>A worker. It stays in its cluster until it is stopped, and joins again whenever it finds itself put out.</summary>
/// <param name="settings">The cluster, and how to reach it.</param>
/// <param name="name">What hosts call it.</param>
/// <param name="threads">How many ranges it runs at once.</param>
/// <param name="workshop">Makes its simulations.</param>
internal sealed class WorkerNode(NodeSettings settings, string name, int threads, IWorkshop workshop)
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
        using var queue = new RangeQueue(new(name, threads), workshop);
        try
        {
            using var roster = settings.Cluster.IsTrial ? null : await RedisRoster.Open(settings, stopping);
            for (var tenure = await Join(queue, stopping); ; tenure = await Rejoin(queue, stopping))
            {
                await using (tenure)
                {
                    joined(tenure.Ports.Gateway);
                    await Stay(tenure, roster, stopping);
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
    private static async Task Stay(Tenure tenure, RedisRoster? roster, CancellationToken stopping)
    {
        while (await Task.WhenAny(tenure.Evicted, Task.Delay(BetweenLooks, stopping)) != tenure.Evicted)
        {
            stopping.ThrowIfCancellationRequested();
            if (roster is not null && await roster.Read(stopping) is { } active && !active.Contains(tenure.Ports.Gateway)) return;
        }
    }

    private async Task<Tenure> Join(RangeQueue queue, CancellationToken stopping)
    {
        for (var tries = 0; tries < TriesToJoin; tries++)
        {
            var (tenure, isMember) = (new Tenure(settings, queue, workshop), false);
            try
            {
                if (isMember = await tenure.Join(stopping)) return tenure;
            }
            finally
            {
                if (!isMember) await tenure.DisposeAsync();
            }
        }

        throw new ClusterException(
            $"The worker could not join {settings.Cluster}: each time it lost its ports or was voted out. --verbose says more.");
    }

    private async Task<Tenure> Rejoin(RangeQueue queue, CancellationToken stopping)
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
