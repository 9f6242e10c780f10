using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Gillespie's (1976) direct method: an exponential wait at the total rate, then one flow in proportion to its rate.
/// </summary>
internal sealed class DirectMethod : Mechanism
{
    private const int LargestBlock = 256;
    private readonly ReplicationState replication;
    private readonly Routine rates;
    private readonly double[] runningSums;

    // A lone flow makes no choices, so its stream holds only waits, and they can be drawn ahead in blocks.
    private readonly double[] ahead;
    private int next;
    private int filled;

    // What is left of a unit-rate wait. It carries over when another mechanism changes the rates.
    private double wait;

    public DirectMethod(ReplicationState replication, ImmutableArray<Flow> flows)
    {
        this.replication = replication;
        Flows = [.. flows.Select(flow => new RandomFlow(replication, flow))];
        rates = replication.Compile(compiler => flows.Select(flow => compiler.CompileRate(flow.Rate)));
        runningSums = new double[flows.Length];
        ahead = new double[flows.Length == 1 ? LargestBlock : 0];
        Stream = replication.Streams.Open("ssa");
        replication.Watch(rates.Reads.Concat(Flows.SelectMany(flow => flow.Reads)), this);
    }

    /// <summary>The flows, in name order.</summary>
    public RandomFlow[] Flows { get; }

    /// <summary>The one stream that they share: a wait and then a choice, for each event.</summary>
    public int Stream { get; }

    public override void Start()
    {
        (next, filled) = (0, 0);
        DrawWait(stale: true);
    }

    public override void Resume()
    {
        IsStale = false;
        if (Due < double.PositiveInfinity) wait = (Due - replication.Now) * runningSums[^1];
        var fresh = rates.Run();
        double total = 0;
        for (var f = 0; f < Flows.Length; f++) runningSums[f] = total += Flows[f].Effective(fresh[f]);
        if (double.IsPositiveInfinity(total)) throw replication.Fail("the rates of the flows add up to infinity");
        Due = replication.Now + wait / total;
    }

    public override void Fire()
    {
        // A tied jump has changed the rates, and may have emptied a source.
        if (IsStale)
        {
            Resume();
            if (Due > Instant.Latest(replication.Now)) return;
        }

        Flows[Flows.Length == 1 ? 0 : Choose()].Fire();
        DrawWait(IsStale);
    }

    public override void Branch() => Start();

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        wait = snapshot.SaveOrRestore(wait);
        snapshot.SaveOrRestore(runningSums);
        (next, filled) = (snapshot.SaveOrRestore(next), snapshot.SaveOrRestore(filled));
        snapshot.SaveOrRestore(ahead.AsSpan(next, filled - next));
    }

    private int Choose()
    {
        var pick = replication.Streams[Stream].Uniform() * runningSums[^1];
        var chosen = 0;
        while (chosen < Flows.Length - 1 && runningSums[chosen] <= pick) chosen++;
        return chosen;
    }

    private double DrawMore()
    {
        if (ahead.Length == 0) return replication.Streams[Stream].Exponential();
        (next, filled) = (1, Math.Clamp(2 * filled, 1, LargestBlock));
        replication.Streams[Stream].Exponentials(ahead.AsSpan(0, filled));
        return ahead[0];
    }

    private void DrawWait(bool stale)
    {
        wait = next < filled ? ahead[next++] : DrawMore();
        IsStale = stale;
        Due = stale ? double.PositiveInfinity : replication.Now + wait / runningSums[^1];
    }
}
