using MessagePack;
using MessagePack.Resolvers;

namespace PoissonPlatform.Cluster.Wire;

internal sealed record Greeting(string Name, int Threads);

/// <summary>One range for one worker.</summary>
/// <param name="Id">Names this attempt at it.</param>
/// <param name="Build">The host's build, in case another has taken the worker's address since they met.</param>
/// <param name="Plan">What <see cref="ISimulationCache.Prepare"/> takes.</param>
/// <param name="Parcels">The hashes of what the plan needs.</param>
/// <param name="First">The first replication.</param>
/// <param name="Count">How many.</param>
/// <param name="KeepsRows">Whether each replication's values are wanted too.</param>
/// <param name="Trace">The W3C trace parent.</param>
internal sealed record Order(
    Guid Id, string Build, byte[] Plan, string[] Parcels, long First, long Count, bool KeepsRows, string? Trace);

internal enum RangeState
{
    Running,
    Lacking,
    Done,
    Failed,

    /// <summary>The worker will not finish it, through no fault of the model.</summary>
    Lost,
}

internal sealed record Reply(RangeState State)
{
    /// <summary>How much of a running range is done, from 0 to 1.</summary>
    public double Share { get; init; }

    public string[]? Lacks { get; init; }

    public byte[]? Tally { get; init; }

    public byte[]? Rows { get; init; }

    /// <summary>The time that its thread took, without planning and waiting.</summary>
    public double Seconds { get; init; }

    public Failure? Failure { get; init; }
}

/// <summary>
/// An exception as plain data. One of a replication comes back as it was thrown, and any other names its worker.
/// </summary>
internal sealed record Failure(string Cause, double Time = 0, long Replication = -1, Place? Place = null)
{
    public static Failure Of(Exception fault) => fault switch
    {
        SimulationException failed => new(failed.Cause, failed.Time, failed.Replication, failed.Place),
        ModelException or DrawException or IOException => new(fault.Message),
        OutOfMemoryException => new("There is not enough memory."),
        _ => new($"A fault in Poisson or one of its plugins: {fault.GetType().Name}: {fault.Message}"),
    };

    public Exception On(string worker) => Replication >= 0
        ? new SimulationException(Cause, Time, Replication, Place)
        : new ClusterException($"The job failed on the worker {worker}. {Cause}");
}

internal static class Packing
{
    private static readonly MessagePackSerializerOptions Options =
        ContractlessStandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    public static byte[] Pack<T>(T message) => MessagePackSerializer.Serialize(message, Options);

    public static T Unpack<T>(byte[] bytes) => MessagePackSerializer.Deserialize<T>(bytes, Options);
}
