using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>The links out of a swept network. Those who take them need only be counted.</summary>
internal sealed class Exits(ReplicationState replication, IEnumerable<Link> links) : ISection
{
    private const int Outside = -1;

    private readonly (TimeList Times, int Slot, double Amount)[] exits =
        [.. links.Select(link =>
            (link.Times, link.Target is { } name ? replication.Plan.Scope.Slot(name) : Outside, link.Amount))];

    public double Sweep(double horizon)
    {
        foreach (var (times, slot, amount) in exits)
        {
            if (times.First > horizon) continue;
            var count = times.CountUpTo(horizon);
            times.Drop(count);
            if (slot != Outside) replication.Values[slot] += count * amount;
        }

        return horizon;
    }
}
