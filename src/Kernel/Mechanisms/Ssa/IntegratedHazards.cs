using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// SSA flows whose rates read the time or a level. Each one's integral starts an exponential amount below zero, and the flow
/// fires where the motion finds it crossing zero. That is exact, also for a rate that starts at zero.
/// </summary>
internal class IntegratedHazards : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly int[] streams;
    private readonly Routine rates;

    public IntegratedHazards(ReplicationState replication, ImmutableArray<Flow> declared)
    {
        this.replication = replication;
        Flows = [.. declared.Select(flow => new RandomFlow(replication, flow))];
        Integrals = [.. declared.Select(flow => replication.Plan.Scope.Slot(VaryingRates.Integral(flow)))];
        streams = [.. Flows.Select(flow => replication.Streams.Open(flow.Site.Key))];
        rates = replication.Compile(declared.Select(flow => flow.Rate));
        foreach (var flow in declared)
        {
            replication.WatchCondition(new Reference(VaryingRates.Integral(flow)) >= 0, this);
            replication.WatchCondition(flow.Rate < -VaryingRates.Slack, this);
        }

        replication.Watch(Flows.SelectMany(flow => flow.Reads), this);
    }

    protected RandomFlow[] Flows { get; }

    /// <summary>The slot of each flow's integral.</summary>
    protected int[] Integrals { get; }

    public override int DrawsPerFiring => 1;

    public override void Start()
    {
        for (var f = 0; f < Flows.Length; f++) DrawWait(f);
        (IsStale, Due) = (true, double.PositiveInfinity);
    }

    public override void Notice(int item)
    {
        IsStale = true;
        if (Ripe() >= 0) Due = replication.Now;
    }

    public override void Resume()
    {
        IsStale = false;
        var fresh = rates.Run();
        for (var f = 0; f < Flows.Length; f++)
        {
            if (!(fresh[f] >= -VaryingRates.Slack && double.IsFinite(fresh[f]))) Flows[f].Effective(fresh[f]);
        }
    }

    public override void Fire()
    {
        if (Ripe() is >= 0 and var f)
        {
            DrawWait(f);
            if (Flows[f].CanFire()) Flows[f].Fire();
        }

        Due = Ripe() >= 0 ? replication.Now : double.PositiveInfinity;
    }

    /// <summary>How much of a flow's rate must build up before it fires again.</summary>
    protected virtual double NextWait(int f) => replication.Streams[streams[f]].Exponential();

    private int Ripe()
    {
        for (var f = 0; f < Integrals.Length; f++)
        {
            if (replication.Values[Integrals[f]] >= 0) return f;
        }

        return -1;
    }

    private void DrawWait(int f) => replication.Write(Integrals[f], -NextWait(f));
}
