using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>A buffer of whole members. A few arrivals draw a stay each; a crowd makes one draw for each cell.</summary>
internal sealed class MemberBuffer(Law law, Spreads spreads, DelayBlock block) : CircularBuffer(spreads, block)
{
    // About the number of stays that can be drawn in the time of one binomial count.
    private const int StaysPerCell = 4;
    private const int Few = 16;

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
            AdmitCrowd(count, spread, values, stream);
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

    // A multinomial split, as one binomial count for each entrance among those who have passed the earlier ones.
    private void AdmitCrowd(double left, Spread spread, ReadOnlySpan<double> values, RandomStream stream)
    {
        if (spread.Negative > 0 && stream.Binomial(left, spread.Negative) > 0) Checked(spread.NegativeStay);
        var reaching = spread.Beyond(spread.First - 1);
        for (var entrance = spread.First; left > 0; entrance++)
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
