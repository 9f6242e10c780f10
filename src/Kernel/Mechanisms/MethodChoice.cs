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
    public static IEnumerable<Mechanism> For(Situation situation) => situation.Plan.Method switch
    {
        Method.Bernoulli =>
            situation.Plan.Flows(FlowTiming.Poisson) is { IsEmpty: false } flows ? [new BernoulliFlows(situation, flows)] : [],
        Method.Entities =>
            EventByEvent(situation, steady => new IndividualEvents(situation, steady),
                varying => new IndividualHazards(situation, varying)),
        Method.Markov => Walk(situation),
        _ => [.. SlicedFlows.For(situation), .. SsaFlows.For(situation)],
    };

    // An entry that changes between jumps cannot be kept in a row, so it is integrated.
    private static IEnumerable<Mechanism> Walk(Situation situation)
    {
        MarkovWalk.RequireNoMemory(situation.Plan);
        return EventByEvent(
            situation, steady => new MarkovWalk(situation, steady), varying => new IntegratedHazards(situation, varying));
    }

    private static IEnumerable<Mechanism> EventByEvent(
        Situation situation, Func<ImmutableArray<Flow>, Mechanism> steady, Func<ImmutableArray<Flow>, Mechanism> varying) =>
        situation.Plan.Flows(FlowTiming.Ssa).GroupBy(flow => situation.Plan.IsIntegrated(flow)).OrderBy(flows => flows.Key)
            .Select(flows => (flows.Key ? varying : steady)([.. flows]));
}
