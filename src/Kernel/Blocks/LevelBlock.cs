using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Slices beside smooth levels, in vector lanes. Before each draw the levels cross the slice as in <see cref="SliceMotion"/>.
/// </summary>
internal sealed class LevelBlock : SliceBlock
{
    private readonly SliceMotion motion;
    private readonly byte[] marks;
    private Address done;
    private ColumnRoutine oneTry = null!;
    private ColumnRoutine ready = null!;

    public LevelBlock(Worker worker, SlicedFlows twin, SliceMotion motion, InstructionSet set, int vectors)
        : base(worker, twin, set, vectors) =>
        (this.motion, marks) = (motion, new byte[vectors]);

    protected override Listing Plan()
    {
        var progress = Columns.Add(2);
        done = progress[0];
        oneTry = new ColumnRoutine(Try(progress[1]), Set, Vectors, isChain: true);
        ready = new ColumnRoutine(Tapes().Ready(), Set, Vectors);
        return Tapes().Apply(Horizon, Trouble, (0, done), (1, progress[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Step(Span<byte> flags, int vectors)
    {
        var tries = 0;
        do oneTry.Run(Columns.All, marks, vectors);
        while (Marked(0, vectors) < Live && ++tries < SliceMotion.MostTries);
        for (var lane = Marked(0, vectors); lane < Live; lane = Marked(lane + 1, vectors)) InScalar(lane, finish: true);

        ready.Run(Columns.All, marks, vectors);
        for (var lane = Marked(0, vectors); lane < int.MaxValue; lane = Marked(lane + 1, vectors)) InScalar(lane, finish: false);
        base.Step(flags, vectors);
    }

    protected override void Begin(int lane, Lane state)
    {
        base.Begin(lane, state);
        Columns[done, lane] = 1;
    }

    protected override bool GoesOnDespiteTrouble(int lane) => true;

    protected override void Record(Lane state)
    {
        motion.Peek(Timeline.Grid[state.Rows]);
        base.Record(state);
        motion.Return();
    }

    private int Marked(int from, int vectors) => Flags.First(marks.AsSpan(0, vectors), Set.Width, from);

    /// <summary>Has the twin finish a lane's slice, or check and cap its means.</summary>
    private void InScalar(int lane, bool finish)
    {
        if (lane >= Live || LaneAt(lane) is { IsNew: true } or { HasFailed: true })
        {
            Park(lane);
            return;
        }

        try
        {
            Show(lane);
            if (!finish) Guard(lane);
            else Finish(lane);
        }
        catch (SimulationException)
        {
            Fail(lane);
            Park(lane);
        }
    }

    private void Finish(int lane)
    {
        motion.Finish(Columns[done, lane], TimeAt(Columns[States[Scope.TimeSlot], lane] + 1));
        foreach (var slot in motion.Stride.Slots) Columns[States[slot], lane] = Replication.Values[slot];
    }

    private Listing Try(Address next)
    {
        var tape = new Tape();
        var (slice, last) = (tape.Load(States[Scope.TimeSlot]), Timeline.SliceCount - 1);
        var lastLength = tape.Constant(motion.Length(Timeline.Slices[last], Timeline.End));
        var length = slice.Is(tape.Constant(last)).Select(lastLength, tape.Constant(Timeline.Step!.Value));
        var before = new Crossing(Timeline.Slices.At(slice), length, tape.Load(done), tape.Load(next));
        var (levels, after) = motion.Stride.Try(slot => tape.Load(States[slot]), before);
        return new Listing(
            tape, [.. levels.Zip(motion.Stride.Slots, (level, slot) => (level, States[slot])), (after.Done, done),
                (after.Next, next)], after.Done < 1);
    }
}
