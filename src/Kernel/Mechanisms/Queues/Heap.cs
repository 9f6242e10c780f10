using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// A binary heap of numbered items: the least key first, and equal keys in the order added. Any item can be removed.
/// </summary>
/// <param name="tracksItems">Whether items are distinct small numbers from 0, which <see cref="Remove"/> can find.</param>
/// <remarks>A struct, so that it lies inside its owner. Keep it in a field that is not readonly, and never copy it.</remarks>
internal struct Heap(bool tracksItems)
{
    private const int Absent = -1;
    private Entry[] entries = new Entry[4];
    private int[]? places = tracksItems ? [] : null;
    private long serial;

    public int Count { get; private set; }

    /// <summary>The least key, or infinity.</summary>
    public double Least { get; private set; } = double.PositiveInfinity;

    /// <summary>The item at a place. Place 0 holds the first.</summary>
    public readonly long this[int place] => entries[place].Item;

    public void Clear() => (Count, serial, Least) = (0, 0, double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double key, long item)
    {
        if (Count == 0 && places is null) Put(Count++, Least = key, serial++, item);
        else Insert(key, item);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long RemoveAt(int place)
    {
        var item = entries[place].Item;
        if (--Count == 0) Least = double.PositiveInfinity;
        else if (place < Count) Refill(place);
        return item;
    }

    /// <summary>Removes an item, if it is there.</summary>
    public void Remove(int item)
    {
        var place = item < places!.Length ? places[item] : Absent;
        if ((uint)place < (uint)Count && entries[place].Item == item) RemoveAt(place);
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (Count, serial, Least) = (snapshot.SaveOrRestore(Count), snapshot.SaveOrRestore(serial), snapshot.SaveOrRestore(Least));
        if (entries.Length < Count) entries = new Entry[Count];
        snapshot.SaveOrRestore(entries.AsSpan(0, Count));
        for (var place = 0; place < Count; place++) Move(place, place);
    }

    private void Insert(double key, long item)
    {
        if (Count == entries.Length) Array.Resize(ref entries, 2 * Count);
        Put(Rise(Count++, key, serial), key, serial++, item);
        Least = entries[0].Key;
    }

    // The last entry fills the hole, and moves up or down from there.
    private void Refill(int hole)
    {
        var (key, turn, item) = entries[Count];
        hole = Rise(hole, key, turn);
        for (var child = 2 * hole + 1; child < Count; hole = child, child = 2 * hole + 1)
        {
            if (child + 1 < Count && entries[child + 1].Precedes(entries[child].Key, entries[child].Serial)) child++;
            if (!entries[child].Precedes(key, turn)) break;
            Move(child, hole);
        }

        Put(hole, key, turn, item);
        Least = entries[0].Key;
    }

    private int Rise(int hole, double key, long turn)
    {
        for (; hole > 0 && !entries[(hole - 1) / 2].Precedes(key, turn); hole = (hole - 1) / 2) Move((hole - 1) / 2, hole);
        return hole;
    }

    private void Move(int from, int to) => Put(to, entries[from].Key, entries[from].Serial, entries[from].Item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int place, double key, long turn, long item)
    {
        ref var entry = ref entries[place];
        (entry.Key, entry.Serial, entry.Item) = (key, turn, item);
        if (places is not null) Track((int)item, place);
    }

    private void Track(int item, int place)
    {
        if (item >= places!.Length) Array.Resize(ref places, 2 * item + 4);
        places[item] = place;
    }

    private record struct Entry(double Key, long Serial, long Item)
    {
        public readonly bool Precedes(double key, long serial) => Key < key || (Key == key && Serial < serial);
    }
}
