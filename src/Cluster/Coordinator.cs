using System.Net;
using PoissonPlatform.Cluster.Dispatching;
using PoissonPlatform.Cluster.Membership;

namespace PoissonPlatform.Cluster;

/// <summary>A host's side of a cluster: it follows the membership, and keeps a connection to each worker.</summary>
internal sealed class Coordinator : IDisposable
{
    private const int SurveysBetweenTriesOfRefused = 20;
    private static readonly TimeSpan BetweenSurveys = TimeSpan.FromSeconds(0.5);

    // Workers that are there at the start are given this long to answer, so that the quickest does not take all of a short job.
    private static readonly TimeSpan TimeToGather = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource closing = new();
    private readonly RedisMembership? membership;
    private Task following = Task.CompletedTask;
    private volatile WorkerConnection[] connections = [];

    private Coordinator(NodeSettings settings, RedisMembership? membership) =>
        (Settings, this.membership) = (settings, membership);

    /// <summary>The cluster, and how it is reached.</summary>
    public NodeSettings Settings { get; }

    /// <summary>The workers that can be used now, by name.</summary>
    public ImmutableArray<WorkerStatus> Workers =>
    [
        .. connections.Where(one => one.IsReady).Select(one => one.Throughput.Status(one.Name, one.Threads))
            .OrderBy(worker => worker.Name, StringComparer.Ordinal),
    ];

    public WorkerConnection[] Connections => connections;

    /// <summary>Connects to a cluster, which need have no workers yet.</summary>
    /// <exception cref="ModelException">The settings are unsafe.</exception>
    /// <exception cref="ClusterException">Redis cannot be reached.</exception>
    public static async Task<Coordinator> Connect(NodeSettings settings, CancellationToken cancellation)
    {
        settings.Check();
        var coordinator =
            new Coordinator(settings, settings.Cluster.IsTrial ? null : await RedisMembership.Open(settings, cancellation));
        await coordinator.Survey(retriesRefused: false);
        await coordinator.Gather(cancellation);
        if (settings.Cluster.IsTrial && coordinator.connections is [{ IsReady: true }])
        {
            await coordinator.Survey(retriesRefused: false);
            await coordinator.Gather(cancellation);
        }

        coordinator.following = coordinator.Follow();
        return coordinator;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (closing.IsCancellationRequested) return;
        closing.Cancel();
        Task.WaitAny([following], BetweenSurveys);
        foreach (var connection in connections) connection.Break("the host is closing");
        Task.WaitAny([Task.WhenAll(connections.Select(connection => connection.Closed))], BetweenSurveys);
        membership?.Dispose();
    }

    public ClusterException NoWorkers()
    {
        var troubles = connections.Select(one => $"\n  The worker at {one.Gateway}: {one.Trouble ?? "it has stalled"}.").Take(10)
            .ToList();
        return new(troubles.Count == 0 || Settings.Cluster.IsTrial && connections is [{ IsRefused: false }]
            && Settings.Credentials is null
            ? $"The cluster {Settings.Cluster} has no workers. Start one with: poisson worker --cluster {Settings.Cluster}"
            : $"The cluster {Settings.Cluster} has no workers that can be used.{string.Concat(troubles)}");
    }

    private async Task Gather(CancellationToken cancellation)
    {
        var tick = TimeSpan.FromMilliseconds(20);
        for (var waited = TimeSpan.Zero; waited < TimeToGather && connections.Any(one => one.IsUntried); waited += tick)
            await Task.Delay(tick, cancellation);
    }

    private async Task Follow()
    {
        using var timer = new PeriodicTimer(BetweenSurveys);
        for (long surveys = 1; await timer.WaitForNextTickAsync(closing.Token); surveys++)
            await Survey(retriesRefused: surveys % SurveysBetweenTriesOfRefused == 0);
    }

    // While the membership cannot be read, the workers that are known carry on.
    private async Task Survey(bool retriesRefused)
    {
        var known = connections.ToDictionary(connection => connection.Gateway);
        var active = (membership is null ? await AskFirstWorker(known) : await membership.Read(closing.Token)) ?? [.. known.Keys];
        closing.Token.ThrowIfCancellationRequested();
        connections = [.. active.Distinct().Select(gateway =>
            known.Remove(gateway, out var old) && (!old.IsBroken || old.IsRefused && !retriesRefused) ? old
                : new(Settings, gateway, old))];
        foreach (var gone in known.Values) gone.Break("it has left the cluster");
    }

    private async Task<IPEndPoint[]?> AskFirstWorker(Dictionary<IPEndPoint, WorkerConnection> known)
    {
        var first = new IPEndPoint(IPAddress.Loopback, Settings.Cluster.Port + 1);
        if (!known.TryGetValue(first, out var connection)) return [first];
        try
        {
            return connection.IsReady ? [first, .. (await connection.Grain.Peers()).Select(IPEndPoint.Parse)] : null;
        }
        catch (Exception)
        {
            connection.Break("it has stopped answering");
            return null;
        }
    }
}

/// <summary>One worker, and what it has done for this host.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Threads">How many ranges it runs at once.</param>
/// <param name="Ranges">Its ranges that were counted.</param>
/// <param name="Replications">The replications in them.</param>
/// <param name="ReplicationsPerSecond">Over the last five seconds.</param>
internal sealed record WorkerStatus(string Name, int Threads, long Ranges, long Replications, double ReplicationsPerSecond);
