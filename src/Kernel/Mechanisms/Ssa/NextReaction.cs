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
    private readonly int[] streams;
    private readonly double[] rate;
    private readonly double[] wait;
    private readonly Tournament times;
    private readonly StaleItems stale;

    public NextReaction(Situation situation, ImmutableArray<Flow> declared)
    {
        this.situation = situation;
        flows = [.. declared.Select(flow => new RandomFlow(situation, flow))];
        rates = [.. declared.Select(flow => situation.Compile(compiler => [compiler.CompileRate(flow.Rate)]))];
        streams = [.. flows.Select(flow => situation.Streams.Open(flow.Site.Key))];
        (rate, wait, times, stale) =
            (new double[flows.Length], new double[flows.Length], new Tournament(flows.Length), new StaleItems(flows.Length));
        for (var f = 0; f < flows.Length; f++) situation.Watch(rates[f].Reads.Concat(flows[f].Reads), this, f);
    }

    public override void Start()
    {
        stale.Clear();
        times.Clear();
        for (var f = 0; f < flows.Length; f++) DrawWait(f);
        Due = double.PositiveInfinity;
    }

    public override void Notice(int item)
    {
        IsStale = true;
        stale.Add(item);
    }

    public override void Resume()
    {
        var now = situation.Now;
        foreach (var f in stale.Items)
        {
            var fresh = flows[f].Effective(rates[f].Evaluate());
            if (fresh == rate[f] && fresh > 0) continue;
            if (rate[f] > 0 && times[f] < double.PositiveInfinity) wait[f] = (times[f] - now) * rate[f];
            rate[f] = fresh;
            times[f] = fresh > 0 ? now + wait[f] / fresh : double.PositiveInfinity;
        }

        stale.Clear();
        (IsStale, Due) = (false, times[times.Earliest]);
    }

    public override void Fire()
    {
        if (IsStale) Resume();
        if (Due > Instant.Latest(situation.Now)) return;
        var f = times.Earliest;
        flows[f].Fire();
        DrawWait(f);
        Due = double.PositiveInfinity;
    }

    public override void Keep(Snapshot snapshot)
    {
        base.Keep(snapshot);
        snapshot.Keep(rate);
        snapshot.Keep(wait);
        times.Keep(snapshot);
        stale.Keep(snapshot);
    }

    private void DrawWait(int f)
    {
        (wait[f], rate[f]) = (situation.Streams[streams[f]].Exponential(), 0);
        Notice(f);
    }
}
