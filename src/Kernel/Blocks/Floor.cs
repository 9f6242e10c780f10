using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>What a <see cref="VisitedBlock"/> shows to its visitors.</summary>
internal sealed class Floor(
    VisitedBlock block, ReplicationState replication, Columns columns, Area states, InstructionSet set, int vectors)
{
    public VisitedBlock Block => block;

    public ReplicationState Replication => replication;

    public Columns Columns => columns;

    public Area States => states;

    public int Lanes { get; } = vectors * set.Width;

    public Area Seats { get; } = columns.Add(1);

    public Area Now { get; } = columns.Add(1);

    /// <summary>The latest time that is due now.</summary>
    public Area Latest { get; } = columns.Add(1);

    /// <summary>The flags of the routine that ran last.</summary>
    public byte[] Marks { get; } = new byte[vectors];

    public ColumnRoutine Compile(Listing listing, bool toMachineCode = true) => new(listing, set, vectors, toMachineCode);

    public void Run(ColumnRoutine routine, int used) => routine.Run(columns.All, Marks, used);

    /// <summary>The first marked lane from this one on that holds a replication, or -1.</summary>
    public int Marked(int from)
    {
        var (width, live) = (set.Width, block.Live);
        var lane = Flags.First(Marks.AsSpan(0, (live + width - 1) / width), width, from);
        return lane < live ? lane : -1;
    }
}
