using PoissonPlatform.Kernel;

namespace PoissonPlatform.Cluster;

/// <summary>Replications of one simulation that are to be run by workers: a run, or one design point of a study.</summary>
/// <param name="Simulation">The host's own plan of it, which reads the tallies.</param>
/// <param name="Plan">What a worker's <see cref="ISimulationCache"/> makes the same simulation from.</param>
/// <param name="Parcels">What that needs. A worker is sent those that it lacks.</param>
/// <param name="Wanted">The replications, in order.</param>
/// <param name="Count">Gets each range once, in any order, on the thread that asked for the work.</param>
internal sealed record EnsembleRequest(
    Simulation Simulation, byte[] Plan, ImmutableArray<Parcel> Parcels,
    ImmutableArray<(long First, long End)> Wanted, Action<long, Tally> Count)
{
    /// <summary>Gets every replication in order.</summary>
    public IReplicationSink? Sink { get; init; }
}

/// <summary>Something large that travels once to each worker: a model's source, or a version of a plugin.</summary>
/// <param name="Hash">The hash of its content.</param>
/// <param name="Pack">Gives its bytes.</param>
internal sealed record Parcel(string Hash, Func<byte[]> Pack);
