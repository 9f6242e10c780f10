using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// A model's events as changes of state. A condition's last value is a function of the last state, so an event that it sets
/// off is part of the jump that turned it true.
/// </summary>
internal sealed class ChainEvents
{
    private const int MostTimes = 1_000_000;

    private readonly Plan plan;
    private readonly double[] values;
    private readonly ImmutableArray<ModelEvent> events;
    private readonly Routine conditions;
    private readonly Routine[] actions;
    private readonly bool[] held;
    private readonly bool[] due;

    public ChainEvents(Plan plan, Branches branches, double[] values)
    {
        (this.plan, this.values, events) = (plan, values, plan.Model.Events);
        if (events.FirstOrDefault(e => e.Delay is not null || (events.Length > 1 && e.Precedence is not null)) is { } late)
            throw MarkovForm.Refusal($"the event '{late.Name ?? $"{late}"}' has a delay or a priority", late.Place);
        conditions = branches.Compile(events.Select(e => (e.Trigger as When)?.Condition ?? 0));
        actions = [.. events.Select(e =>
            branches.Compile(e.Actions.Select(a => a is Assignment set ? set.Value : ((Move)a).Amount)))];
        (held, due) = (new bool[events.Length], new bool[events.Length]);
    }

    public bool Any => events.Length > 0;

    public bool AnyTimed => events.Any(e => e.Trigger is not When);

    public IEnumerable<int> ConditionReads => conditions.Reads;

    public IEnumerable<int> Reads => actions.SelectMany(routine => routine.Reads).Concat(conditions.Reads).Concat(
        events.SelectMany(e => e.Actions).OfType<Move>().Select(move => move.From).OfType<string>().Select(plan.Scope.Slot));

    /// <summary>The times at which events are due, in order, each with those events.</summary>
    public List<(double Time, List<int> Events)> Timetable(double end)
    {
        var table = new List<(double Time, List<int> Events)>();
        foreach (var (time, e) in events.SelectMany((e, i) => Times(e, end).Select(time => (time, i))).Order())
        {
            if (table.Count == 0 || time > Instant.Latest(table[^1].Time)) table.Add((Math.Min(time, end), []));
            table[^1].Events.Add(e);
        }

        return table;
    }

    /// <summary>Notes which conditions hold before a change.</summary>
    public void Watch(bool isStart = false)
    {
        var now = conditions.Run();
        for (var e = 0; e < held.Length; e++)
            held[e] = now[e] != 0 && !(isStart && events[e].Trigger is When { FiresAtStart: true });
    }

    /// <summary>Runs the timed events and whatever has been set off, in written order, until nothing is due.</summary>
    public void Settle(List<int>? timed = null)
    {
        timed?.ForEach(e => due[e] = true);
        double[]?[] early = events.Any(e => e.ValuesFromTrigger) ? new double[]?[events.Length] : [];
        for (var turn = 0; ; turn++)
        {
            var now = conditions.Run();
            for (var e = 0; e < held.Length; e++)
            {
                if (events[e].Trigger is When) due[e] = now[e] != 0 ? due[e] || !held[e] : due[e] && events[e].Persistent;
                if (events[e].ValuesFromTrigger) early[e] = due[e] ? early[e] ?? [.. actions[e].Run()] : null;
                held[e] = now[e] != 0;
            }

            if (Array.IndexOf(due, true) is not (>= 0 and var next)) return;
            if (turn > Limits.Cascade) throw new ModelException("Events set each other off without end.", events[next].Place);
            due[next] = false;
            Apply(events[next], events[next].ValuesFromTrigger ? early[next]! : actions[next].Run());
            if (events[next].ValuesFromTrigger) early[next] = null;
        }
    }

    private IEnumerable<double> Times(ModelEvent e, double end)
    {
        double Fixed(Expr time) => plan.Scope.Constant(time)
            ?? throw MarkovForm.Refusal($"the time '{time}' of an event is not the same in every replication", e.Place);
        var start = plan.Timeline.Start;
        bool IsWithin(double time) => Instant.Latest(time) >= start && time <= Instant.Latest(end) && double.IsFinite(time);
        if (e.Trigger is not Every every) return e.Trigger is At at && IsWithin(Fixed(at.Time)) ? [Fixed(at.Time)] : [];

        var interval = Fixed(every.Interval);
        var first = every.From is null ? start + interval : Fixed(every.From);
        if (double.IsPositiveInfinity(interval)) return IsWithin(first) ? [first] : [];
        var count = Math.Max((end - first) / interval + 2, 0);
        return interval > 0 && count <= MostTimes
            ? Enumerable.Range(0, (int)count).Select(k => first + k * interval).Where(IsWithin)
            : throw MarkovForm.Refusal($"the event '{e.Name ?? $"{e}"}' repeats more than {Say.Count(MostTimes)} times", e.Place);
    }

    private void Apply(ModelEvent e, double[] evaluated)
    {
        var scope = plan.Scope;
        double Checked(double value, params string?[] names) => !names.OfType<string>().Any(scope.IsCounted) ? value
            : Counts.Accept(value, whole: true)
            ?? throw new ModelException($"The event '{e}' comes to {Site.Show(value)}, which is no number of entities.", e.Place);

        for (var i = 0; i < evaluated.Length; i++)
        {
            if (e.Actions[i] is Assignment set) values[scope.Slot(set.Target)] = Checked(evaluated[i], set.Target);
            if (e.Actions[i] is not Move move) continue;
            var most = move.From is { } from && scope.IsCounted(from) ? values[scope.Slot(from)] : double.PositiveInfinity;
            var amount = Checked(Math.Min(evaluated[i], most), move.From, move.To);
            if (move.From is not null) values[scope.Slot(move.From)] -= amount;
            if (move.To is not null) values[scope.Slot(move.To)] += amount;
        }
    }
}
