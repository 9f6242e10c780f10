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
    public static IEnumerable<Mechanism> Mechanisms(Situation situation) => QueueNetwork.For(situation) is { } network
        ? [network, .. EventSchedule.For(situation)]
        :
        [
            .. MethodChoice.For(situation),
            .. StageSchedule.For(situation),
            .. Stations.For(situation),
            .. Scheduler.For(situation),
            .. EventSchedule.For(situation),
        ];

    /// <summary>What moves time on. It is planned last, when every condition to locate is known.</summary>
    public static Motion Motion(Situation situation, IReadOnlyList<Mechanism> mechanisms)
    {
        if (mechanisms is [QueueNetwork network, ..]) return new NetworkMotion(situation, network);
        if (LevelMotion.For(situation) is not { } levels) return new Motion(situation);
        var chosen = SliceMotion.Choose(situation, levels, mechanisms);
        return chosen == levels ? StraightMotion.For(situation, levels) ?? chosen : chosen;
    }
}
