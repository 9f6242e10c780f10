using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>An entity in a queue.</summary>
/// <param name="Arrival">When it came.</param>
/// <param name="Service">Its service time, if that was drawn when it came.</param>
/// <param name="Priority">Its rank. Lower goes first.</param>
internal record struct Customer(double Arrival, double Service, double Priority);

/// <summary>Those who wait for a server, first come, first served. None leaves out of turn, so a ring holds them.</summary>
/// <remarks>A struct, so that it lies inside its owner. Keep it in a field that is not readonly, and never copy it.</remarks>
internal struct PlainLine()
{
    private Customer[] ring = new Customer[16];
    private int head;

    public int Count { get; private set; }

    public void Clear() => (head, Count) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double arrival, double service)
    {
        if (Count == ring.Length) Unwind(2 * Count);
        ref var customer = ref ring[(head + Count++) & (ring.Length - 1)];
        (customer.Arrival, customer.Service) = (arrival, service);
    }

    /// <summary>Takes out the first. The reference holds until the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Customer TakeFirst()
    {
        Count--;
        return ref ring[head++ & (ring.Length - 1)];
    }

    public void Keep(Snapshot snapshot)
    {
        var (count, length) = (snapshot.Keep(Count), snapshot.Keep(ring.Length));
        if (snapshot.IsRestoring) Clear();
        Unwind(length);
        Count = count;
        snapshot.Keep(ring.AsSpan(0, Count));
    }

    private void Unwind(int length)
    {
        var straight = new Customer[length];
        for (var i = 0; i < Count; i++) straight[i] = ring[(head + i) & (ring.Length - 1)];
        (ring, head) = (straight, 0);
    }
}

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

    public void Keep(Snapshot snapshot)
    {
        snapshot.Keep(seats);
        snapshot.Keep(vacant);
        ranks.Keep(snapshot);
        deadlines.Keep(snapshot);
    }

    private ref Customer Take(int seat)
    {
        ranks.Remove(seat);
        deadlines.Remove(seat);
        vacant.Add(seat);
        return ref CollectionsMarshal.AsSpan(seats)[seat];
    }
}
