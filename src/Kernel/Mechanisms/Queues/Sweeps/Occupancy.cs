using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// Integrates the levels whose rates follow the length of one swept queue, as those behind <c>time_average</c> do. It merges
/// the queue's arrivals and departures, so no digit depends on where a sweep ends.
/// </summary>
internal sealed class Occupancy
{
    private readonly ReplicationState replication;
    private readonly Flow[] meters;
    private readonly int room;
    private readonly Action<int> pretend;
    private readonly Routine rates;
    private readonly int[] levels;
    private readonly double[] areas;

    // A row of rates for each length up to the longest so far.
    private double[] table = [];

    // A rate that is not finite stands as 0, and is an error only if the queue stays at that length.
    private bool[] isFaulty = [];
    private int rows;
    private int present;
    private double since;

    /// <param name="replication">The replication.</param>
    /// <param name="flows">The flows, each into a level of its own.</param>
    /// <param name="room">The most that the queue holds.</param>
    /// <param name="pretend">Writes the queue's slots as they would be at a length.</param>
    public Occupancy(ReplicationState replication, IEnumerable<Flow> flows, int room, Action<int> pretend)
    {
        (this.replication, meters, this.room, this.pretend) = (replication, [.. flows], room, pretend);
        rates = replication.Compile(meters.Select(flow => flow.Rate * flow.Targets[0].Amount));
        levels = [.. meters.Select(flow => replication.Plan.Scope.Slot(flow.Targets[0].State))];
        areas = new double[meters.Length];
    }

    public TimeList Arrivals { get; } = new();

    public TimeList Departures { get; } = new();

    public void Start()
    {
        Arrivals.Clear();
        Departures.Clear();
        (rows, present, since) = (0, 0, replication.Now);
        for (var m = 0; m < areas.Length; m++) areas[m] = replication.Values[levels[m]];
    }

    /// <summary>Takes in all that has happened up to a time, and writes the levels. It leaves the queue's slots spoilt.</summary>
    public void Follow(double reached, double now)
    {
        while (!Merge(reached)) Extend();
        if (isFaulty[present] && now > Instant.Latest(since)) throw Fault();
        for (var m = 0; m < areas.Length; m++)
            replication.Values[levels[m]] = areas[m] + table[present * areas.Length + m] * (now - since);
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (present, since, rows) = (snapshot.SaveOrRestore(present), snapshot.SaveOrRestore(since), 0);
        snapshot.SaveOrRestore(areas);
        Arrivals.SaveOrRestore(snapshot);
        Departures.SaveOrRestore(snapshot);
    }

    /// <summary>Says whether it came to the time, and not to a length that has no row yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Merge(double reached)
    {
        ReadOnlySpan<double> arrivals = Arrivals.ItemsAndEnd, departures = Departures.ItemsAndEnd;
        var (came, went, sums, known, faulty) = (0, 0, areas, table, isFaulty);
        for (var length = present; length < rows; length = present + came - went)
        {
            var (arrival, departure) = (arrivals[came], departures[went]);
            var time = double.MinNative(arrival, departure);
            if (time > reached || (faulty[length] && time > Instant.Latest(since))) break;
            for (var m = 0; m < sums.Length; m++) sums[m] += known[length * sums.Length + m] * (time - since);

            // A departure goes first at a tie, unless there is no one to depart.
            var isArrival = Unsafe.BitCast<bool, byte>(arrival < departure) | Unsafe.BitCast<bool, byte>(length == 0);
            (came, went, since) = (came + isArrival, went + 1 - isArrival, time);
        }

        present += came - went;
        Arrivals.Drop(came);
        Departures.Drop(went);
        return present < rows;
    }

    private void Extend()
    {
        if (isFaulty.Length == rows)
        {
            Array.Resize(ref isFaulty, 2 * (rows + 1));
            Array.Resize(ref table, isFaulty.Length * meters.Length);
        }

        var row = table.AsSpan(rows * meters.Length, meters.Length);
        RatesAt(rows).CopyTo(row);
        isFaulty[rows] = false;
        foreach (var rate in row) isFaulty[rows] |= !double.IsFinite(rate);
        if (isFaulty[rows++]) row.Clear();
    }

    private double[] RatesAt(int length)
    {
        // Within a tie the merge may pass through a length that the queue never has.
        pretend(Math.Min(length, room));
        return rates.Run();
    }

    private SimulationException Fault()
    {
        var fresh = RatesAt(present);
        var m = Array.FindIndex(fresh, rate => !double.IsFinite(rate));
        replication.Values[Scope.TimeSlot] = since;
        return replication.Fail($"{Site.Of(meters[m])} has the rate {Site.Show(fresh[m])}", meters[m].Place);
    }
}
