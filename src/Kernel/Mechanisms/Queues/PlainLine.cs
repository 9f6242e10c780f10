using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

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

    public void SaveOrRestore(Snapshot snapshot)
    {
        var (count, length) = (snapshot.SaveOrRestore(Count), snapshot.SaveOrRestore(ring.Length));
        if (snapshot.IsRestoring) Clear();
        Unwind(length);
        Count = count;
        snapshot.SaveOrRestore(ring.AsSpan(0, Count));
    }

    private void Unwind(int length)
    {
        var straight = new Customer[length];
        for (var i = 0; i < Count; i++) straight[i] = ring[(head + i) & (ring.Length - 1)];
        (ring, head) = (straight, 0);
    }
}
