using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Keeps the slots of a queue's statistics. One that nothing reads is not written.</summary>
/// <remarks>A struct, so that it lies inside its owner. Keep it in a field that is not readonly, and never copy it.</remarks>
internal struct Gauges(Situation situation, ServiceQueue queue, QueueUsage usage)
{
    private const int Unread = -1;
    private readonly double[] values = situation.Values;
    private readonly int present = situation.Plan.Scope.Slot(queue.Name);
    private readonly int waiting = SlotOf(situation, queue, usage, "waiting");
    private readonly int busy = SlotOf(situation, queue, usage, "busy");
    private readonly int served = SlotOf(situation, queue, usage, "served");
    private readonly int meanWait = SlotOf(situation, queue, usage, "mean_wait");
    private readonly int lost = SlotOf(situation, queue, usage, "lost");
    private readonly int reneged = SlotOf(situation, queue, usage, "reneged");
    private double waited;
    private double begun;
    private bool isWatched = true;

    public void Start()
    {
        (waited, begun, isWatched) = (0, 0, false);
        foreach (var slot in (ReadOnlySpan<int>)[present, waiting, busy, served, meanWait, lost, reneged])
            isWatched |= slot != Unread && situation.IsWatched(slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Present(double change) => Add(present, change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Waiting(double change) => Add(waiting, change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Busy(double change) => Add(busy, change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Served() => Add(served, 1);

    public void Lost(double count) => Add(lost, count);

    public void Reneged() => Add(reneged, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Began(double wait)
    {
        Add(busy, 1);
        if (meanWait == Unread) return;
        values[meanWait] = (waited += wait) / ++begun;
        if (isWatched) situation.Touch(meanWait);
    }

    public void Keep(Snapshot snapshot) => (waited, begun) = (snapshot.Keep(waited), snapshot.Keep(begun));

    // A queue whose servers change reads its own numbers, to know when one comes free.
    private static int SlotOf(Situation situation, ServiceQueue queue, QueueUsage usage, string statistic) =>
        usage.IsRead(queue, statistic) || situation.Plan.Scope.Constant(queue.Servers) is null
            ? situation.Plan.Scope.Slot($"{queue.Name}.{statistic}")
            : Unread;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int slot, double change)
    {
        if ((uint)slot >= (uint)values.Length) return;
        values[slot] += change;
        if (isWatched) situation.Touch(slot);
    }
}
