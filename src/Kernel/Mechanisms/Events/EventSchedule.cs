using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>
/// Runs <c>at</c>, <c>every</c> and <c>when</c>. It has the last turn in an instant, so conditions see what the other
/// mechanisms left. It runs one event at a turn, and reads the conditions again after each.
/// </summary>
internal sealed class EventSchedule : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly PlannedEvent[] events;
    private readonly Routine?[] conditions;
    private readonly StaleItems stale;
    private readonly EventState[] states;
    private readonly Agenda agenda;
    private double instant;
    private int firedInInstant;

    public EventSchedule(ReplicationState replication, IEnumerable<(ModelEvent Event, Site Site)> declared)
    {
        this.replication = replication;
        events = [.. declared.Select(e => new PlannedEvent(replication, e.Event, e.Site))];
        conditions = [.. events.Select((e, i) =>
            e.Declared.Trigger is When trigger ? replication.WatchCondition(trigger.Condition, this, i) : null)];
        (stale, states) = (new StaleItems(events.Length), new EventState[events.Length]);
        agenda = new Agenda(replication, events);
    }

    public override void Start()
    {
        (instant, firedInInstant) = (replication.Now, 0);
        stale.Clear();
        agenda.Clear();
        for (var i = 0; i < events.Length; i++)
        {
            states[i] = default;
            if (conditions[i] is not { } condition) ScheduleFirst(i);
            else if (((When)events[i].Declared.Trigger).FiresAtStart) stale.Add(i);
            else states[i].Holds = condition.Evaluate() != 0;
        }

        Due = replication.Now;
    }

    public override void Notice(int item)
    {
        stale.Add(item);
        Due = replication.Now;
    }

    public override void Fire()
    {
        foreach (var i in stale.Items) Review(i);
        stale.Clear();
        if (agenda.TakeDue() is { } due) Run(due);
        Due = stale.Items.IsEmpty ? agenda.Next : replication.Now;
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (instant, firedInInstant) = (snapshot.SaveOrRestore(instant), snapshot.SaveOrRestore(firedInInstant));
        snapshot.SaveOrRestore(states);
        stale.SaveOrRestore(snapshot);
        agenda.SaveOrRestore(snapshot);
    }

    private void Review(int i)
    {
        var holds = conditions[i]!.Evaluate() != 0;
        if (holds && !states[i].Holds) Trigger(i);
        if (!holds && states[i].Holds && !events[i].Declared.Persistent) agenda.Cancel(i);
        states[i].Holds = holds;
    }

    private void Trigger(int i)
    {
        var e = events[i];
        agenda.Add(new Appointment(
            i, replication.Now + e.Delay())
        { Values = e.Declared.ValuesFromTrigger ? [.. e.Evaluate()] : null });
    }

    private void Run(Appointment due)
    {
        var e = events[due.Event];
        if (replication.Now > Instant.Latest(instant + 1e-12 * Math.Abs(instant)))
            (instant, firedInInstant) = (replication.Now, 0);
        if (++firedInInstant > Limits.Cascade + events.Length)
            throw e.Fail($"is part of an endless cascade: over {Limits.Cascade} events have set each other off at one instant");

        if (due.IsTimer && e.Declared.Delay is not null) Trigger(due.Event);
        else e.Apply(due.Values ?? e.Evaluate());
        if (due.IsTimer) ScheduleNext(due.Event);
    }

    private void ScheduleFirst(int i)
    {
        var (time, times, turn) = events[i].FirstTimes();
        (states[i].Times, states[i].Turn) = (times ?? default, turn);
        agenda.Add(new Appointment(i, time) { IsTimer = true });
    }

    private void ScheduleNext(int i)
    {
        var time = events[i].FixedInterval is null
            ? replication.Now + events[i].Interval()
            : states[i].Times[++states[i].Turn];
        agenda.Add(new Appointment(i, time) { IsTimer = true });
    }

    /// <summary>Whether an event's condition held when last read, or how far a repeating one has come.</summary>
    private record struct EventState(bool Holds, Lattice Times, double Turn);
}
