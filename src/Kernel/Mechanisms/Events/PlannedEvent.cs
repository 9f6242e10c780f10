using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>One event, compiled: its times, and what its actions do.</summary>
internal sealed class PlannedEvent
{
    private readonly ReplicationState replication;
    private readonly Routine values;
    private readonly Routine? first;
    private readonly Routine? interval;
    private readonly Routine? delay;
    private readonly (int Slot, Compartment? From, Compartment? To)[] ends;

    public PlannedEvent(ReplicationState replication, ModelEvent declared, Site site)
    {
        (this.replication, Declared, Site) = (replication, declared, site);
        values = replication.Compile(declared.Actions.Select(action => action.Value()), Site);
        first = Compile(declared.Trigger switch { At at => at.Time, Every every => every.From, _ => null }, "first");
        interval = Compile((declared.Trigger as Every)?.Interval, "interval");
        delay = Compile(declared.Delay, "delay");
        Precedence = Compile(declared.Precedence, "precedence");
        ends = [.. declared.Actions.Select(Ends)];

        if (interval is { IsConstant: true, Results: [not > 0 and var wrong] })
            throw new ModelException(BadInterval(wrong) + ".", declared.Place);
    }

    public ModelEvent Declared { get; }

    public Site Site { get; }

    public Routine? Precedence { get; }

    public int ActionCount => ends.Length;

    /// <summary>Gives each event a site. Those with the same text are numbered, so that each has streams of its own.</summary>
    public static List<(ModelEvent Event, Site Site)> WithSites(IEnumerable<ModelEvent> declared)
    {
        var seen = new Dictionary<string, int>();
        return [.. declared.Select(e => e.Name ?? e.ToString()).Zip(declared, (text, e) => (e, new Site(
            $"event '{Hidden.Shown(text)}'", $"{text}\n{seen[text] = seen.GetValueOrDefault(text, -1) + 1}", e.Place)))];
    }

    /// <summary>A timed event's first time from now on; and if it repeats evenly, its times and which of them that is.</summary>
    public (double Time, Lattice? Times, double Turn) FirstTimes()
    {
        var (time, now) = (first?.Evaluate() ?? replication.Now + Interval(), replication.Now);
        if (double.IsNaN(time)) throw Fail("has a time that is NaN");
        if (FixedInterval is { } spacing && double.IsFinite(time))
        {
            var times = new Lattice(time, spacing);
            var turn = Math.Max(times.FirstFrom(now), 0);
            return (times[turn], times, turn);
        }

        if (Instant.Latest(time) < now && Interval() is var wait)
            time = double.IsFinite(wait) ? time + wait * Math.Ceiling((now - time) / wait) : wait;
        return (time, null, 0);
    }

    /// <summary>The spacing of a repeating event, if that never changes.</summary>
    public double? FixedInterval =>
        interval is { IsConstant: true, Results: [< double.PositiveInfinity and var known] } ? known : null;

    /// <summary>The time from now to its next firing, which is infinite if it does not repeat.</summary>
    public double Interval()
    {
        var wait = interval?.Evaluate() ?? double.PositiveInfinity;
        return wait > 0 ? wait : throw replication.Fail(BadInterval(wait), Declared.Place);
    }

    public double Delay()
    {
        var wait = delay?.Evaluate() ?? 0;
        return wait >= 0 ? wait : throw Fail($"has the delay {Site.Show(wait)}");
    }

    /// <summary>The value of each action, as things stand.</summary>
    public double[] Evaluate() => values.Run();

    public void Apply(ReadOnlySpan<double> evaluated)
    {
        for (var i = 0; i < ends.Length; i++)
        {
            if (ends[i].Slot >= 0) Set(ends[i].Slot, ends[i].To, evaluated[i]);
            else Shift(ends[i].From, ends[i].To, evaluated[i]);
        }
    }

    public SimulationException Fail(string predicate) => replication.Fail($"{Site} {predicate}", Declared.Place);

    private string BadInterval(double wait) => $"{Site} repeats every {Site.Show(wait)}, but the interval must be above 0";

    private Routine? Compile(Expr? expr, string part) =>
        expr is null ? null : replication.Compile(expr, Site with { Key = $"{Site.Key}\n{part}" });

    private (int, Compartment?, Compartment?) Ends(EventAction action)
    {
        Compartment? Find(string? name) => name is null ? null : replication.Compartment(name);
        return action is Assignment set
            ? (replication.Plan.Scope.Slot(set.Target), null,
                replication.Plan.Scope.IsCounted(set.Target) ? Find(set.Target) : null)
            : (-1, Find(((Move)action).From), Find(((Move)action).To));
    }

    private void Set(int slot, Compartment? counted, double value)
    {
        if (counted is not null)
        {
            var holds = counted.IsWhole ? "whole entities" : "an amount";
            value = Counts.Accept(value, counted.IsWhole)
                ?? throw Fail($"sets {counted.Site} to {Site.Show(value)}, but it holds {holds}, never below 0");
        }

        if (counted?.Holder is null) replication.Write(slot, value);
        else if (value > counted.Content) counted.Enter(value - counted.Content);
        else if (value < counted.Content) counted.Leave(counted.Content - value);
    }

    private void Shift(Compartment? from, Compartment? to, double amount)
    {
        if (from is { IsCounted: true }) amount = Math.Min(amount, Math.Max(from.Content, 0));
        var counted = from is { IsCounted: true } ? from : to is { IsCounted: true } ? to : null;
        amount = (counted is not null ? Counts.Accept(amount, counted.IsWhole) : double.IsFinite(amount) ? amount : null)
            ?? throw Fail(
            $"moves {Site.Show(amount)}{(counted is null ? "" : $", which is no number of entities for {counted.Site}")}");
        if (amount == 0) return;
        from?.Leave(amount);
        to?.Enter(amount);
    }
}
