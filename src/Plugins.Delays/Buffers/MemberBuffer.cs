using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>A buffer of whole members. A few arrivals draw a stay each; a crowd makes one draw for each cell.</summary>
internal sealed class MemberBuffer(Law law, Spreads spreads, DelayBlock block) : CircularBuffer(spreads, block)
{
    // About the number of stays that can be drawn in the time of one binomial count.
    private const int StaysPerCell = 4;
    private const int Few = 16;
    private const int BulkCells = 255;

    // A multinomial may split its trials in half, and no mean may pass the default sampler's range.
    private const double MostAtOnce = 1e15;

    // The rare members of a long tail, for whom cells would be wasted.
    private readonly ExitTimes stragglers = new();
    private readonly DrawnStays ahead = new(law, 1 / block.Step);

    public override double NextExit => double.MinNative(base.NextExit, stragglers.Earliest);

    public override void Clear()
    {
        base.Clear();
        stragglers.Clear();
        ahead.Clear();
    }

    public override double Release(double time) =>
        stragglers.Count == 0 ? base.Release(time) : stragglers.RemoveUpTo(time) + base.Release(time);

    public override double[] Save() => [.. ahead.Save(), stragglers.Count, .. stragglers.Times, .. base.Save()];

    public override void Branch() => ahead.Clear();

    public override void Restore(ReadOnlySpan<double> saved)
    {
        saved = ahead.Restore(saved);
        stragglers.Restore(saved.Slice(1, (int)saved[0]));
        base.Restore(saved[(1 + (int)saved[0])..]);
    }

    /// <summary>The refusal of a stay that is negative or not a number.</summary>
    public static void Check(double stay) => Checked(stay);

    /// <summary>Takes in one member whose entrance has been drawn.</summary>
    public void AdmitAt(double time, double entrance, ReadOnlySpan<double> values)
    {
        ArriveAt(time);
        AdmitOne(entrance, values);
    }

    /// <summary>Takes in members who are known to take this entrance or a later one.</summary>
    public void AdmitFrom(Arrivals arrivals, int entrance, ReadOnlySpan<double> values, RandomStream stream)
    {
        ArriveAt(arrivals.Time);
        AdmitCrowd(arrivals.Count, entrance, SpreadFor(values), values, stream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Admit(double count, ReadOnlySpan<double> values, RandomStream stream)
    {
        if (count > Few || !TryScatter(double.ConvertToIntegerNative<int>(count), values)) AdmitMany(count, values, stream);
    }

    protected override void Thin(Span<double> groups, double count, Span<double> room, RandomStream stream)
    {
        groups[^1] = stragglers.Count;
        Urn.Draw(groups, count, room, stream);
        stragglers.RemoveAtRandom(room[^1], stream);
    }

    /// <summary>The usual case: arrivals at a slice end, for whom stays that are all near have been drawn ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryScatter(int count, ReadOnlySpan<double> values)
    {
        var drawn = ahead;
        if (count > drawn.Count || Arrival.Phase != 0 || !drawn.AreNear || !drawn.AreFor(values)) return false;
        Ring.Scatter(Arrival.Cell, drawn.TakeEntrances(count), drawn.Least, drawn.Most);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AdmitMany(double count, ReadOnlySpan<double> values, RandomStream stream)
    {
        if (count > Few && SpreadFor(values) is var spread && count > StaysPerCell * spread.Width)
        {
            if (spread.Negative > 0 && stream.Binomial(count, spread.Negative) > 0) Checked(spread.NegativeStay);
            AdmitCrowd(count, spread.First, spread, values, stream);
            return;
        }

        for (int left = (int)count, added; left > 0; left -= added)
        {
            ahead.Ready(left, values, stream);
            if (TryScatter(added = Math.Min(left, ahead.Count), values)) continue;
            for (var i = 0; i < added; i++)
            {
                var (stay, uniform) = ahead.Take();
                AdmitOne(EntranceOf(Checked(stay), uniform), values);
            }
        }
    }

    // A multinomial split: the bulk at once, and then a binomial count for each entrance among those who are left.
    private void AdmitCrowd(double left, int entrance, Spread spread, ReadOnlySpan<double> values, RandomStream stream)
    {
        while (left is > 0 and <= MostAtOnce && TryAdmitBulk(ref left, ref entrance, spread, stream)) continue;
        for (var reaching = spread.Beyond(entrance - 1); left > 0; entrance++)
        {
            var beyond = spread.Beyond(entrance);
            var count = beyond > 0 ? stream.Binomial(left, (reaching - beyond) / reaching) : left;
            Enter(entrance, count);
            left -= count;
            var thinTail = Few * left <= entrance - spread.First || entrance >= Limits.BufferCells;
            if (thinTail && 2 * beyond >= reaching) left = AdmitTail(left, entrance, spread.Stay(entrance), values, stream);
            reaching = beyond;
        }
    }

    /// <summary>Makes one multinomial draw for the next entrances, as far as a crowd is expected to reach.</summary>
    private bool TryAdmitBulk(ref double left, ref int entrance, Spread spread, RandomStream stream)
    {
        var room = Scratch(2 * (BulkCells + 1));
        Span<double> weights = room[..(BulkCells + 1)], counts = room[(BulkCells + 1)..];
        var (cells, reaching) = (0, spread.Beyond(entrance - 1));
        var expectedPerShare = left / reaching;
        var (passed, most) = (entrance - spread.First, Math.Min(BulkCells, Limits.BufferCells - entrance));
        for (ReadOnlySpan<double> beyond = []; cells < most && Few * expectedPerShare * reaching > passed + cells; cells++)
        {
            if (cells == beyond.Length) beyond = spread.KnownBeyond(entrance, cells + 1);
            weights[cells] = reaching - beyond[cells];
            reaching = beyond[cells];
        }

        if (cells < Few) return false;
        weights[cells] = reaching;
        stream.Multinomial(left, weights[..(cells + 1)], counts[..(cells + 1)]);
        Enter(entrance, counts[0]);
        Ring.Add(Arrival.Cell + entrance + 1, counts[1..cells]);
        (entrance, left) = (entrance + cells, counts[cells]);
        return true;
    }

    // Draws stays given that they pass this entrance's, and again for any that rounds down to it, which at most half do.
    private double AdmitTail(double count, int passed, double stay, ReadOnlySpan<double> values, RandomStream stream)
    {
        stragglers.Reserve(count);
        var tail = law.Survival(values, stay);
        for (var i = 0; i < count; i++)
        {
            double entrance = 0;
            for (var attempt = 0; attempt < 64 && entrance <= passed; attempt++)
            {
                var level = Math.Min(1 - tail * stream.Uniform(), Math.BitDecrement(1.0));
                entrance = EntranceOf(law.Quantile(values, level), stream.Uniform());
            }

            AdmitOne(Math.Max(entrance, passed + 1), values);
        }

        return 0;
    }

    private double EntranceOf(double stay, double uniform)
    {
        var (steps, phase) = (stay * StepsPerUnit, Arrival.Phase);
        return Math.Floor((steps + phase < 1 ? steps / (1 - phase) : steps + phase) + uniform);
    }

    private void AdmitOne(double entrance, ReadOnlySpan<double> values)
    {
        if (entrance <= DrawnStays.Near || (SpreadFor(values) is var spread && entrance <= spread.First + spread.Width + 1))
        {
            Enter((long)entrance, 1);
            return;
        }

        stragglers.Reserve(1);
        stragglers.Add(TimeOf(Arrival.Cell + entrance));
    }
}
