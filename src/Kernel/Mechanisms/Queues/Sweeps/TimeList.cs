using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Times that are added at one end and dropped from the other. Infinity stands after the last.</summary>
/// <param name="memory">How many of the dropped it keeps in reach. At the start those are minus infinity.</param>
internal sealed class TimeList(int memory = 0)
{
    private double[] times = new double[2 * memory + 16];
    private int head;
    private int tail;

    public int Count => tail - head;

    public long Dropped { get; private set; }

    public double First => times[head];

    public ReadOnlySpan<double> Items => times.AsSpan(head, Count);

    public ReadOnlySpan<double> ItemsAndEnd => times.AsSpan(head, Count + 1);

    /// <summary>Another list, which is given each time that this one drops.</summary>
    public TimeList? Echo { get; init; }

    /// <summary>The nth time from the end, counting the last as 1.</summary>
    public double FromEnd(int n) => times[tail - n];

    public void Clear()
    {
        (head, tail, Dropped) = (memory, memory, 0);
        times.AsSpan(0, memory).Fill(double.NegativeInfinity);
        times[tail] = double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time)
    {
        if (tail + 1 == times.Length) MakeRoom(1);
        var (all, last) = (times, tail++);
        (all[last], all[last + 1]) = (time, double.PositiveInfinity);
    }

    public void Add(ReadOnlySpan<double> more)
    {
        more.CopyTo(Open(more.Length)[Count..]);
        Close(more.Length);
    }

    /// <summary>The times, and room after them for some more, which <see cref="Close"/> then takes in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Open(int more, int dropped = 0)
    {
        if (tail + more >= times.Length) MakeRoom(more);
        return times.AsSpan(head - dropped, dropped + Count + more);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(int added) => times[tail += added] = double.PositiveInfinity;

    /// <summary>How many are at or before a time, given that they are in order.</summary>
    public int CountUpTo(double time) => CountUpTo(Items, time);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop(int count)
    {
        Echo?.Add(times.AsSpan(head, count));
        (head, Dropped) = (head + count, Dropped + count);
    }

    public static int CountUpTo(ReadOnlySpan<double> ordered, double time)
    {
        var (low, high) = (0, ordered.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (ordered[middle] <= time) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (var count, Dropped) = (snapshot.SaveOrRestore(Count), snapshot.SaveOrRestore(Dropped));
        if (snapshot.IsRestoring) (head, tail) = (memory, memory + count);
        if (tail >= times.Length) times = new double[2 * tail];
        snapshot.SaveOrRestore(times.AsSpan(head - memory, memory + count + 1));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MakeRoom(int more)
    {
        var kept = times.AsSpan(head - memory, memory + Count + 1);
        if (2 * (kept.Length + more) > times.Length) times = new double[3 * (kept.Length + more)];
        kept.CopyTo(times);
        (head, tail) = (memory, kept.Length - 1);
    }
}
