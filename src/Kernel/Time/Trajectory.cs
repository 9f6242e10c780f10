using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>A clock with one lane, whose caller starts each replication, pauses it at chosen times, and may copy it.</summary>
internal sealed class Trajectory : IReplicationSource
{
    private readonly Block block;
    private readonly Clock clock;
    private long? next;
    private double pausedAt;

    public Trajectory(Plan plan)
    {
        block = new Block(new Placement(plan), InstructionSet.Scalar, 1, canPause: true);
        clock = new Clock(block, this);
    }

    public Calendar Calendar => block.Lanes[0].Calendar;

    /// <summary>The replication as it stands at a pause or at its end.</summary>
    public ReplicationState Replication => Calendar.Replication;

    public Recorder Recorder => Calendar.Recorder;

    /// <summary>What the user should be warned of, over all the replications that it has run.</summary>
    public Incidents Incidents { get; } = new();

    public bool HasEnded => block.Lanes.Live == 0;

    public CancellationToken Cancellation { get => clock.Cancellation; set => clock.Cancellation = value; }

    long IReplicationSource.End => long.MaxValue;

    /// <summary>Runs a whole replication. Its outputs and path are then in the recorder.</summary>
    public void Run(long replication)
    {
        Start(replication);
        RunUntil(double.PositiveInfinity);
    }

    public void Start(long replication)
    {
        clock.Clear();
        (next, pausedAt) = (replication, double.NegativeInfinity);
        clock.Fill();
    }

    /// <summary>Goes on until all that is due by a time has happened, or the replication ends.</summary>
    public void RunUntil(double pause)
    {
        clock.PauseAt(pausedAt = pause);
        clock.Run(long.MaxValue / 2);
        block.Lanes[0].Incidents.MoveTo(Incidents);
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        if (!block.Lanes.IsAllocated) Start(0);
        (block.Lanes.Live, pausedAt) = (snapshot.SaveOrRestore(block.Lanes.Live), snapshot.SaveOrRestore(pausedAt));
        block.Lanes[0].Failure = null;
        clock.SaveOrRestore(0, snapshot);
    }

    /// <summary>
    /// Gives a copy the streams of another replication. It drops what was drawn for the future alone, and the waits with no
    /// memory, so that the copies part at once.
    /// </summary>
    public void Branch(long number)
    {
        // A paused lane is still at its last jump, and nothing may be drawn anew for the time since then.
        if (!HasEnded && block.Calendars is { } calendars && Instant.Latest(block.TimeOf(0)) < pausedAt)
        {
            calendars.Wake(0, pausedAt);
            RunUntil(pausedAt);
        }

        Replication.Number = block.Lanes[0].Number = number;
        Replication.Streams.Seed(number);
        foreach (var streams in block.Lanes.Streams) streams.Seed(0, number);
        foreach (var mechanism in Calendar.Mechanisms) mechanism.Branch();
        foreach (var mechanism in block.Mechanisms) mechanism.Branch(0);
        block.Calendars?.Note(0, Calendar);
    }

    (long Number, Snapshot? Saved)? IReplicationSource.Claim()
    {
        (var claimed, next) = (next, null);
        return claimed is { } number ? (number, null) : null;
    }

    void IReplicationSource.Return(long number) => next = number;

    void IReplicationSource.Finish(Lane lane) => Recorder.Finish();

    void IReplicationSource.Fail(long number, SimulationException failure)
    {
        clock.Clear();
        throw failure;
    }
}
