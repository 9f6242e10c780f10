using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Bernoulli;
using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Individuals;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Mechanisms.Markov;
using PoissonPlatform.Kernel.Mechanisms.Processes;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms;

/// <summary>Makes the mechanisms that a model uses, in the order in which ties fire.</summary>
internal static class MechanismList
{
    /// <summary>Plans what runs for one replication at a time.</summary>
    /// <param name="placement">What that is.</param>
    /// <param name="other">Another calendar of the same plan, if there is one.</param>
    public static Calendar NewCalendar(Placement placement, Calendar? other = null)
    {
        var replication = new ReplicationState(placement.Plan, other?.Replication);
        ScalarMechanism[] mechanisms = [.. Scalar(placement, replication)];

        // Their streams must be open before a replication starts.
        foreach (var number in Numbers(placement, [.. placement.Sliced, .. placement.Direct]))
        {
            if (RandomFlow.HasDraws(placement.Plan.Model.Flows[number])) replication.Flow(number);
        }

        return new Calendar(replication, mechanisms, () => MotionOf(placement, replication, mechanisms), placement.IsAlone);
    }

    /// <summary>Plans what runs in lanes.</summary>
    /// <param name="placement">What that is.</param>
    /// <param name="lanes">The block.</param>
    /// <param name="calendars">What gives the calendars their turn, if they need one.</param>
    public static IEnumerable<LaneMechanism> InLanes(Placement placement, LaneContext lanes, Calendars? calendars)
    {
        LaneFlow[] Flows(ImmutableArray<Flow> flows) =>
            [.. Numbers(placement, flows).Select(number => new LaneFlow(lanes, number))];
        if (Flows(placement.Sliced) is [_, ..] sliced)
        {
            var slices = new SlicedFlows(lanes, sliced, placement.Plan.Method == Method.Bernoulli
                ? new BernoulliTrials(lanes, sliced)
                : null);
            yield return slices;
            if (placement.Buffers.Count > 0) yield return new BufferColumns(lanes, placement.Buffers.Values, slices.Slice);
        }

        if (placement.TimedEvents.Count > 0) yield return new Timers(lanes, placement.TimedEvents);
        if (calendars is not null) yield return calendars;
        if (Flows(placement.Direct) is [_, ..] direct) yield return new DirectMethod(lanes, direct);
    }

    private static IEnumerable<int> Numbers(Placement placement, ImmutableArray<Flow> flows)
    {
        var numbers = placement.Plan.Model.Flows.Index().ToDictionary(flow => flow.Item.Name, flow => flow.Index);
        return flows.Select(flow => numbers[flow.Name]);
    }

    private static IEnumerable<ScalarMechanism> Scalar(Placement placement, ReplicationState replication)
    {
        var plan = placement.Plan;
        if (plan.Method == Method.Markov) MarkovWalk.RequireNoMemory(plan);
        if (placement.IsAlone && QueueNetwork.For(replication) is { } network) yield return network;
        else
        {
            if (placement.ScalarMethod is { } method) yield return method.Create(replication);
            if (placement.Integrated is [_, ..] varying)
                yield return plan.Method == Method.Entities
                    ? new IndividualHazards(replication, varying)
                    : new IntegratedHazards(replication, varying);
            if (plan.Model.Stages.Where(stage => !placement.Buffers.ContainsKey(stage.Name)).ToArray() is [_, ..] stages)
                yield return new StageSchedule(replication, stages);
            foreach (var mechanism in Stations.For(replication).Concat(Scheduler.For(replication))) yield return mechanism;
        }

        if (placement.ScalarEvents.Count > 0) yield return new EventSchedule(replication, placement.ScalarEvents);
    }

    private static Motion MotionOf(Placement placement, ReplicationState replication, ScalarMechanism[] mechanisms) =>
        mechanisms is [QueueNetwork network, ..] ? new NetworkMotion(replication, network)
        : LevelMotion.For(replication) is not { } levels ? new Motion(replication)
        : (placement.IsAlone ? StraightMotion.For(replication, levels) : null) ?? (Motion)levels;
}
