namespace PoissonPlatform.Plugins.Delays;

/// <summary>A binary heap of times. Unlike the base library's, it can lose a member chosen at random.</summary>
internal sealed class ExitTimes
{
    private double[] heap = [];

    public int Count { get; private set; }

    public double Earliest => Count > 0 ? heap[0] : double.PositiveInfinity;

    public ReadOnlySpan<double> Times => heap.AsSpan(0, Count);

    public void Clear() => Count = 0;

    /// <summary>Makes room for more, before they are added.</summary>
    public void Reserve(double more)
    {
        if (Count + more <= heap.Length) return;
        if (Count + more > Limits.Entities)
        {
            throw new DrawException($"{ExprText.Write(Count + more)} members with exit times of their own are past the limit of "
                + $"{Limits.Entities} entities; a buffer or a chain holds any number");
        }

        Array.Resize(ref heap, (int)Math.Min(Limits.Entities, Math.Max(Count + more, Math.Max(16, 2 * heap.Length))));
    }

    public void Add(double time) => Rise(Count++, time);

    public int RemoveUpTo(double time)
    {
        var before = Count;
        while (Count > 0 && heap[0] <= time) RemoveAt(0);
        return before - Count;
    }

    public void RemoveAtRandom(double count, RandomStream stream)
    {
        if (count >= Count) Clear();
        for (; count > 0 && Count > 0; count--) RemoveAt(Math.Min((int)(stream.Uniform() * Count), Count - 1));
    }

    public void Restore(ReadOnlySpan<double> times)
    {
        Clear();
        Reserve(times.Length);
        foreach (var time in times) Add(time);
    }

    // The hole sinks to a leaf with no test against the last member, which nearly always belongs down there.
    private void RemoveAt(int hole)
    {
        var (times, last) = (heap, --Count);
        if (hole == last) return;
        for (int child; (child = 2 * hole + 1) < last; hole = child)
        {
            child += times[child + 1] < times[child] ? 1 : 0;
            if (child == last) break;
            times[hole] = times[child];
        }

        Rise(hole, times[last]);
    }

    private void Rise(int hole, double time)
    {
        var times = heap;
        for (int parent; hole > 0 && times[parent = (hole - 1) >> 1] > time; hole = parent) times[hole] = times[parent];
        times[hole] = time;
    }
}
