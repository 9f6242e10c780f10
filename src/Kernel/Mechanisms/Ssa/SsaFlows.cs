using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>Chooses the exact algorithm for the flows that go event by event.</summary>
internal static class SsaFlows
{
    /// <summary>Up to this many flows, scanning all rates in vector lanes beats a dependency graph.</summary>
    private const int LargestDirect = 100;

    public static IEnumerable<Mechanism> For(ReplicationState replication)
    {
        var plan = replication.Plan;
        var flows = plan.Flows(FlowTiming.Ssa).ToLookup(flow => plan.IsIntegrated(flow));
        ImmutableArray<Flow> steady = [.. flows[false]];
        if (steady.Length > 0) yield return ForSteadyRates(replication, steady);
        if (flows[true].Any()) yield return new IntegratedHazards(replication, [.. flows[true]]);
    }

    private static Mechanism ForSteadyRates(ReplicationState replication, ImmutableArray<Flow> flows) => replication.Plan.Settings switch
    {
        { Ssa: null, Coupled: true } => new NextReaction(replication, flows),

        // A swept network gives each flow a stream too, so whether the queues can be swept changes no path.
        { Ssa: null } when NetworkLayout.OnlyRoutes(replication.Plan) => new NextReaction(replication, flows),
        { Ssa: null } when flows.Length > LargestDirect => new RejectionMethod(replication, flows),
        { Ssa: SsaAlgorithm.Rejection } => new RejectionMethod(replication, flows),
        _ => new DirectMethod(replication, flows),
    };
}
