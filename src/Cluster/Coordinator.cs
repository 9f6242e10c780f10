using System.Net;
using PoissonPlatform.Cluster.Dispatching;
using PoissonPlatform.Cluster.Membership;

namespace PoissonPlatform.Cluster;

/// <summary>A host's side of a cluster: it follows the membership, and keeps a link to each worker.</summary>
internal sealed class Coordinator : IDisposable
{
    private const int SurveysBetweenTriesOfRefused = 20;
    private static readonly TimeSpan BetweenSurveys = TimeSpan.FromSeconds(0.5);

    // Workers that are there at the start are given this long to answer, so that the quickest does not take all of a short job.
    private static readonly TimeSpan TimeToGather = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource closing = new();
    private readonly RedisRoster? roster;
    private Task following = Task.CompletedTask;
    private volatile Link[] links = [];

    private Coordinator(NodeSettings settings, RedisRoster? roster) => (Settings, this.roster) = (settings, roster);

    /// <summary>The cluster, and how it is reached.</summary>
    public NodeSettings Settings { get; }

    /// <summary>The workers that can be used now, by name.</summary>
    public ImmutableArray<WorkerStatus> Workers =>
    [
        .. links.Where(link => link.IsReady).Select(link => link.Throughput.Status(link.Name, link.Threads))
            .OrderBy(worker => worker.Name, StringComparer.Ordinal),
    ];

    public Link[] Links => links;

    /// <summary>Connects to a cluster, which need have no workers yet.</summary>
    /// <exception cref="ModelException">The settings are unsafe.</exception>
    /// <exception cref="ClusterException">Redis cannot be reached.</exception>
    public static async Task<Coordinator> Connect(NodeSettings settings, CancellationToken cancellation)
    {
        settings.Check();
        var coordinator =
            new Coordinator(settings, settings.Cluster.IsTrial ? null : await RedisRoster.Open(settings, cancellation));
        await coordinator.Survey(retriesRefused: false);
        await coordinator.Gather(cancellation);
        if (settings.Cluster.IsTrial && coordinator.links is [{ IsReady: true }])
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
        foreach (var link in links) link.Break("the host is closing");
        Task.WaitAny([Task.WhenAll(links.Select(link => link.Closed))], BetweenSurveys);
        roster?.Dispose();
    }

    public ClusterException NoWorkers()
    {
        var troubles = links.Select(link => $"\n  The worker at {link.Gateway}: {link.Trouble ?? "it has stalled"}.").Take(10)
            .ToList();
        return new(troubles.Count == 0 || Settings.Cluster.IsTrial && links is [{ IsRefused: false }]
            && Settings.Credentials is null
            ? $"The cluster {Settings.Cluster} has no workers. Start one with: poisson worker --cluster {Settings.Cluster}"
            : $"The cluster {Settings.Cluster} has no workers that can be used.{string.Concat(troubles)}");
    }

    private async Task Gather(CancellationToken cancellation)
    {
        var tick = TimeSpan.FromMilliseconds(20);
        for (var waited = TimeSpan.Zero; waited < TimeToGather && links.Any(link => link.IsUntried); waited += tick)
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
        var known = links.ToDictionary(link => link.Gateway);
        var active = (roster is null ? await AskFirstWorker(known) : await roster.Read(closing.Token)) ?? [.. known.Keys];
        closing.Token.ThrowIfCancellationRequested();
        links = [.. active.Distinct().Select(gateway =>
            known.Remove(gateway, out var link) && (!link.IsBroken || link.IsRefused && !retriesRefused) ? link
                : new(Settings, gateway, link))];
        foreach (var gone in known.Values) gone.Break("it has left the cluster");
    }

    private async Task<IPEndPoint[]?> AskFirstWorker(Dictionary<IPEndPoint, Link> known)
    {
        var first = new IPEndPoint(IPAddress.Loopback, Settings.Cluster.Port + 1);
        if (!known.TryGetValue(first, out var link)) return [first];
        try
        {
            return link.IsReady ? [first, .. (await link.Grain.Peers()).Select(IPEndPoint.Parse)] : null;
        }
        catch (Exception)
        {
            link.Break("it has stopped answering");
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
