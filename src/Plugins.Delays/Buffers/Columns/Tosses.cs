using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Takes many members out at random. It is <see cref="Urn"/> for lanes that toss their coins together, a group at a time.
/// The groups are the ring's rows, and then the distant members.
/// </summary>
internal sealed unsafe class Tosses(DelayBlock block, ColumnRing ring, DistantMembers distant)
{
    public const int MostLanes = LaneMask.Lanes;

    // A miss this small is mended member by member, as in Urn.
    private const int Few = 24;

    private readonly GatheredStreams gathered = new(MostLanes);
    private readonly double[] trials = new double[MostLanes], means = new double[MostLanes], heads = new double[MostLanes];
    private readonly double[] chances = new double[MostLanes], misses = new double[MostLanes];
    private readonly StreamState[] idle = new StreamState[MostLanes];

    // Tables with a row for each group and a column for each listed lane.
    private double[] kept = [], drawn = [];

    /// <summary>The scalar twin of <see cref="Take"/>. Only this form may meet a mean that the sampler refuses.</summary>
    public void TakeAlone(int lane, double count, ISampler sampler, StreamColumn streams)
    {
        var state = streams[lane];
        var stream = new RandomStream(streams.Generator, sampler, ref state);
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

        streams[lane] = state;
    }

    /// <summary>Takes its count from each listed lane, given the members that each holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(
        ReadOnlySpan<int> lanes, ReadOnlySpan<double> counts, ReadOnlySpan<double> held, ISampler sampler, StreamColumn streams)
    {
        Load(lanes);
        var column = gathered.Gather(streams, lanes);
        chances.AsSpan().Clear();
        for (var j = 0; j < lanes.Length; j++) misses[j] = counts[lanes[j]];
        while (SetChances(lanes, counts, held)) Toss(sampler, column);
        for (var j = 0; j < lanes.Length; j++)
        {
            var (lane, state) = (lanes[j], column[j]);
            var stream = new RandomStream(streams.Generator, sampler, ref state);
            var taken = counts[lane] - misses[j];
            for (; taken < counts[lane]; taken++) Pick(kept, drawn, j, lanes.Length, Ranks.Draw(held[lane] - taken, stream));
            for (; taken > counts[lane]; taken--) Pick(drawn, kept, j, lanes.Length, Ranks.Draw(taken, stream));
            Store(lane, j, lanes.Length, stream);
            streams[lane] = state;
        }
    }

    /// <summary>Sets each lane's chance, negative to put members back. It says whether any lane still misses by many.</summary>
    private bool SetChances(ReadOnlySpan<int> lanes, ReadOnlySpan<double> counts, ReadOnlySpan<double> held)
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
        var all = ulong.MaxValue >> 64 - lanes;
        for (var at = 0; at < ring.Rows * lanes; at += lanes)
        {
            // An empty group draws nothing. Otherwise a stream would depend on the rows that other lanes need.
            SetTrials(at, lanes);
            var empty = all & ~LaneMask.Above(trials.AsSpan(0, lanes), 0);
            if (empty == all) continue;
            for (var rest = empty; rest != 0; rest &= rest - 1) idle[LaneMask.Lowest(rest)] = streams[LaneMask.Lowest(rest)];
            sampler.Counts(streams, means.AsSpan(0, lanes), trials.AsSpan(0, lanes), heads.AsSpan(0, lanes));
            for (var rest = empty; rest != 0; rest &= rest - 1) streams[LaneMask.Lowest(rest)] = idle[LaneMask.Lowest(rest)];
            MoveHeads(at, lanes);
        }
    }

    // These two take whole vectors. Past the last lane the chances are 0, and the tables have room.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTrials(int at, int lanes)
    {
        for (var j = 0; j < lanes; j += Vector<double>.Count)
        {
            Vector<double> chance = new(chances, j), zero = Vector<double>.Zero;
            var tossed = Vector.GreaterThan<double>(chance, zero) & new Vector<double>(kept, at + j)
                | Vector.LessThan<double>(chance, zero) & new Vector<double>(drawn, at + j);
            tossed.CopyTo(trials, j);
            (tossed * Vector.Abs(chance)).CopyTo(means, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveHeads(int at, int lanes)
    {
        for (var j = 0; j < lanes; j += Vector<double>.Count)
        {
            var chance = new Vector<double>(chances, j);
            var moved = Vector.AndNot(Vector.CopySign(new(heads, j), chance), Vector.Equals<double>(chance, Vector<double>.Zero));
            (new Vector<double>(kept, at + j) - moved).CopyTo(kept, at + j);
            (new Vector<double>(drawn, at + j) + moved).CopyTo(drawn, at + j);
            (new Vector<double>(misses, j) - moved).CopyTo(misses, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pick(double[] from, double[] to, int at, int lanes, double rank)
    {
        fixed (double* table = from)
        {
            var cell = Ranks.Find(table + at, lanes, ring.Rows - 1, ref rank);
            at = cell is null ? at + (ring.Rows - 1) * lanes : (int)(cell - table);
        }

        from[at]--;
        to[at]++;
    }

    // Row 0 of the ring is empty, so the groups are as many as its rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<int> lanes)
    {
        var (size, at) = (ring.Rows * lanes.Length, 0);
        if (kept.Length < size + MostLanes) (kept, drawn) = (new double[2 * size + MostLanes], new double[2 * size + MostLanes]);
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
