using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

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

    /// <param name="replication">The replication.</param>
    /// <param name="declared">The event.</param>
    /// <param name="repeat">How many events with the same text come before it, so that each has streams of its own.</param>
    public PlannedEvent(ReplicationState replication, ModelEvent declared, int repeat)
    {
        (this.replication, Declared) = (replication, declared);
        var text = declared.Name ?? declared.ToString();
        Site = new Site($"event '{Hidden.Shown(text)}'", $"{text}\n{repeat}", declared.Place);
        values = replication.Compile(
            declared.Actions.Select(action => action is Assignment set ? set.Value : ((Move)action).Amount), Site);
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

    /// <summary>Whether it moves members into or out of a stage or a queue.</summary>
    public bool MovesHeld => Array.Exists(ends, end => (end.From?.Holder ?? end.To?.Holder) is not null);

    /// <summary>The times of its timer from a start on, if it has no delay and they are the same in every replication.</summary>
    public IEnumerable<double>? KnownTimes(double start)
    {
        if (delay is not null || first is { IsConstant: false } || interval is { IsConstant: false }) return null;
        if (Declared.Trigger is When) return [];
        var time = first?.Results[0] ?? start + interval!.Results[0];
        if (FixedInterval is not { } spacing || !double.IsFinite(time)) return Instant.Latest(time) < start ? [] : [time];
        var times = new Lattice(time, spacing);
        return Enumerable.InfiniteSequence(Math.Max(times.FirstFrom(start), 0), 1).Select(turn => times[turn]);
    }

    /// <summary>The first time of a timed event, which may lie before the start.</summary>
    public double FirstTime()
    {
        var time = first?.Evaluate() ?? replication.Now + Interval();
        return double.IsNaN(time) ? throw Fail("has a time that is NaN") : time;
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
            ? (replication.Plan.Scope.Slot(set.Target), null, replication.Plan.Scope.IsCounted(set.Target) ? Find(set.Target) : null)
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
