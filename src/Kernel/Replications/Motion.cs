using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>What moves a replication on between jumps. This one only moves the time; a model with levels needs more.</summary>
internal class Motion(ReplicationState replication)
{
    /// <summary>Its moves since they were last handed to the instruments.</summary>
    public WorkDone Done;

    /// <summary>Whether nothing moves but the time.</summary>
    public virtual bool IsIdle => true;

    /// <summary>Whether its work is the integration of levels. If not, it is counted among some mechanism's events.</summary>
    public virtual bool MovesLevels => GetType() != typeof(Motion);

    /// <summary>Begins a replication, once the start values are in place.</summary>
    public virtual void Start()
    {
    }

    /// <summary>
    /// Moves the time and the levels on to <paramref name="until"/>, or to an earlier time at which one of the replication's
    /// conditions changes. It records the grid points that it passes, but not one that ties with where it ends.
    /// Infinite time is reached only when nothing is left to happen.
    /// </summary>
    public virtual void Advance(double until, Recorder recorder)
    {
        while (recorder.IsDueBefore(until))
        {
            replication.Values[Planning.Scope.TimeSlot] = recorder.Next;
            recorder.Record();
        }

        replication.Values[Planning.Scope.TimeSlot] = until;
    }

    /// <summary>Moves an idle replication on to infinite time.</summary>
    public virtual void Settle() => replication.Values[Planning.Scope.TimeSlot] = double.PositiveInfinity;

    /// <summary>Saves or restores all that it holds outside the replication's values.</summary>
    public virtual void SaveOrRestore(Snapshot snapshot)
    {
    }
}
