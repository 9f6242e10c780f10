using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>
/// One way in which replications jump, written for all the lanes of a block. In a round, each lane moves to the earliest time
/// at which a mechanism is due, and that one fires. The methods that take a tape are called once, to record the round.
/// </summary>
internal abstract class LaneMechanism
{
    /// <summary>Its name in telemetry.</summary>
    public abstract string Name { get; }

    /// <summary>What it has done since the clock last handed its counts to the instruments.</summary>
    public WorkDone Done;

    /// <summary>Compiles the routines that it runs itself.</summary>
    public virtual void Prepare()
    {
    }

    /// <summary>
    /// When it next acts, which is now or later; or null if it acts only after slices. Where the state gives no such time it
    /// raises <see cref="LaneContext.Trouble"/>.
    /// </summary>
    public abstract Wire? Due(LaneTape tape);

    /// <summary>An earlier time at which it acts, if it can tell only from the path that the levels will take.</summary>
    public virtual Wire? DueWithin(LaneTape tape, LevelStep step) => null;

    /// <summary>Time passes, from the tape's time to a later one or the same. Nothing has moved yet.</summary>
    public virtual void Elapse(LaneTape tape, Wire to)
    {
    }

    /// <summary>Acts in some lanes, whose time and levels have moved.</summary>
    public virtual void Fire(LaneTape tape, Wire fires)
    {
    }

    /// <summary>Deals with the masks that it raised in a round.</summary>
    public virtual void AfterRound()
    {
    }

    /// <summary>Called when the sliced flows of every lane have fired.</summary>
    public virtual void AfterSlice()
    {
    }

    /// <summary>Begins a replication. The start values are in place and the streams are seeded.</summary>
    public abstract void Start(int lane);

    /// <summary>Does for one lane what it asked for with <see cref="LaneTape.Attend"/>, if it did.</summary>
    public virtual void Attend(int lane, ReplicationState replication)
    {
    }

    /// <summary>Throws the error of a lane in trouble, or ends the trouble, if that is its own.</summary>
    public virtual void Explain(int lane, ReplicationState replication)
    {
    }

    /// <summary>Whether it will change nothing more unless something else changes first.</summary>
    public abstract bool IsIdle(int lane, ReplicationState replication);

    /// <summary>Drops what it has drawn ahead, for a copy of a replication that has been given new streams.</summary>
    public virtual void Branch(int lane)
    {
    }

    /// <summary>Moves what it holds outside the columns to another lane.</summary>
    public virtual void Move(int from, int to)
    {
    }

    /// <summary>Saves or restores what it holds outside the columns.</summary>
    public virtual void SaveOrRestore(int lane, Snapshot snapshot)
    {
    }
}

/// <summary>How far the levels can go in this round, if nothing jumps.</summary>
/// <param name="End">The time that they can reach.</param>
/// <param name="Ranges">Bounds until then on the time and on each level, by its present value.</param>
internal sealed record LevelStep(Wire End, Dictionary<Wire, Enclosure> Ranges);
