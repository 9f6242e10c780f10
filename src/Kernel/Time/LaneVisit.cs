using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>What became of a lane that was attended to.</summary>
internal enum LaneOutcome { GoesOn, Paused, Ended }

/// <summary>
/// Does for one lane what a routine has flagged it for. All that is due at an instant happens first; then the stop condition is
/// read, and then the grid is recorded.
/// </summary>
internal sealed class LaneVisit(Block block, ClockRoutines routines)
{
    /// <summary>With no end time, a lane is checked after every so many moves.</summary>
    private const int MovesBetweenChecks = 4096;

    private readonly LaneContext lanes = block.Lanes;
    private readonly Columns columns = block.Lanes.Columns;
    private readonly Timeline timeline = block.Lanes.Plan.Timeline;

    // Timers come between the slices and the calendar, so with them the calendar must wait for its turn.
    private readonly bool runsAtOnce = block.HasRounds && block.Placement.TimedEvents.Count == 0;

    /// <summary>The time at which lanes pause.</summary>
    public double Pause { get; set; } = double.PositiveInfinity;

    /// <summary>Readies a lane whose calendar has started.</summary>
    public void Start(int lane)
    {
        lanes.Store(lane);
        lanes.TimeOf(lane) = timeline.Start;
        (columns[routines.Moves, lane], columns[routines.CheckAt, lane]) = (0, MovesBetweenChecks);
        foreach (var streams in lanes.Streams) streams.Seed(lane, lanes[lane].Number);
        block.Motion?.Start(lane);
        foreach (var mechanism in block.Mechanisms) mechanism.Start(lane);
        SetLimit(lane, lanes[lane].Calendar);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneOutcome Attend(int lane)
    {
        if (!block.HasRounds) lanes.TimeOf(lane) = block.TimeOf(lane);
        var calendar = lanes.Load(lane);
        foreach (var mechanism in block.Mechanisms) mechanism.Attend(lane, calendar.Replication);
        var isHeld = routines.Held.Has(lane);
        if ((isHeld || runsAtOnce || block.Calendars?.Called.Has(lane) == true) && calendar.RunInstant())
            return LaneOutcome.Ended;

        // What the calendar has changed may change the lane's next time.
        var hasChanged = (!isHeld || lanes.HasOwnCalendars) && Store(lane, calendar);
        return isHeld && !hasChanged ? Release(lane, calendar) : LaneOutcome.GoesOn;
    }

    /// <summary>Lets a lane go as far as the next time at which it is observed.</summary>
    public void SetLimit(int lane, Calendar calendar)
    {
        var time = Math.Min(Math.Min(calendar.Recorder.Next, Pause), timeline.End);
        columns[routines.Limit, lane] = block.HasRounds ? Math.Min(Instant.Latest(time), double.MaxValue) : Math.Min(
            time >= timeline.End ? timeline.SliceCount : timeline.Slices.LastBy(time),
            timeline.IsEndless ? columns[routines.CheckAt, lane] : timeline.SliceCount);
    }

    private bool Store(int lane, Calendar calendar) => lanes.Store(lane) | (block.Calendars?.Note(lane, calendar) ?? false);

    /// <summary>Deals with whatever holds a lane whose instant is over.</summary>
    private LaneOutcome Release(int lane, Calendar calendar)
    {
        var (replication, last) = (calendar.Replication, Math.Min(timeline.End, Pause));
        if (Instant.Latest(replication.Now) >= Pause) return LaneOutcome.Paused;
        if (lanes.Trouble.Has(lane))
        {
            foreach (var mechanism in block.Mechanisms) mechanism.Explain(lane, replication);
            return LaneOutcome.GoesOn;
        }

        if (timeline.IsEndless) CheckEndless(lane, calendar);
        var next = block.HasRounds ? routines.Next is { } noted
            ? columns[noted, lane]
            : Math.BitIncrement(columns[routines.Limit, lane])
            : routines.Idle.Has(lane) ? double.PositiveInfinity
            : timeline.SliceEnd(columns[block.Slices!.Slice, lane] + 1);
        if (block.Motion?.Stuck.Has(lane) == true)
        {
            block.Motion.Solve(lane, calendar, next > Instant.Latest(last) ? last : next);
            Store(lane, calendar);
        }
        else
        {
            if (double.IsPositiveInfinity(Math.Min(next, last))) throw calendar.NothingLeft(replication.Now);
            for (var recorder = calendar.Recorder; recorder.IsDueBefore(next) && recorder.Next < last; recorder.Record())
                Show(lane, replication, recorder.Next);
            if (Instant.Latest(last) < next)
            {
                Show(lane, replication, last);
                return last < timeline.End ? LaneOutcome.Paused : LaneOutcome.Ended;
            }
        }

        SetLimit(lane, calendar);
        return LaneOutcome.GoesOn;
    }

    /// <summary>
    /// Puts a time before the lane's next jump, and the levels then, into its calendar until that is next loaded.
    /// </summary>
    private void Show(int lane, ReplicationState replication, double time)
    {
        block.Motion?.Peek(lane, time, replication.Values);
        replication.Values[Scope.TimeSlot] = time;
    }

    private void CheckEndless(int lane, Calendar calendar)
    {
        var moves = columns[block.HasRounds ? routines.Moves : block.Slices!.Slice, lane];
        if (moves < columns[routines.CheckAt, lane]) return;
        columns[routines.CheckAt, lane] += MovesBetweenChecks;
        var isIdle = block.Motion is null;
        foreach (var mechanism in block.Mechanisms) isIdle = isIdle && mechanism.IsIdle(lane, calendar.Replication);
        if (isIdle) throw calendar.NothingLeft(calendar.Replication.Now);
        if (moves > Limits.StepsWithoutEnd) throw calendar.TooManySteps();
    }
}
