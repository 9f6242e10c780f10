using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>Takes members into and out of each lane's buffers, in the order of <see cref="StageSchedule"/>.</summary>
internal sealed class StageVisits : IVisits
{
    /// <summary>With buffers longer than this, one for each lane would take too much memory.</summary>
    private const double MostCells = 4096;
    private const int MostStages = 64;
    private const int MostCompiled = 16;

    private readonly Floor floor;
    private readonly Columns columns;
    private readonly StageSchedule schedule;
    private readonly LaneStage[] stages;

    // What each flow takes from a stage, and then what each gives to one.
    private readonly (Address Count, double Change, LaneStage Stage)[] moves;
    private readonly Area amounts;
    private readonly int[] moving;
    private ColumnRoutine[] measures = [];
    private ColumnRoutine[] handOns = [];

    public StageVisits(Floor floor, StageSchedule schedule, SlicedFlows sliced, Func<int, Address> countOf)
    {
        var twins = schedule.Stages.Cast<MemberStage>().ToList();
        int Number(Compartment? compartment) => twins.FindIndex(twin => twin.Self == compartment);
        (this.floor, columns, this.schedule) = (floor, floor.Columns, schedule);
        (amounts, moving) = (columns.Add(1), new int[floor.Lanes]);
        stages = [.. twins.Select(twin => new LaneStage(floor.Replication, twin, floor.Lanes) { NextStage = Number(twin.Target) })];
        moves = [.. sliced.Flows
            .SelectMany((flow, f) => flow.Legs.Where(leg => leg.Compartment.Holder is not null && leg.Give != leg.Need)
                .Select(leg => (countOf(f), Change: leg.Give - leg.Need, stages[Number(leg.Compartment)])))
            .OrderBy(move => move.Change > 0)];
    }

    /// <summary>Whether all the stages are buffers whose stays have one law all through a replication.</summary>
    public static bool Fits(StageSchedule schedule) => schedule.Stages.Count <= MostStages
        && schedule.Stages.All(stage => stage is MemberStage { Admissions: { IsSteady: true, Cells: <= MostCells } });

    public void Prepare()
    {
        measures = [.. moves.Select(move => floor.Compile(Measure(move.Count, move.Change), moves.Length <= MostCompiled))];
        handOns = [.. schedule.Stages.Select(stage => floor.Compile(HandOn(stage), stages.Length <= MostCompiled))];
    }

    public void Begin(int lane, int seat)
    {
        try
        {
            foreach (var stage in stages) stage.Start(seat, floor.Replication.Number);
        }
        catch (DrawException)
        {
            floor.Block.Fail(lane);
            foreach (var stage in stages) stage.Delays[seat].Clear();
        }
    }

    public void Visit(int vectors)
    {
        for (var m = 0; m < moves.Length; m++)
        {
            floor.Run(measures[m], vectors);
            Move(moves[m].Stage, vectors);
        }

        // Members who are handed on may be due at once, so the turn goes back to their stage if that has had its own.
        for (int s = 0, handedOn = 0; s < stages.Length; s++)
        {
            Release(s, vectors);
            if (stages[s].NextStage is not (>= 0 and var next) || !Move(stages[next], vectors)) continue;
            if (++handedOn < Limits.Cascade) s = Math.Min(s, next - 1);
            else foreach (var lane in Moving(vectors)) floor.Block.Fail(lane);
        }
    }

    /// <summary>The lanes whose amounts are not 0. It has no branch, since chance decides them.</summary>
    private ReadOnlySpan<int> Moving(int vectors)
    {
        var (all, count) = (moving, 0);
        var live = columns.Span(amounts, vectors)[..floor.Block.Live];
        for (var lane = 0; lane < live.Length; lane++)
        {
            all[count] = lane;
            count += Unsafe.BitCast<bool, byte>(Math.Abs(live[lane]) > 0);
        }

        return all.AsSpan(0, count);
    }

    /// <summary>Admits each lane's amount to a stage, or withdraws it if it is negative. Says whether any moved.</summary>
    private bool Move(LaneStage stage, int vectors)
    {
        Span<double> seats = columns.Span(floor.Seats, vectors), now = columns.Span(floor.Now, vectors);
        var each = columns.Span(amounts, vectors);
        var lanes = Moving(vectors);
        foreach (var lane in lanes)
        {
            try
            {
                var seat = double.ConvertToIntegerNative<int>(seats[lane]);
                if (each[lane] > 0) stage.Admit(seat, each[lane], now[lane]);
                else stage.Withdraw(seat, -each[lane]);
            }
            catch (DrawException)
            {
                floor.Block.Fail(lane);
            }
        }

        return !lanes.IsEmpty;
    }

    /// <summary>Lets out those who are due, and sets the amounts to their numbers.</summary>
    private void Release(int s, int vectors)
    {
        Span<double> seats = columns.Span(floor.Seats, vectors), latest = columns.Span(floor.Latest, vectors);
        var leaving = columns.Span(amounts, vectors);
        var (delays, live, exits) = (stages[s].Delays, floor.Block.Live, 0);
        for (var lane = 0; lane < live; lane++)
        {
            var count = leaving[lane] = delays[double.ConvertToIntegerNative<int>(seats[lane])].Release(latest[lane]);
            exits += Unsafe.BitCast<bool, byte>(count > 0);
        }

        leaving[live..].Clear();
        schedule.Firings += exits;
        floor.Run(handOns[s], vectors);
        for (var lane = floor.Marked(0); lane >= 0; lane = floor.Marked(lane + 1)) floor.Block.Fail(lane);
    }

    /// <summary>Sets the amounts to what a flow's count moves.</summary>
    private Listing Measure(Address count, double change)
    {
        var tape = new Tape();
        return new Listing(tape, [(tape.Load(count) * change, amounts[0])]);
    }

    /// <summary>Moves the amounts from a stage's count to its target's, and marks the lanes in which that overflows.</summary>
    private Listing HandOn(HeldStage stage)
    {
        var tape = new Tape();
        var (leaving, self) = (tape.Load(amounts[0]), floor.States[stage.Self.Slot]);
        if (stage.Target is not { } target) return new Listing(tape, [(tape.Load(self) - leaving, self)], leaving < 0);
        var there = floor.States[target.Slot];
        var after = tape.Load(there) + leaving;
        return new Listing(tape, target == stage.Self ? [] : [(tape.Load(self) - leaving, self), (after, there)],
            target.IsWhole ? (after > Limits.Count) & (leaving > 0) : leaving < 0);
    }
}
