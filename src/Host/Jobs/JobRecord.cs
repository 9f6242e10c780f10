namespace PoissonPlatform.Host.Jobs;

/// <summary>Where a job stands. The store keeps these numbers, and keeps a running job as queued.</summary>
internal enum JobState
{
    Queued = 0,
    Running = 1,
    Done = 2,
    Failed = 3,
    Cancelled = 4,
}

/// <summary>What is known of a job, without its request and result.</summary>
/// <param name="Id">Thirty-two hexadecimal digits, which are also the id of its trace.</param>
/// <param name="Kind">The name of its <see cref="JobKind"/>.</param>
/// <param name="Model">The name of its model.</param>
/// <param name="Created">When it was accepted.</param>
internal sealed record JobRecord(string Id, string Kind, string Model, DateTimeOffset Created)
{
    public JobState State { get; init; }

    public double Progress { get; init; }

    /// <summary>The time that it has run, without its waits.</summary>
    public double Seconds { get; init; }

    public DateTimeOffset? Ended { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }
}
