using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Compilation;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Slices beside buffers, in vector lanes. Members come and go only at slice ends, so between moving the counts and reading the
/// rates, each lane visits its own delays, in the order of <see cref="StageSchedule"/>.
/// </summary>
internal sealed class StageBlock : SliceBlock
{
    /// <summary>With buffers longer than this, one for each lane would take too much memory.</summary>
    private const double MostCells = 4096;
    private const int MostStages = 256;
    private const int MostCompiled = 16;

    private readonly StageSchedule schedule;
    private readonly LaneStage[] stages;

    // What each flow takes from a stage, and then what each gives to one.
    private readonly (Address Count, double Change, LaneStage Stage)[] moves;
    private readonly Dictionary<Lane, int> seats = [];
    private readonly Area seatOfLane;
    private readonly Area times;
    private readonly Area horizons;
    private readonly Area amounts;
    private readonly int[] moving;
    private readonly byte[] marks;
    private ColumnRoutine tellTime = null!;
    private ColumnRoutine[] handOns = [];
    private ColumnRoutine review = null!;

    public StageBlock(Worker worker, SlicedFlows twin, StageSchedule schedule, InstructionSet set, int vectors)
        : base(worker, twin, set, vectors)
    {
        var members = schedule.Stages.Cast<MemberStage>().ToList();
        (this.schedule, seatOfLane, times, horizons) = (schedule, Columns.Add(1), Columns.Add(1), Columns.Add(1));
        (amounts, moving, marks) = (Columns.Add(1), new int[vectors * set.Width], new byte[vectors]);
        stages = [.. members.Select(stage => new LaneStage(Situation, stage, vectors * set.Width)
        {
            NextStage = members.FindIndex(other => other.Self == stage.Target),
        })];
        moves =
        [
            .. twin.Flows.SelectMany((flow, f) => flow.Legs.Where(leg => leg.Compartment.Holder is not null && leg.Give != leg.Need)
                .Select(leg => (CountOf(f), leg.Give - leg.Need, stages[members.FindIndex(s => s.Self == leg.Compartment)])))
                .OrderBy(move => move.Item2 > 0),
        ];
    }

    /// <summary>Whether all the stages are buffers whose stays have one law all through a replication.</summary>
    public static bool Fits(Clock clock, SlicedFlows sliced, StageSchedule schedule) =>
        !clock.HasMotion && clock.Situation.Plan is { Method: null or Method.Poisson, Settings.Guard: not PoissonPlatform.Guard.None }
        && sliced.Flows.All(flow => flow.HasFixedAmounts && flow.Flow.Coupling is null) && schedule.Stages.Count <= MostStages
        && schedule.Stages.All(stage => stage is MemberStage { Admissions: { IsSteady: true, Cells: <= MostCells } });

    protected override Listing Plan()
    {
        var tape = new Tape();
        var slice = tape.Load(States[Scope.TimeSlot]);
        var isLast = slice.Is(tape.Constant(Timeline.SliceCount));
        var now = isLast.Select(tape.Constant(Timeline.End), Timeline.Slices.At(slice));

        // Exits fall on slice ends, up to rounding, so any that is less than a part of a step past one belongs to it.
        var latest = now + Timeline.Step!.Value / 4;
        if (Timeline.LastShare < 1) latest = isLast.Select(tape.Constant(Instant.Latest(Timeline.End)), latest);
        tellTime = new ColumnRoutine(new Listing(tape, [(now, times[0]), (latest, horizons[0])]), Set, Vectors);
        handOns = [.. schedule.Stages.Select(stage =>
            new ColumnRoutine(HandOn(stage), Set, Vectors, stages.Length <= MostCompiled))];
        review = new ColumnRoutine(Tapes().Review(Horizon, Trouble), Set, Vectors);
        return Tapes().Apply(Horizon, Trouble);
    }

    protected override void Step(Span<byte> flags, int vectors)
    {
        base.Step(marks, vectors);
        tellTime.Run(Columns.All, marks, vectors);
        foreach (var (count, change, stage) in moves)
        {
            var each = Columns.Span(amounts, vectors);
            for (var lane = 0; lane < Live; lane++) each[lane] = Columns[count, lane] * change;
            Move(stage);
        }

        // Members who are handed on may be due at once, so the turn goes back to their stage if that has had its own.
        for (int s = 0, handedOn = 0; s < stages.Length; s++)
        {
            Release(s, vectors);
            if (stages[s].NextStage is not (>= 0 and var next) || !Move(stages[next])) continue;
            if (++handedOn < Limits.Cascade) s = Math.Min(s, next - 1);
            else foreach (var lane in Moving()) Fail(lane);
        }

        review.Run(Columns.All, flags, vectors);
    }

