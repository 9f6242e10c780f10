using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Keeps the slots of a queue's statistics. One that nothing reads is not written.</summary>
/// <remarks>A struct, so that it lies inside its owner. Keep it in a field that is not readonly, and never copy it.</remarks>
internal struct Gauges(ReplicationState replication, ServiceQueue queue, QueueUsage usage)
{
    private const int Unread = -1;
    private readonly double[] values = replication.Values;
    private readonly int present = replication.Plan.Scope.Slot(queue.Name);
    private readonly int waiting = SlotOf(replication, queue, usage, "waiting");
    private readonly int busy = SlotOf(replication, queue, usage, "busy");
    private readonly int served = SlotOf(replication, queue, usage, "served");
    private readonly int meanWait = SlotOf(replication, queue, usage, "mean_wait");
    private readonly int lost = SlotOf(replication, queue, usage, "lost");
    private readonly int reneged = SlotOf(replication, queue, usage, "reneged");
    private double waited;
    private double begun;
    private bool isWatched = true;

    public void Start()
    {
        (waited, begun, isWatched) = (0, 0, false);
        foreach (var slot in (ReadOnlySpan<int>)[present, waiting, busy, served, meanWait, lost, reneged])
            isWatched |= slot != Unread && replication.IsWatched(slot);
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
        if (isWatched) replication.Touch(meanWait);
    }

    public void SaveOrRestore(Snapshot snapshot) =>
        (waited, begun) = (snapshot.SaveOrRestore(waited), snapshot.SaveOrRestore(begun));

    // A queue whose servers change reads its own numbers, to know when one comes free.
    private static int SlotOf(ReplicationState replication, ServiceQueue queue, QueueUsage usage, string statistic) =>
        usage.IsRead(queue, statistic) || replication.Plan.Scope.Constant(queue.Servers) is null
            ? replication.Plan.Scope.Slot($"{queue.Name}.{statistic}")
            : Unread;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int slot, double change)
    {
        if ((uint)slot >= (uint)values.Length) return;
        values[slot] += change;
        if (isWatched) replication.Touch(slot);
    }
}
