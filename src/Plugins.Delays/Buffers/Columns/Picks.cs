using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Takes a few members out at random, each by its rank. A vector of lanes goes down the ring's rows together.</summary>
[SkipLocalsInit]
internal sealed unsafe class Picks(ColumnRing ring, DistantMembers distant)
{
    /// <summary>It leaves alone a lane with a greater count.</summary>
    public const int Most = 48;

    /// <summary>Takes its count from each lane, given the members that each holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<double> counts, ReadOnlySpan<double> held, ISampler sampler, in StreamColumn streams)
    {
        var lane = counts.Length < Vector<double>.Count || !Vector.IsHardwareAccelerated ? 0
            : Vector512.IsHardwareAccelerated ? TakeVectors<Lanes512<double>>(counts, held, sampler, streams)
            : TakeVectors<NativeLanes<double>>(counts, held, sampler, streams);
        for (; lane < counts.Length; lane++)
        {
            if (counts[lane] is > 0 and <= Most) TakeAlone(lane, counts[lane], held[lane], sampler, streams);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeAlone(int lane, double count, double held, ISampler sampler, in StreamColumn streams)
    {
        var state = streams[lane];
        var stream = new RandomStream(streams.Generator, sampler, ref state);
        for (; count > 0 && held > 0; count--, held--)
        {
            if (!ring.TryTake(lane, Ranks.Draw(held, stream))) distant.Withdraw(lane, 1, stream);
        }

        streams[lane] = state;
    }

    /// <returns>The lanes in whole vectors.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int TakeVectors<T>(ReadOnlySpan<double> counts, ReadOnlySpan<double> held, ISampler sampler, in StreamColumn streams)
        where T : unmanaged, ILanes<T>
    {
        var whole = counts.Length & -T.Count;
        var room = stackalloc ulong[3 * T.Count];
        ulong* nextA = room, nextB = room + T.Count, uniforms = room + 2 * T.Count;
        fixed (double* count = counts, total = held[..whole])
        fixed (ulong* a = streams.A[..whole], b = streams.B[..whole])
        {
            for (var first = 0; first < whole; first += T.Count)
            {
                T members = T.Load(total + first), wanted = T.Load(count + first);
                for (var left = T.IfLess(Most, wanted, 0, T.Min(wanted, members)); T.Less(0, left) != 0; left -= 1, members -= 1)
                {
                    // Copies of all the streams draw, and those of the lanes that pick are kept.
                    T.Store(nextA, T.Load(a + first));
                    T.Store(nextB, T.Load(b + first));
                    streams.Generator.Uniforms(new(nextA, T.Count), new(nextB, T.Count), new(uniforms, T.Count));
                    T.Store(a + first, T.IfLess(0, left, T.Load(nextA), T.Load(a + first)));
                    T.Store(b + first, T.IfLess(0, left, T.Load(nextB), T.Load(b + first)));
                    var ranks = T.IfLess(0, left, T.Min(T.Floor(T.Load(uniforms) * members), members - 1), -1);
                    for (ulong far = ring.Take(first, ranks); far != 0; far &= far - 1)
                        TakeDistant(first + LaneMask.Lowest(far), sampler, streams);
                }
            }
        }

        return whole;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TakeDistant(int lane, ISampler sampler, in StreamColumn streams)
    {
        var state = streams[lane];
        distant.Withdraw(lane, 1, new(streams.Generator, sampler, ref state));
        streams[lane] = state;
    }
}
