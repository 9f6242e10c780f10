using System.Collections.Concurrent;
using System.Diagnostics;
using PoissonPlatform.Cluster.Dispatching;

namespace PoissonPlatform.Cluster;

/// <summary>One job's use of a cluster. From one batch of requests to the next it remembers how fast each worker is.</summary>
/// <param name="coordinator">The cluster.</param>
internal sealed class ClusterJob(Coordinator coordinator)
{
    private const double FastestGrowth = 16, RampSeconds = 8;
    private readonly ConcurrentDictionary<Throughput, (long Count, double Seconds)> latest = [];
    private readonly Stopwatch age = Stopwatch.StartNew();

    /// <summary>How long a range should take once the job is under way.</summary>
    public double RangeSeconds { get; init; } = 1;

    /// <summary>
    /// How long to wait for a first worker. A job that is under way waits two minutes longer, so as not to be lost.
    /// </summary>
    public double WaitSeconds { get; init; } = 10;

    /// <summary>Whether it goes on from a checkpoint, and so is under way from the start.</summary>
    public bool IsResumed { get; init; }

    /// <summary>How many workers have had a range counted.</summary>
    public int Workers => latest.Count;

    public Coordinator Coordinator => coordinator;

    public double Patience => WaitSeconds + (IsResumed || !latest.IsEmpty ? 120 : 0);

    // A short job wants short ranges, to be shared evenly. A long one wants fewer messages, and fewer drainings of its lanes.
    public double AimSeconds => RangeSeconds * Math.Clamp(age.Elapsed.TotalSeconds / RampSeconds, 0.1, 1);

    /// <summary>Runs requests, and returns when all of each has been counted.</summary>
    /// <param name="count">How many there are.</param>
    /// <param name="request">Makes the nth, when its turn comes.</param>
    /// <param name="pulse">Hears the share that is done, between countings. It may block, or throw to stop the work.</param>
    /// <param name="cancellation">Stops the work, on the workers too.</param>
    /// <exception cref="SimulationException">A replication failed. Of several, it is the lowest of the first request.</exception>
    /// <exception cref="ClusterException">There are no workers, or one could not do the work.</exception>
    public void Run(int count, Func<int, EnsembleRequest> request, Action<double> pulse, CancellationToken cancellation)
    {
        using var dispatcher = new Dispatcher(this, new Backlog(count, request));
        dispatcher.Run(pulse, cancellation);
    }

    public void Learn(WorkerConnection connection, long count, double seconds) =>
        latest[connection.Throughput] = (count, Math.Max(seconds, 1e-7));

    /// <summary>
    /// How many replications one of the worker's threads should manage in a time. It is 0 until it has done some.
    /// </summary>
    public double Manages(WorkerConnection connection, double seconds) =>
        latest.TryGetValue(connection.Throughput, out var last)
            ? last.Count * Math.Min(FastestGrowth, seconds / last.Seconds)
            : 0;
}
