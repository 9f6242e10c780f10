using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>When one flow next fires: a unit-rate wait from its own stream, used up at the flow's rate (Anderson 2007).</summary>
internal sealed class FlowTimer(ReplicationState replication, RandomFlow flow)
{
    private const int LargestBlock = 256;
    private readonly int stream = replication.Streams.Open(flow.Site.Key);

    // The stream holds only waits, so they are drawn ahead, in blocks that grow while the flow stays busy.
    private double[] ahead = [];
    private int next;
    private int filled;
    private double wait;

    public double Rate { get; private set; }

    public double Due { get; private set; }

    public void Start()
    {
        (next, filled) = (0, 0);
        Renew();
    }

    /// <summary>Begins a new wait, which stands still until a rate is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Renew() => (wait, Rate, Due) = (NextWait(), 0, double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetRate(double fresh, double now)
    {
        if (fresh == Rate) return;
        if (Due < double.PositiveInfinity) wait = (Due - now) * Rate;
        (Rate, Due) = (fresh, fresh > 0 ? now + wait / fresh : double.PositiveInfinity);
    }

    /// <summary>Fires at the present rate up to a time, or until the list of times is full. Says how often.</summary>
    public int FireUpTo(double horizon, Span<double> times)
    {
        var count = 0;
        while (Due <= horizon && count < times.Length)
        {
            if (next == filled) DrawMore();
            var fired = Fire(horizon, ahead.AsSpan(next, Math.Min(filled - next, times.Length - count)), times[count..]);
            (count, next) = (count + fired, next + fired);
            wait = ahead[next - 1];
        }

        return count;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (wait, Rate, Due) = (snapshot.SaveOrRestore(wait), snapshot.SaveOrRestore(Rate), snapshot.SaveOrRestore(Due));
        (next, filled) = (snapshot.SaveOrRestore(next), snapshot.SaveOrRestore(filled));
        if (ahead.Length < filled) ahead = new double[filled];
        snapshot.SaveOrRestore(ahead.AsSpan(next, filled - next));
    }

    // A call in a loop would put its numbers on the stack, so this one stands alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Fire(double horizon, ReadOnlySpan<double> waits, Span<double> times)
    {
        var (due, rate, count) = (Due, Rate, 0);
        for (; count < waits.Length && due <= horizon; due += waits[count++] / rate) times[count] = due;
        Due = due;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NextWait()
    {
        if (next == filled) DrawMore();
        return ahead[next++];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DrawMore()
    {
        (next, filled) = (0, Math.Clamp(2 * filled, 1, LargestBlock));
        if (ahead.Length < filled) ahead = new double[filled];
        replication.Streams[stream].Exponentials(ahead.AsSpan(0, filled));
    }
}
