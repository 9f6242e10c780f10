using PoissonPlatform.Kernel.Compilation;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// The next-reaction method (Gibson and Bruck 2000; Anderson 2007). Each flow has its own stream and next time, and an event
/// refreshes only the flows that read what it changed. Scenarios with one seed thus stay coupled.
/// </summary>
internal sealed class NextReaction : Mechanism
{
    private readonly Situation situation;
    private readonly RandomFlow[] flows;
    private readonly Routine[] rates;
    private readonly FlowTimer[] timers;
    private readonly Tournament times;
    private readonly StaleItems stale;

    public NextReaction(Situation situation, ImmutableArray<Flow> declared)
    {
        this.situation = situation;
        flows = [.. declared.Select(flow => new RandomFlow(situation, flow))];
        rates = [.. declared.Select(flow => situation.Compile(compiler => [compiler.CompileRate(flow.Rate)]))];
        timers = [.. flows.Select(flow => new FlowTimer(situation, flow))];
        (times, stale) = (new Tournament(flows.Length), new StaleItems(flows.Length));
        for (var f = 0; f < flows.Length; f++) situation.Watch(rates[f].Reads.Concat(flows[f].Reads), this, f);
    }

    public override void Start()
    {
        stale.Clear();
        times.Clear();
        for (var f = 0; f < flows.Length; f++)
        {
            timers[f].Start();
            Notice(f);
        }

        Due = double.PositiveInfinity;
    }

    public override void Notice(int item)
    {
        IsStale = true;
        stale.Add(item);
    }

    public override void Resume()
    {
        foreach (var f in stale.Items) SetRate(f, flows[f].Effective(rates[f].Evaluate()));
        stale.Clear();
        (IsStale, Due) = (false, times.Least);
    }

    public override void Fire()
    {
        // A tied jump has changed the rates, and may have emptied a source.
        if (IsStale)
        {
            Resume();
            if (Due > Instant.Latest(situation.Now)) return;
        }

        var f = times.Earliest;
        var rate = timers[f].Rate;
        flows[f].Fire();
        timers[f].Renew();
        if (!stale.Holds(f)) SetRate(f, rate);
        Due = IsStale ? double.PositiveInfinity : times.Least;
    }

    public override void Branch() => Start();

    public override void Keep(Snapshot snapshot)
    {
        base.Keep(snapshot);
        foreach (var timer in timers) timer.Keep(snapshot);
        times.Keep(snapshot);
        stale.Keep(snapshot);
    }

    private void SetRate(int f, double rate)
    {
        timers[f].SetRate(rate, situation.Now);
        times[f] = timers[f].Due;
    }
}
