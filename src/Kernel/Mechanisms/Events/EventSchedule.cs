using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>
/// Runs <c>at</c>, <c>every</c> and <c>when</c>. It has the last turn in an instant, so conditions see what the other
/// mechanisms left. It runs one event at a turn, and reads the conditions again after each.
/// </summary>
internal sealed class EventSchedule : Mechanism
{
    private readonly ReplicationState replication;
    private readonly PlannedEvent[] events;
    private readonly Routine?[] conditions;
    private readonly StaleItems stale;
    private readonly int tieStream;
    private readonly Diary own;

    // The parts of the diary that is open. A block has one for each lane.
    private Standing[] standings;
    private Agenda agenda;
    private double instant;
    private int firedInInstant;

    private EventSchedule(ReplicationState replication)
    {
        this.replication = replication;
        var seen = new Dictionary<string, int>();
        events = [.. replication.Plan.Model.Events.Select(e =>
            new PlannedEvent(replication, e, Repeat(seen, e.Name ?? e.ToString())))];
        conditions = [.. events.Select((e, i) =>
            e.Declared.Trigger is When trigger ? replication.WatchCondition(trigger.Condition, this, i) : null)];
        (stale, tieStream) = (new StaleItems(events.Length), Agenda.OpenTieStream(replication, events));
        (standings, agenda) = own = NewDiary();
    }

    public IReadOnlyList<PlannedEvent> Events => events;

    public static IEnumerable<Mechanism> For(ReplicationState replication) =>
        replication.Plan.Model.Events.IsEmpty ? [] : [new EventSchedule(replication)];

    public Diary NewDiary() => new(new Standing[events.Length], new Agenda(replication, events, tieStream));

    public override void Start() => Start(own);

    public void Start(Diary diary)
    {
        Open(diary);
        agenda.Clear();
        for (var i = 0; i < events.Length; i++)
        {
            standings[i] = default;
            if (conditions[i] is not { } condition) ScheduleFirst(i);
            else if (((When)events[i].Declared.Trigger).FiresAtStart) stale.Add(i);
            else standings[i].Holds = condition.Evaluate() != 0;
        }

        Due = replication.Now;
    }

    /// <summary>Reads every condition, does all that is due now by a diary, and gives that diary's next time.</summary>
    public double RunInstant(Diary diary)
    {
        Open(diary);
        for (var i = 0; i < events.Length; i++)
        {
            if (conditions[i] is not null) stale.Add(i);
        }

        for (Due = replication.Now; Due <= Instant.Latest(replication.Now); Firings++) Fire();
        return Due;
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
        snapshot.SaveOrRestore(standings);
        stale.SaveOrRestore(snapshot);
        agenda.SaveOrRestore(snapshot);
    }

    private static int Repeat(Dictionary<string, int> seen, string text) => seen[text] = seen.GetValueOrDefault(text, -1) + 1;

    private void Open(Diary diary)
    {
        (standings, agenda) = diary;
        (instant, firedInInstant) = (replication.Now, 0);
        stale.Clear();
    }

    private void Review(int i)
    {
        var holds = conditions[i]!.Evaluate() != 0;
        if (holds && !standings[i].Holds) Trigger(i);
        if (!holds && standings[i].Holds && !events[i].Declared.Persistent) agenda.Cancel(i);
        standings[i].Holds = holds;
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
        if (replication.Now > Instant.Latest(instant + 1e-12 * Math.Abs(instant))) (instant, firedInInstant) = (replication.Now, 0);
        if (++firedInInstant > Limits.Cascade + events.Length)
            throw e.Fail($"is part of an endless cascade: over {Limits.Cascade} events have set each other off at one instant");

        if (due.IsTimer && e.Declared.Delay is not null) Trigger(due.Event);
        else e.Apply(due.Values ?? e.Evaluate());
        if (due.IsTimer) ScheduleNext(due.Event);
    }

    private void ScheduleFirst(int i)
    {
        var (time, now) = (events[i].FirstTime(), replication.Now);
        if (events[i].FixedInterval is { } interval && double.IsFinite(time))
        {
            standings[i].Times = new Lattice(time, interval);
            standings[i].Turn = Math.Max(standings[i].Times.FirstFrom(now), 0);
            time = standings[i].Times[standings[i].Turn];
        }
        else if (Instant.Latest(time) < now && events[i].Interval() is var wait)
        {
            time = double.IsFinite(wait) ? time + wait * Math.Ceiling((now - time) / wait) : wait;
        }

        agenda.Add(new Appointment(i, time) { IsTimer = true });
    }

    private void ScheduleNext(int i)
    {
        var time = events[i].FixedInterval is null
            ? replication.Now + events[i].Interval()
            : standings[i].Times[++standings[i].Turn];
        agenda.Add(new Appointment(i, time) { IsTimer = true });
    }
}
