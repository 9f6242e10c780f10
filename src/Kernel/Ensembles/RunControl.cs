namespace PoissonPlatform.Kernel;

/// <summary>How a caller follows and stops a run. None of it changes a result.</summary>
public sealed record RunControl
{
    /// <summary>Stops the run promptly, also within a long replication.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears the share of the work that is done, now and then, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Gets every replication, in order.</summary>
    public IReplicationSink? Sink { get; init; }
}
