using System.Numerics;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Many queues behind one due time, in a tree of least times, so that an event does not cost a look at each.</summary>
internal sealed class Stations : ScalarMechanism
{
    private const int MostUngrouped = 8;
    private readonly ReplicationState replication;
    private readonly Station[] stations;
    private readonly double[] least;
    private readonly int leaves;

    private Stations(ReplicationState replication, Station[] stations)
    {
        (this.replication, this.stations, leaves) =
            (replication, stations, (int)BitOperations.RoundUpToPowerOf2((uint)stations.Length));
        least = new double[2 * leaves];
        foreach (var (index, station) in stations.Index()) station.Rescheduled = () => Update(index);
    }

    public static IEnumerable<ScalarMechanism> For(ReplicationState replication)
    {
        if (replication.Plan.Model.Queues.IsEmpty) return [];
        var usage = new QueueUsage(replication.Plan);
        Station[] stations =
            [.. DownstreamFirst(replication.Plan.Model.Queues).Select(queue => new Station(replication, queue, usage))];
        return stations.Length <= MostUngrouped ? stations : [new Stations(replication, stations)];
    }

    public override void Start()
    {
        Array.Fill(least, double.PositiveInfinity);
        foreach (var station in stations) station.Start();
    }

    public override void Fire()
    {
        var (node, latest) = (1, Instant.Latest(replication.Now));
        while (node < leaves) node = least[2 * node] <= latest ? 2 * node : 2 * node + 1;
        stations[node - leaves].Fire();
    }

    public override void Branch()
    {
        foreach (var station in stations) station.Branch();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        snapshot.SaveOrRestore(least);
        foreach (var station in stations) station.SaveOrRestore(snapshot);
    }

    // At a tie, a queue makes room before the one that feeds it hands over. Otherwise they go in name order.
    private static IEnumerable<ServiceQueue> DownstreamFirst(ImmutableArray<ServiceQueue> queues)
    {
        var unplaced = queues.ToDictionary(queue => queue.Name);
        var chain = new Stack<ServiceQueue>();
        bool Open(string? name)
        {
            if (name is null || !unplaced.Remove(name, out var queue)) return false;
            chain.Push(queue);
            return true;
        }

        foreach (var first in queues.Select(queue => queue.Name).Order(StringComparer.Ordinal))
        {
            Open(first);

            // The overflow is first, since it is fed by all that feed its queue, even round a circle.
            while (chain.TryPeek(out var last))
            {
                if (!Open(last.Overflow) && !Open(last.Impatient) && !Open(last.Target)) yield return chain.Pop();
            }
        }
    }

    private void Update(int index)
    {
        least[leaves + index] = stations[index].Due;
        for (var node = (leaves + index) / 2; node > 0; node /= 2)
            least[node] = double.MinNative(least[2 * node], least[2 * node + 1]);
        Due = least[1];
    }
}
