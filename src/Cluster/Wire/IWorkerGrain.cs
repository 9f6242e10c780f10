namespace PoissonPlatform.Cluster.Wire;

/// <summary>What a host can ask of one worker. Records travel as MessagePack.</summary>
[Alias("poisson.worker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>Its <see cref="NodeSettings.Build"/>. This call must never change, so that any two versions can tell.</summary>
    [Alias("build")]
    Task<string> Build();

    /// <summary>A <see cref="Greeting"/>.</summary>
    [Alias("greet")]
    Task<byte[]> Greet();

    /// <summary>Where the active workers listen for hosts. It is how those of a cluster with no Redis are found.</summary>
    [Alias("peers")]
    Task<string[]> Peers();

    /// <summary>Takes a parcel, and gives null or the reason why it cannot.</summary>
    [Alias("take")]
    Task<string?> Take(string hash, byte[] parcel);

    /// <summary>
    /// Begins an <see cref="Order"/> unless it has been begun, and gives a <see cref="Reply"/> within a second. The host asks
    /// again until the range is done, so no call is long, however long a replication is.
    /// </summary>
    [Alias("run")]
    Task<byte[]> Run(byte[] order);

    /// <summary>Stops a range.</summary>
    [Alias("drop")]
    Task Drop(Guid order);
}
