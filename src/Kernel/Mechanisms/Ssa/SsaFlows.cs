using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>Chooses the exact algorithm for the flows that go event by event.</summary>
internal static class SsaFlows
{
    /// <summary>Up to this many flows, scanning all rates in vector lanes beats a dependency graph.</summary>
    private const int LargestDirect = 100;

    public static IEnumerable<Mechanism> For(Situation situation)
    {
        var plan = situation.Plan;
        var flows = plan.Flows(FlowTiming.Ssa).ToLookup(flow => plan.IsIntegrated(flow));
        ImmutableArray<Flow> steady = [.. flows[false]];
        if (steady.Length > 0) yield return ForSteadyRates(situation, steady);
        if (flows[true].Any()) yield return new IntegratedHazards(situation, [.. flows[true]]);
    }

    private static Mechanism ForSteadyRates(Situation situation, ImmutableArray<Flow> flows) => situation.Plan.Settings switch
    {
        { Ssa: null, Coupled: true } => new NextReaction(situation, flows),

        // A swept network gives each flow a stream too, so whether the queues can be swept changes no path.
        { Ssa: null } when NetworkLayout.OnlyRoutes(situation.Plan) => new NextReaction(situation, flows),
        { Ssa: null } when flows.Length > LargestDirect => new RejectionMethod(situation, flows),
        { Ssa: SsaAlgorithm.Rejection } => new RejectionMethod(situation, flows),
        _ => new DirectMethod(situation, flows),
    };
}
