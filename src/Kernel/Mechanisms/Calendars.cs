using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms;

/// <summary>
/// Gives a lane's <see cref="Calendar"/> an instant when it has something due, when the other mechanisms have changed what it
/// watches, and when the stop condition holds.
/// </summary>
/// <param name="lanes">The block.</param>
/// <param name="watches">False if the calendar is called before every move in any case.</param>
/// <param name="isAhead">Not 0 in a lane whose calendar has moved on, and which has yet to follow.</param>
internal sealed class Calendars(LaneContext lanes, bool watches, Address? isAhead) : LaneMechanism
{
    private readonly Address due = lanes.Columns.Add();

    // What the calendars watch, and each one's value when it last looked.
    private Expr[] watched = [];
    private Area seen;

    public override string Name => "events";

    /// <summary>The lanes whose calendars have the turn.</summary>
    public LaneMask Called { get; } = lanes.AddMask();

    /// <summary>The stop condition, if only jumps can change it.</summary>
    public static Wire Stops(LaneTape tape, Plan plan) =>
        plan.Model.StopWhen is { } stop && !plan.Varies(stop) ? tape.Compiler.Compile(stop).Mask : tape.Constant(0);

    public override Wire? Due(LaneTape tape)
    {
        var (template, plan) = (lanes.Template, lanes.Plan);
        HashSet<string> written = [.. lanes.Written.Select(slot => plan.Scope.SlotNames[slot])];
        var changesInLanes = template.Conditions.Count == 0 ? null
            : Dependence.Through(plan.Model, node => node is Reference read && written.Contains(read.Name));
        watched = !watches ? [] :
        [
            .. template.Conditions.Where(test => plan.Varies(test)
                || (!ReferenceEquals(test, plan.Model.StopWhen) && changesInLanes!.Holds(test))).Select(test => !test),
            .. template.WatchedSlots.Where(slot => slot != Scope.TimeSlot && lanes.Written.Contains(slot)).Order()
                .Select(slot => new Reference(plan.Scope.SlotNames[slot])),
        ];
        seen = lanes.Columns.Add(watched.Length);
        var wakes = watches ? Stops(tape, plan) : tape.Constant(0);
        foreach (var (i, value) in watched.Select(tape.Compiler.Compile).Index())
        {
            var before = tape[seen[i]];
            wakes |= value.Node.IsMask ? !value.Is(before) : !value.Is(before) & (value.Is(value) | before.Is(before));
        }

        if (isAhead is { } ahead) wakes &= tape[ahead].Is(tape.Constant(0));
        return wakes.Select(tape.Now, tape[due].Max(tape.Now));
    }

    public override void Fire(LaneTape tape, Wire fires) => tape.Attend(Called, fires);

    public override void Start(int lane) =>
        lanes.Columns[due, lane] = lanes.HasOwnCalendars ? lanes.Plan.Timeline.Start : double.PositiveInfinity;

    /// <summary>Notes when a lane's calendar is next due, and what it has seen. Says whether that time has changed.</summary>
    public bool Note(int lane, Calendar calendar)
    {
        if (watched.Length > 0)
        {
            var values = (lanes[lane].Watched ??= calendar.Replication.Compile(watched)).Run();
            for (var i = 0; i < values.Length; i++) lanes.Columns[seen[i], lane] = values[i];
        }

        var before = lanes.Columns[due, lane];
        return before != (lanes.Columns[due, lane] = calendar.Due);
    }

    /// <summary>Has a lane stop at a time, though nothing happens then.</summary>
    public void Wake(int lane, double time) => lanes.Columns[due, lane] = Math.Min(lanes.Columns[due, lane], time);

    public override bool IsIdle(int lane, ReplicationState replication) => lanes[lane].Calendar.IsIdle;
}
