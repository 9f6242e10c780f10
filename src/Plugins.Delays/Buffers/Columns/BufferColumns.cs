using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The circular buffers of a block's lanes. Exits follow the same law as in <see cref="MemberBuffer"/>.</summary>
internal sealed class BufferColumns : DelayColumns
{
    private readonly int arity;
    private readonly Action<int, string>? refuse;
    private readonly Lazy<EntranceTable?> table;
    private readonly ColumnRing ring;
    private readonly DistantMembers distant;
    private readonly DrawnEntrances singles;
    private readonly Crowds crowds;
    private readonly Withdrawals withdrawals;
    private readonly int[] crowded;
    private readonly List<double> saving = [];

    public BufferColumns(Sojourn sojourn, DelayBlock block, Lazy<EntranceTable?> table)
    {
        var spreads = new Spreads(sojourn.Law, block);
        (arity, refuse, this.table, crowded) = (sojourn.Law.Arity, block.Refuse, table, new int[block.Lanes]);
        (ring, distant) = (new(block.Lanes), new(sojourn.Law, spreads, block));
        singles = new(sojourn, block, table, ring, distant);
        crowds = new(block, spreads, ring, distant);
        withdrawals = new(block, ring, distant);
    }

    public override void Clear(int lane)
    {
        ring.Clear(lane);
        distant.Clear(lane);
        singles.Clear(lane);
        withdrawals.Recount(lane);
    }

    public override void Move(int from, int to)
    {
        if (from == to) return;
        ring.Copy(from, to);
        distant.Move(from, to);
        singles.Move(from, to);
        withdrawals.Recount(to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Span<double> leaving)
    {
        ring.Turn();
        ring.Release(0, leaving);
        if (!distant.IsEmpty) distant.Advance(leaving);
        withdrawals.Count(0, leaving, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Admit(int first, ReadOnlySpan<double> counts, ReadOnlySpan<double> values, ISampler sampler,
        StreamColumn streams, Span<double> passing)
    {
        var stays = new StayValues(values, arity);
        if (counts.Length > 1) AdmitMany(first, counts, stays, sampler, streams);
        else if (counts is [> 0]) AdmitOne(first, counts, stays, sampler, streams);
        ring.Release(first, passing[..counts.Length]);
        withdrawals.Count(first, counts, 1);
        withdrawals.Count(first, passing[..counts.Length], -1);
    }

    public override void Withdraw(ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams) =>
        withdrawals.Take(counts, sampler, streams);

    public override double[] Save(int lane)
    {
        var rows = ring.Rows - 1;
        while (rows > 0 && ring[rows, lane] == 0) rows--;
        saving.Clear();
        saving.Add(rows);
        for (var row = 1; row <= rows; row++) saving.Add(ring[row, lane]);
        singles.Save(lane, saving);
        distant.Save(lane, saving);
        return [.. saving];
    }

    public override void Restore(int lane, ReadOnlySpan<double> saved)
    {
        var rows = (int)saved[0];
        ring.Cover(rows);
        ring.Clear(lane);
        for (var row = 1; row <= rows; row++) ring[row, lane] = saved[row];
        distant.Restore(lane, singles.Restore(lane, saved[(1 + rows)..]));
        withdrawals.Recount(lane);
    }

    public override void Branch(int lane) => singles.Clear(lane);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AdmitOne(int lane, ReadOnlySpan<double> counts, in StayValues stays, ISampler sampler, in StreamColumn streams)
    {
        singles.Use(lane, stays[0]);
        if (counts[0] <= Crowds.Few && singles.TryAdmit(lane, (int)counts[0])) return;
        if (!TryAdmitSingly(lane, counts[0], stays[0], true, sampler, streams, 0))
            crowds.Admit(lane, [0], counts, stays, sampler, streams);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AdmitMany(int first, ReadOnlySpan<double> counts, in StayValues stays, ISampler sampler, in StreamColumn streams)
    {
        var (areAtStart, listed) = (stays.AreShared && singles.AreAllFor(stays[0]), 0);
        for (var start = 0; start < counts.Length; start += LaneMask.Lanes)
        {
            var part = counts[start..Math.Min(start + LaneMask.Lanes, counts.Length)];
            var mask = LaneMask.Above(part, 0);
            if (mask == 0) continue;
            for (var rest = areAtStart ? 0 : mask; rest != 0; rest &= rest - 1)
            {
                var i = start + LaneMask.Lowest(rest);
                singles.Use(first + i, stays[i]);
            }

            // With the table's width at hand, no lane need look up its spread.
            var known = areAtStart ? table.Value : null;
            var most = Crowds.MostSingly(known?.Width ?? 0);
            var others = singles.AdmitFew(first + start, part, mask, (int)double.MinNative(most, DrawnEntrances.Few));
            for (; others != 0; others &= others - 1)
            {
                var i = start + LaneMask.Lowest(others);
                var isCrowd = known is not null && counts[i] > most;
                if (isCrowd || !TryAdmitSingly(first + i, counts[i], stays[i], counts[i] > most, sampler, streams, i))
                    crowded[listed++] = i;
            }
        }

        if (listed > 0) crowds.Admit(first, crowded.AsSpan(0, listed), counts, stays, sampler, streams);
    }

    /// <summary>Admits one lane's arrivals, or reports their refusal, unless they are a crowd.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAdmitSingly(
        int lane, double count, ReadOnlySpan<double> values, bool mayBeCrowd, ISampler sampler, in StreamColumn streams, int at)
    {
        try
        {
            if (mayBeCrowd && crowds.IsCrowd(lane, count, values)) return false;
            var stream = streams[at];
            singles.Admit(lane, (int)count, new(streams.Generator, sampler, ref stream));
            streams[at] = stream;
        }
        catch (DrawException refusal) when (refuse is not null)
        {
            refuse(lane, refusal.Message);
        }

        return true;
    }
}
