using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Those who wait for a server, by priority and then arrival. Any of them may give up or be drawn out.</summary>
internal sealed class RankedLine
{
    private readonly List<Customer> seats = [];
    private readonly List<int> vacant = [];
    private Heap ranks = new(tracksItems: true);
    private Heap deadlines = new(tracksItems: true);

    public int Count => ranks.Count;

    public IEnumerable<Customer> Customers => Enumerable.Range(0, Count).Select(place => seats[(int)ranks[place]]);

    /// <summary>When the next one gives up, or infinity.</summary>
    public double Deadline => deadlines.Least;

    public void Clear()
    {
        seats.Clear();
        vacant.Clear();
        ranks.Clear();
        deadlines.Clear();
    }

    public void Add(Customer customer, double deadline)
    {
        if (vacant.Count == 0)
        {
            vacant.Add(seats.Count);
            seats.Add(default);
        }

        var seat = vacant[^1];
        vacant.RemoveAt(vacant.Count - 1);
        seats[seat] = customer;
        ranks.Add(customer.Priority, seat);
        if (deadline < double.PositiveInfinity) deadlines.Add(deadline, seat);
    }

    /// <summary>Takes out the one at a place, of which 0 is the first. The reference holds until the next is added.</summary>
    public ref Customer TakeAt(int place) => ref Take((int)ranks[place]);

    public ref Customer TakeImpatient() => ref Take((int)deadlines[0]);

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(seats);
        snapshot.SaveOrRestore(vacant);
        ranks.SaveOrRestore(snapshot);
        deadlines.SaveOrRestore(snapshot);
    }

    private ref Customer Take(int seat)
    {
        ranks.Remove(seat);
        deadlines.Remove(seat);
        vacant.Add(seat);
        return ref CollectionsMarshal.AsSpan(seats)[seat];
    }
}
