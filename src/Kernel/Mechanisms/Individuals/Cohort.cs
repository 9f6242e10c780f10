using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Individuals;

/// <summary>
/// The members of one stock, each with its own next event. An event is booked as the hazard that the member will have met by
/// then, not as a time, so a change of rate rescales them all at once. The outside world is a cohort of one.
/// </summary>
internal sealed class Cohort(ReplicationState replication, Compartment? stock, string key)
{
    private readonly int stream = replication.Streams.Open(key);

    // A binary heap, with the earliest event first.
    private readonly List<double> events = [];

    // The hazard that a member has met, if it has been here all along.
    private double exposure;

    /// <summary>How much of the whole stock's rate must build up before the next member's event.</summary>
    public double Wait => (events[0] - exposure) * events.Count;

    /// <summary>Whether it has as many members as the stock.</summary>
    public bool IsCurrent => events.Count == Size;

    public RandomStream Stream => replication.Streams[stream];

    // An empty stock keeps one place, for a flow whose amount from it is 0.
    private double Size => Math.Max(stock?.Content ?? 1, 1);

    /// <summary>The stock whose members a flow's events belong to, or null if it has no source.</summary>
    public static Compartment? Owner(RandomFlow flow) =>
        (Array.Find(flow.Sources, leg => leg.Take > 0) ?? flow.Sources.FirstOrDefault())?.Compartment;

    public void Clear()
    {
        events.Clear();
        exposure = 0;
    }

    /// <summary>Moves on until only this much of the <see cref="Wait"/> is left.</summary>
    public void AdvanceTo(double wait) => exposure = events[0] - wait / events.Count;

    /// <summary>The first member meets its event. If it is still in the stock afterwards, it enrols again.</summary>
    public void TakeFirst()
    {
        exposure = events.Count == 1 ? 0 : events[0];
        RemoveAt(0);
    }

    /// <summary>Books an event for each newcomer, or drops members at random for those that something else has taken.</summary>
    public void Enrol()
    {
        if (stock is not null) Headcount.Check(replication, stock);
        var size = Size;
        while (events.Count > size) RemoveAt(Math.Min((int)(Stream.Uniform() * events.Count), events.Count - 1));
        while (events.Count < size)
        {
            events.Add(0);
            Settle(events.Count - 1, exposure + Stream.Exponential());
        }
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(events);
        exposure = snapshot.SaveOrRestore(exposure);
    }

    private void RemoveAt(int place)
    {
        var last = events[^1];
        events.RemoveAt(events.Count - 1);
        if (place < events.Count) Settle(place, last);
    }

    /// <summary>Fills a hole in the heap, moving it up or down to where the value belongs.</summary>
    private void Settle(int hole, double value)
    {
        for (; hole > 0 && events[(hole - 1) / 2] > value; hole = (hole - 1) / 2) events[hole] = events[(hole - 1) / 2];
        for (var child = 2 * hole + 1; child < events.Count; (hole, child) = (child, 2 * child + 1))
        {
            if (child + 1 < events.Count && events[child + 1] < events[child]) child++;
            if (events[child] >= value) break;
            events[hole] = events[child];
        }

        events[hole] = value;
    }
}
