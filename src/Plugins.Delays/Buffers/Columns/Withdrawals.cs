using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Takes members out at random: a few by <see cref="Picks"/>, and more by <see cref="Tosses"/>.</summary>
internal sealed class Withdrawals(DelayBlock block, ColumnRing ring, DistantMembers distant)
{
    private readonly Picks picks = new(ring, distant);
    private readonly Tosses tosses = new(block, ring, distant);
    private readonly int[] listed = new int[block.Lanes];

    // Each lane's members. They are counted only from the first withdrawal, which most stages never have.
    private double[] held = [];

    /// <summary>Notes members who came, or with the sign -1 members who left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(int first, ReadOnlySpan<double> counts, double sign)
    {
        if (held.Length > 0) AddTo(held.AsSpan(first, counts.Length), counts, sign);
    }

    /// <summary>Counts a lane whose members have been replaced.</summary>
    public void Recount(int lane)
    {
        if (held.Length == 0) return;
        var total = distant.Count(lane);
        for (var row = 1; row < ring.Rows; row++) total += ring[row, lane];
        held[lane] = total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams)
    {
        if (held.Length == 0)
        {
            held = new double[block.Lanes];
            for (var lane = 0; lane < held.Length; lane++) Recount(lane);
        }

        picks.Take(counts, held, sampler, streams);
        var size = 0;
        for (var first = 0; first < counts.Length; first += LaneMask.Lanes)
        {
            var many = LaneMask.Above(counts[first..Math.Min(first + LaneMask.Lanes, counts.Length)], Picks.Most);
            for (; many != 0; many &= many - 1)
            {
                var lane = first + LaneMask.Lowest(many);
                if (counts[lane] >= held[lane]) TakeAll(lane);
                else if (held[lane] > sampler.MaxMean) tosses.TakeAlone(lane, counts[lane], sampler, streams);
                else listed[size++] = lane;
            }
        }

        for (var at = 0; at < size; at += Tosses.MostLanes)
        {
            if (at == size - 1) tosses.TakeAlone(listed[at], counts[listed[at]], sampler, streams);
            else tosses.Take(listed.AsSpan(at, Math.Min(Tosses.MostLanes, size - at)), counts, held, sampler, streams);
        }

        Count(0, counts, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTo(Span<double> totals, ReadOnlySpan<double> counts, double sign)
    {
        var i = 0;
        for (; i <= counts.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(totals[i..]) + sign * new Vector<double>(counts[i..])).CopyTo(totals[i..]);
        for (; i < counts.Length; i++) totals[i] += sign * counts[i];
    }

    private void TakeAll(int lane)
    {
        ring.Clear(lane);
        distant.Clear(lane);
    }
}
