using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Marks the lanes in which a timer is due or a condition has changed, and has the clock's own <see cref="EventSchedule"/> run
/// each of those, from the lane's diary and streams.
/// </summary>
internal sealed class EventVisits : IVisits
{
    /// <summary>The times of a timer that are tried first. A lane that meets a later one in mid-slice is run again.</summary>
    private const int TimesTried = 100;

    private readonly Floor floor;
    private readonly ReplicationState replication;
    private readonly EventSchedule schedule;
    private readonly (int Event, Expr Condition)[] conditions;
    private readonly Area holds;
    private readonly Address due;
    private readonly (Diary Diary, StreamState[] Streams)[] seats;
    private ColumnRoutine mark = null!;

    public EventVisits(Floor floor, EventSchedule schedule)
    {
        (this.floor, replication, this.schedule) = (floor, floor.Replication, schedule);
        conditions = [.. replication.Plan.Model.Events.Index().Where(e => e.Item.Trigger is When)
            .Select(e => (e.Index, ((When)e.Item.Trigger).Condition))];
        (holds, due) = (floor.Columns.Add(conditions.Length), floor.Columns.Add(1)[0]);
        seats = new (Diary, StreamState[])[floor.Lanes];
    }

    /// <summary>Whether every event falls on a slice end, and changes nothing but slots.</summary>
    public static bool Fits(EventSchedule schedule, Timeline timeline) => schedule.Events.All(e =>
        !e.MovesHeld && e.KnownTimes(timeline.Start)?.Take(TimesTried).All(time => IsSliceEnd(timeline, time)) == true);

    public void Prepare()
    {
        var tape = new Tape();
        var compiler = new ExprCompiler(tape, replication.Plan.Scope) { Slots = slot => tape.Load(floor.States[slot]) };
        var isDue = tape.Load(due) <= tape.Load(floor.Now[0]);
        mark = floor.Compile(new Listing(tape, [], conditions.Index().Aggregate(isDue, (any, c) =>
            any | !compiler.Compile(c.Item.Condition).Mask.Is(tape.Load(holds[c.Index])))));
    }

    public void Begin(int lane, int seat)
    {
        if (seats[seat].Diary is null) seats[seat] = (schedule.NewDiary(), new StreamState[replication.Streams.Count]);

        // The start values may draw from the streams, so they are set again.
        replication.Start(replication.Number);
        schedule.Start(seats[seat].Diary);
        replication.Streams.States.CopyTo(seats[seat].Streams);
        floor.Columns[due, lane] = double.NegativeInfinity;
    }

    public void Visit(int vectors)
    {
        floor.Run(mark, vectors);
        for (var lane = floor.Marked(0); lane >= 0; lane = floor.Marked(lane + 1))
        {
            try
            {
                if (floor.Block.TryShow(lane)) RunEvents(lane);
            }
            catch (Exception failure) when (failure is SimulationException or DrawException)
            {
                floor.Block.Fail(lane);
            }
        }
    }

    private static bool IsSliceEnd(Timeline timeline, double time) =>
        time == timeline.End || time > Instant.Latest(timeline.End)
        || (time < timeline.End && time == timeline.Slices[timeline.Slices.LastBy(time)]);

    private void RunEvents(int lane)
    {
        var (columns, values) = (floor.Columns, replication.Values);
        var (diary, streams) = seats[(int)columns[floor.Seats[0], lane]];
        streams.CopyTo(replication.Streams.States);
        var next = columns[due, lane] = schedule.RunInstant(diary);
        replication.Streams.States.CopyTo(streams);
        for (var slot = Scope.TimeSlot + 1; slot < values.Length; slot++) columns[floor.States[slot], lane] = values[slot];
        for (var c = 0; c < conditions.Length; c++) columns[holds[c], lane] = diary.Standings[conditions[c].Event].Holds ? 1 : 0;
        if (!IsSliceEnd(replication.Plan.Timeline, next)) floor.Block.Fail(lane);
    }
}