    protected override void Begin(int lane, Lane state)
    {
        base.Begin(lane, state);
        seats.TryAdd(state, seats.Count);
        Columns[seatOfLane[0], lane] = seats[state];
        try
        {
            foreach (var stage in stages) stage.Start(seats[state], state.Replication);
        }
        catch (DrawException)
        {
            Fail(lane);
            foreach (var stage in stages) stage.Delays[seats[state]].Clear();
        }
    }

    // With every rate at 0, members may yet leave a stage.
    protected override bool GoesOnDespiteTrouble(int lane)
    {
        Guard(lane);
        return true;
    }

    /// <summary>Leaves a lane to the clock, which words the error.</summary>
    private void Fail(int lane) => (LaneAt(lane).HasFailed, Columns[Horizon, lane]) = (true, double.NegativeInfinity);

    /// <summary>The lanes whose amounts are not 0. It has no branch, since chance decides them.</summary>
    private ReadOnlySpan<int> Moving()
    {
        var (all, count) = (moving, 0);
        var live = Columns.Span(amounts, Vectors)[..Live];
        for (var lane = 0; lane < live.Length; lane++)
        {
            all[count] = lane;
            count += Unsafe.BitCast<bool, byte>(Math.Abs(live[lane]) > 0);
        }

        return all.AsSpan(0, count);
    }

    /// <summary>Admits each lane's amount to a stage, or withdraws it if it is negative. Says whether any moved.</summary>
    private bool Move(LaneStage stage)
    {
        Span<double> seat = Columns.Span(seatOfLane, Vectors), now = Columns.Span(times, Vectors);
        var each = Columns.Span(amounts, Vectors);
        var lanes = Moving();
        foreach (var lane in lanes)
        {
            try
            {
                var own = double.ConvertToIntegerNative<int>(seat[lane]);
                if (each[lane] > 0) stage.Admit(own, each[lane], now[lane]);
                else stage.Withdraw(own, -each[lane]);
            }
            catch (DrawException)
            {
                Fail(lane);
            }
        }

        return !lanes.IsEmpty;
    }

    /// <summary>Lets out those who are due, and sets the amounts to their numbers.</summary>
    private void Release(int s, int vectors)
    {
        Span<double> seat = Columns.Span(seatOfLane, vectors), latest = Columns.Span(horizons, vectors);
        var leaving = Columns.Span(amounts, vectors);
        var (delays, live, exits) = (stages[s].Delays, Live, 0);
        for (var lane = 0; lane < live; lane++)
        {
            var count = leaving[lane] = delays[double.ConvertToIntegerNative<int>(seat[lane])].Release(latest[lane]);
            exits += Unsafe.BitCast<bool, byte>(count > 0);
        }

        leaving[live..].Clear();
        schedule.Firings += exits;
        handOns[s].Run(Columns.All, marks, vectors);
        if (!marks.AsSpan(0, vectors).ContainsAnyExcept((byte)0)) return;
        for (var lane = 0; lane < live; lane++)
        {
            if ((marks[lane / Set.Width] >> (lane % Set.Width) & 1) != 0) Fail(lane);
        }
    }

    /// <summary>Moves the amounts from a stage's count to its target's, and flags the lanes in which that overflows.</summary>
    private Listing HandOn(HeldStage stage)
    {
        var tape = new Tape();
        var (leaving, self) = (tape.Load(amounts[0]), States[stage.Self.Slot]);
        if (stage.Target is not { } target) return new Listing(tape, [(tape.Load(self) - leaving, self)], leaving < 0);
        var there = States[target.Slot];
        var after = tape.Load(there) + leaving;
        return new Listing(tape, target == stage.Self ? [] : [(tape.Load(self) - leaving, self), (after, there)],
            target.IsWhole ? (after > Limits.Count) & (leaving > 0) : leaving < 0);
    }
}
