using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Time;

/// <summary>Gives a clock its replications, and takes what they come to.</summary>
internal interface IReplicationSource
{
    /// <summary>The replications from this one on are not wanted.</summary>
    long End { get; }

    /// <summary>The next replication to run, with its state if it was saved in mid-course; or null when none is left.</summary>
    (long Number, Snapshot? Saved)? Claim();

    /// <summary>Takes back a replication, which must begin again.</summary>
    void Return(long number);

    /// <summary>Takes a lane whose calendar shows the end of its replication.</summary>
    void Finish(Lane lane);

    void Fail(long number, SimulationException failure);
}
