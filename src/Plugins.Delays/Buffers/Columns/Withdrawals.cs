using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Takes members out at random, by the method of <see cref="Urn"/>. A few are picked where they lie. For more, lanes toss their
/// coins together, a row at a time. The groups are the ring's rows, and then the distant members.
/// </summary>
internal sealed class Withdrawals(DelayBlock block, ColumnRing ring, DistantMembers distant)
{
    private const int Few = 24, MostLanes = 64;

    private readonly GatheredStreams gathered = new(MostLanes);
    private readonly int[] listed = new int[MostLanes];
    private readonly double[] trials = new double[MostLanes], means = new double[MostLanes], heads = new double[MostLanes];
    private readonly double[] chances = new double[MostLanes], misses = new double[MostLanes];
    private readonly StreamState[] idle = new StreamState[MostLanes];

    // Tables with a row for each group and a column for each listed lane.
    private double[] kept = [], drawn = [];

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

        var size = 0;
        for (var first = 0; first < counts.Length; first += LaneMask.Lanes)
        {
            var mask = LaneMask.Of(counts[first..Math.Min(first + LaneMask.Lanes, counts.Length)]);
            for (; mask != 0; mask &= mask - 1)
            {
                var lane = first + (int)ulong.TrailingZeroCount(mask);
                if (counts[lane] <= Few || counts[lane] >= held[lane] || held[lane] > sampler.MaxMean)
                {
                    TakeAlone(lane, Math.Min(counts[lane], held[lane]), sampler, streams);
                    continue;
                }

                listed[size++] = lane;
                if (size < MostLanes) continue;
                TakeTogether(listed, counts, sampler, streams);
                size = 0;
            }
        }

        if (size > 0) TakeTogether(listed.AsSpan(0, size), counts, sampler, streams);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTo(Span<double> totals, ReadOnlySpan<double> counts, double sign)
    {
        var i = 0;
        for (; i <= counts.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(totals[i..]) + sign * new Vector<double>(counts[i..])).CopyTo(totals[i..]);
        for (; i < counts.Length; i++) totals[i] += sign * counts[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rank(double total, RandomStream stream) => Math.Min(Math.Floor(stream.Uniform() * total), total - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeAlone(int lane, double count, ISampler sampler, StreamColumn streams)
    {
        var state = streams[lane];
        var stream = new RandomStream(streams.Generator, sampler, ref state);
        if (count <= Few)
        {
            for (var taken = 0; taken < count; taken++)
            {
                if (!ring.TryTake(lane, Rank(held[lane] - taken, stream))) distant.Withdraw(lane, 1, stream);
            }
        }
        else if (count == held[lane])
        {
            ring.Clear(lane);
            distant.Clear(lane);
        }
        else
        {
            TakeByUrn(lane, count, stream);
        }

        held[lane] -= count;
        streams[lane] = state;
    }

    // For a lane whose means the sampler might refuse.
    private void TakeByUrn(int lane, double count, RandomStream stream)
    {
        try
        {
            Load([lane]);
            Urn.Draw(kept.AsSpan(0, ring.Rows), count, drawn.AsSpan(0, ring.Rows), stream);
            Store(lane, 0, 1, stream);
        }
        catch (DrawException refusal) when (block.Refuse is not null)
        {
            block.Refuse(lane, refusal.Message);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTogether(ReadOnlySpan<int> lanes, ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams)
    {
        Load(lanes);
        var column = gathered.Gather(streams, lanes);
        for (var j = 0; j < lanes.Length; j++) misses[j] = counts[lanes[j]];
        while (SetChances(lanes, counts)) Toss(sampler, column);
        for (var j = 0; j < lanes.Length; j++)
        {
            var (lane, state) = (lanes[j], column[j]);
            var stream = new RandomStream(streams.Generator, sampler, ref state);
            var taken = counts[lane] - misses[j];
            for (; taken < counts[lane]; taken++) Pick(kept, drawn, j, lanes.Length, Rank(held[lane] - taken, stream));
            for (; taken > counts[lane]; taken--) Pick(drawn, kept, j, lanes.Length, Rank(taken, stream));
            Store(lane, j, lanes.Length, stream);
            held[lane] -= taken;
            streams[lane] = state;
        }
    }

    /// <summary>Sets each lane's chance, negative to put members back. It says whether any lane still misses by many.</summary>
    private bool SetChances(ReadOnlySpan<int> lanes, ReadOnlySpan<double> counts)
    {
        for (var j = 0; j < lanes.Length; j++)
        {
            var (miss, taken) = (misses[j], counts[lanes[j]] - misses[j]);
            chances[j] = Math.Abs(miss) <= Few ? 0 : miss / (miss > 0 ? held[lanes[j]] - taken : taken);
        }

        return chances.AsSpan(0, lanes.Length).ContainsAnyExcept(0.0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Toss(ISampler sampler, StreamColumn streams)
    {
        var lanes = streams.Length;
        for (var at = 0; at < ring.Rows * lanes; at += lanes)
        {
            // An empty group draws nothing. Otherwise a stream would depend on the rows that other lanes need.
            Span<double> stay = kept.AsSpan(at, lanes), go = drawn.AsSpan(at, lanes);
            var empty = 0UL;
            for (var j = 0; j < lanes; j++)
            {
                trials[j] = chances[j] > 0 ? stay[j] : chances[j] < 0 ? go[j] : 0;
                means[j] = trials[j] * Math.Abs(chances[j]);
                empty |= (trials[j] == 0 ? 1UL : 0) << j;
            }

            if (ulong.PopCount(empty) == (ulong)lanes) continue;
            for (var rest = empty; rest != 0; rest &= rest - 1) idle[ulong.TrailingZeroCount(rest)] = streams[(int)ulong.TrailingZeroCount(rest)];
            sampler.Counts(streams, means.AsSpan(0, lanes), trials.AsSpan(0, lanes), heads.AsSpan(0, lanes));
            for (var rest = empty; rest != 0; rest &= rest - 1) streams[(int)ulong.TrailingZeroCount(rest)] = idle[ulong.TrailingZeroCount(rest)];
            for (var j = 0; j < lanes; j++)
            {
                var moved = Math.CopySign(heads[j], chances[j]);
                (stay[j], go[j], misses[j]) = (stay[j] - moved, go[j] + moved, misses[j] - moved);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pick(double[] from, double[] to, int at, int lanes, double rank)
    {
        var last = at + (ring.Rows - 1) * lanes;
        while (at < last && (rank -= from[at]) >= 0) at += lanes;
        from[at]--;
        to[at]++;
    }

    // Row 0 of the ring is empty, so the groups are as many as its rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<int> lanes)
    {
        var (size, at) = (ring.Rows * lanes.Length, 0);
        if (kept.Length < size) (kept, drawn) = (new double[2 * size], new double[2 * size]);
        drawn.AsSpan(0, size).Clear();
        for (var row = 1; row < ring.Rows; row++)
        {
            var cells = ring.Row(row);
            foreach (var lane in lanes) kept[at++] = cells[lane];
        }

        foreach (var lane in lanes) kept[at++] = distant.Count(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int lane, int at, int lanes, RandomStream stream)
    {
        for (var row = 1; row < ring.Rows; row++, at += lanes) ring[row, lane] = kept[at];
        distant.Withdraw(lane, drawn[at], stream);
    }
}
