using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// The next-reaction method (Gibson and Bruck 2000; Anderson 2007). Each flow has its own stream and next time, and an event
/// refreshes only the flows that read what it changed. Scenarios with one seed thus stay coupled.
/// </summary>
internal sealed class NextReaction : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly RandomFlow[] flows;
    private readonly Routine[] rates;
    private readonly FlowTimer[] timers;
    private readonly Tournament times;
    private readonly StaleItems stale;

    public NextReaction(ReplicationState replication, ImmutableArray<Flow> declared)
    {
        this.replication = replication;
        flows = [.. declared.Select(flow => new RandomFlow(replication, flow))];
        rates = [.. declared.Select(flow => replication.Compile(compiler => [compiler.CompileRate(flow.Rate)]))];
        timers = [.. flows.Select(flow => new FlowTimer(replication, flow))];
        (times, stale) = (new Tournament(flows.Length), new StaleItems(flows.Length));
        for (var f = 0; f < flows.Length; f++) replication.Watch(rates[f].Reads.Concat(flows[f].Reads), this, f);
    }

    public override int DrawsPerFiring => 1;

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
            if (Due > Instant.Latest(replication.Now)) return;
        }

        var f = times.Earliest;
        var rate = timers[f].Rate;
        flows[f].Fire();
        timers[f].Renew();
        if (!stale.Holds(f)) SetRate(f, rate);
        Due = IsStale ? double.PositiveInfinity : times.Least;
    }

    public override void Branch() => Start();

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        foreach (var timer in timers) timer.SaveOrRestore(snapshot);
        times.SaveOrRestore(snapshot);
        stale.SaveOrRestore(snapshot);
    }

    private void SetRate(int f, double rate)
    {
        timers[f].SetRate(rate, replication.Now);
        times[f] = timers[f].Due;
    }
}
