using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A flow from the outside world into a swept network, at a rate that only events change.</summary>
internal sealed class Source : Node, ISection
{
    private readonly ReplicationState replication;
    private readonly RandomFlow flow;
    private readonly Routine rate;
    private readonly FlowTimer timer;
    private readonly Link[] links;
    private readonly double[] times = new double[ISection.Budget];
    private long firings;

    public Source(ReplicationState replication, Flow declared)
    {
        (this.replication, flow) = (replication, new RandomFlow(replication, declared));
        rate = replication.Compile(compiler => [compiler.CompileRate(declared.Rate)]);
        (timer, links) = (new FlowTimer(replication, flow), Junction.LinksOf(replication, flow));
    }

    public override IEnumerable<Link> Links => links;

    public override long Events => firings;

    public override IEnumerable<int> Reads => rate.Reads;

    public override void Start()
    {
        firings = 0;
        timer.Start();
    }

    public override void Refresh() => timer.SetRate(flow.Effective(rate.Evaluate()), replication.Now);

    public double Sweep(double horizon)
    {
        if (timer.Due > horizon) return horizon;
        var count = timer.FireUpTo(horizon, times);
        firings += count;
        foreach (var link in links) link.Times.Add(times.AsSpan(0, count));
        return Math.Min(horizon, Math.BitDecrement(timer.Due));
    }

    public override void Branch() => timer.Start();

    public override void SaveOrRestore(Snapshot snapshot)
    {
        firings = snapshot.SaveOrRestore(firings);
        timer.SaveOrRestore(snapshot);
    }
}
