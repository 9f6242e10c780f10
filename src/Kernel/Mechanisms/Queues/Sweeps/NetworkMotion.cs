using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Moves the time on by sweeping a network of queues.</summary>
internal sealed class NetworkMotion(ReplicationState replication, QueueNetwork network) : Motion(replication)
{
    public override bool MovesLevels => false;

    public override void Advance(double until, Recorder recorder)
    {
        if (!recorder.IsDueBefore(until)) network.Sweep(until);
        else if (network.Sweep(recorder.Next)) recorder.Record();
    }
}
