using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Bernoulli;
using PoissonPlatform.Kernel.Mechanisms.Individuals;
using PoissonPlatform.Kernel.Mechanisms.Markov;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms;

/// <summary>Gives the random flows the mechanisms of the chosen method.</summary>
internal static class MethodChoice
{
    public static IEnumerable<Mechanism> For(ReplicationState replication) => replication.Plan.Method switch
    {
        Method.Bernoulli =>
            replication.Plan.Flows(FlowTiming.Poisson) is { IsEmpty: false } flows ? [new BernoulliFlows(replication, flows)] : [],
        Method.Entities =>
            EventByEvent(replication, steady => new IndividualEvents(replication, steady),
                varying => new IndividualHazards(replication, varying)),
        Method.Markov => Walk(replication),
        _ => [.. SlicedFlows.For(replication), .. SsaFlows.For(replication)],
    };

    // An entry that changes between jumps cannot be kept in a row, so it is integrated.
    private static IEnumerable<Mechanism> Walk(ReplicationState replication)
    {
        MarkovWalk.RequireNoMemory(replication.Plan);
        return EventByEvent(
            replication, steady => new MarkovWalk(replication, steady), varying => new IntegratedHazards(replication, varying));
    }

    private static IEnumerable<Mechanism> EventByEvent(
        ReplicationState replication, Func<ImmutableArray<Flow>, Mechanism> steady, Func<ImmutableArray<Flow>, Mechanism> varying) =>
        replication.Plan.Flows(FlowTiming.Ssa).GroupBy(flow => replication.Plan.IsIntegrated(flow)).OrderBy(flows => flows.Key)
            .Select(flows => (flows.Key ? varying : steady)([.. flows]));
}
