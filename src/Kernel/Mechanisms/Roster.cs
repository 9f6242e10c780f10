using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Mechanisms.Processes;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms;

/// <summary>The one place that knows every mechanism. A model gets only those that it uses.</summary>
internal static class Roster
{
    /// <summary>The mechanisms, in the order in which ties fire.</summary>
    public static IEnumerable<Mechanism> Mechanisms(ReplicationState replication) => QueueNetwork.For(replication) is { } network
        ? [network, .. EventSchedule.For(replication)]
        :
        [
            .. MethodChoice.For(replication),
            .. StageSchedule.For(replication),
            .. Stations.For(replication),
            .. Scheduler.For(replication),
            .. EventSchedule.For(replication),
        ];

    /// <summary>What moves time on. It is planned last, when every condition to locate is known.</summary>
    public static Motion Motion(ReplicationState replication, IReadOnlyList<Mechanism> mechanisms)
    {
        if (mechanisms is [QueueNetwork network, ..]) return new NetworkMotion(replication, network);
        if (LevelMotion.For(replication) is not { } levels) return new Motion(replication);
        var chosen = SliceMotion.Choose(replication, levels, mechanisms);
        return chosen == levels ? StraightMotion.For(replication, levels) ?? chosen : chosen;
    }
}
