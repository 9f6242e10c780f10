using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>
/// The clock's compiled loops. In a round, each lane moves to the earliest time at which a mechanism is due, and that mechanism
/// fires. A lane is held where it is if that would pass a time at which it is observed, so observing changes no digit.
/// </summary>
internal sealed class ClockRoutines
{
    private readonly Block block;
    private readonly LaneContext lanes;

    public ClockRoutines(Block block)
    {
        (this.block, lanes) = (block, block.Lanes);
        (Limit, Moves, CheckAt) = (lanes.Columns.Add(), lanes.Columns.Add(), lanes.Columns.Add());
        if (lanes.Plan.Timeline is { IsEndless: true } or { Grid.Length: > 0 } || block.Motion is not null)
            Next = lanes.Columns.Add();
        (Busy, Held, Idle) = (lanes.AddMask(), lanes.AddMask(), lanes.AddMask());
        foreach (var mechanism in block.Mechanisms) mechanism.Prepare();

        // With nothing between them, one loop applies the counts of a slice and readies the next.
        IsFused = !block.HasRounds && block.Mechanisms.Length == 1 && !lanes.HasOwnCalendars;
        var crosses = block is { Mechanisms: [SlicedFlows] or [SlicedFlows, BufferColumns], Motion: not null }
            && !block.Placement.NeedsSolver && !lanes.Plan.Timeline.IsEndless;
        Round = lanes.Compile(block.HasRounds ? RecordRound : RecordSlice, isChain: block.HasRounds, isLazy: IsFused || crosses);
        if (crosses) Cross = lanes.Compile(RecordCross, isChain: true);
        block.Motion?.Prepare();
        block.Slices?.PrepareDraws(block.HasRounds);
        Apply = block.Slices is not { } slices ? null : lanes.Compile(tape =>
        {
            slices.Apply(tape);
            if (IsFused) RecordSlice(tape);
        });
    }

    public LaneRoutine Round { get; }

    /// <summary>
    /// Where only slices are ever due: a <see cref="Round"/> cut down to the lanes whose levels cross their slice in one step.
    /// It gives them the same digits, and leaves the rest <see cref="Busy"/>.
    /// </summary>
    public LaneRoutine? Cross { get; }

    /// <summary>Moves the counts of a slice.</summary>
    public LaneRoutine? Apply { get; }

    /// <summary>Whether <see cref="Apply"/> goes on with a <see cref="Round"/>.</summary>
    public bool IsFused { get; }

    /// <summary>The latest time to which a lane may move or, with no rounds, the most slices that it may finish.</summary>
    public Address Limit { get; }

    /// <summary>The time to which a lane that is held would have moved. There is none if only the end can hold a lane.</summary>
    public Address? Next { get; }

    /// <summary>With no end time: a lane's moves so far, and the number at which it is held for a check.</summary>
    public Address Moves { get; }

    /// <inheritdoc cref="Moves"/>
    public Address CheckAt { get; }

    /// <summary>The lanes that need a round before the next slice.</summary>
    public LaneMask Busy { get; }

    /// <summary>The lanes whose instant is over, and which cannot go on until they are attended to.</summary>
    public LaneMask Held { get; }

    /// <summary>With no rounds, the lanes in which nothing will ever happen again.</summary>
    public LaneMask Idle { get; }

    private void RecordRound(LaneTape tape)
    {
        var (now, yes, no) = (tape.Now, tape.Constant(1), tape.Constant(0));
        var clocks = block.Mechanisms.Select(mechanism => (Mechanism: mechanism, Due: mechanism.Due(tape)))
            .Where(clock => clock.Due is not null).ToList();

        // Of those that tie, the first in the list wins.
        var (until, wins) = (clocks[^1].Due!, new Wire[clocks.Count]);
        wins[^1] = yes;
        for (var m = clocks.Count - 2; m >= 0; m--)
        {
            until = (wins[m] = clocks[m].Due! <= Instant.Latest(until)).Select(clocks[m].Due!, until);
            for (var later = m + 1; later < clocks.Count; later++) wins[later] &= !wins[m];
        }

        var step = block.Motion?.Try(tape, until);
        var (to, isCut) = (step?.End ?? until, false);
        Wire[] cuts = [.. clocks.Select(clock =>
        {
            if (step is null || clock.Mechanism.DueWithin(tape, step) is not { } earlier) return no;
            var cut = earlier < to;
            (to, isCut) = (cut.Select(earlier, to), true);
            return cut;
        })];

        // Rates are read, and peaks taken, only once all is done that is due at an instant.
        var leaves = lanes.HasSeveralClocks ? until > Instant.Latest(now) : yes;
        var (isStuck, isEndless) = (block.Motion is null ? no : tape.Raised(block.Motion.Stuck), lanes.Plan.Timeline.IsEndless);
        var needsLook = tape.Raised(lanes.Trouble) | (isEndless ? tape[Moves] >= tape[CheckAt] : no);
        if (block.Motion is not null) needsLook &= !tape[block.Motion.IsAhead];
        var moves = to <= tape[Limit] & !(leaves & needsLook) & !isStuck;
        tape.Raise(Held, !moves);
        if (Next is { } next) tape[next] = isStuck.Select(block.Motion?.SolverGoal(tape, until) ?? until, to);
        var arrives = step is null ? moves : moves & to >= until;
        to = moves.Select(to, now);

        RecordPeaks(tape, lanes.HasSeveralClocks ? leaves & to > now : yes);
        if (isEndless) tape[Moves] += to > now;
        foreach (var clock in clocks) clock.Mechanism.Elapse(tape, to);
        block.Motion?.Move(tape, moves, isCut ? to : null);
        tape[Scope.TimeSlot] = to;
        for (var m = 0; m < clocks.Count; m++) clocks[m].Mechanism.Fire(tape, (arrives & wins[m]) | (moves & cuts[m]));
        if (block.Slices is { } slices) tape.Raise(Busy, !slices.Waits);
    }

    private void RecordCross(LaneTape tape)
    {
        var (slices, until) = (block.Slices!, block.Slices!.Due(tape)!);
        var moves = block.Motion!.Cross(tape, until, until <= tape[Limit] & !tape.Raised(lanes.Trouble));
        var to = moves.Select(until, tape.Now);
        RecordPeaks(tape, moves);
        slices.Elapse(tape, to);
        tape[Scope.TimeSlot] = to;
        slices.Fire(tape, moves);
        tape.Raise(Busy, !slices.Waits);
    }

    private void RecordSlice(LaneTape tape)
    {
        var slices = block.Slices!;
        tape.AssumeTime(lanes.Plan.Timeline.SliceEnd(tape[slices.Slice]));
        RecordPeaks(tape, tape.Constant(1));
        var isIdle = slices.ReadyWhole(tape);
        tape.Raise(Idle, isIdle);
        tape.Raise(Held, tape[slices.Slice] >= tape[Limit] | Calendars.Stops(tape, lanes.Plan) | isIdle);
    }

    private void RecordPeaks(LaneTape tape, Wire where)
    {
        var peaks = Peaks.Of(lanes.Plan, varying: false)
            .Select(peak => (lanes.Plan.Scope.Slot(peak.Record), tape.Compiler.Compile(peak.Input))).ToList();
        foreach (var (record, input) in peaks) tape[record] = where.Select(input.Max(tape[record]), tape[record]);
    }
}
