using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>
/// The distribution of one value in bounded memory, as a function of the values and not of their order. Each distinct value is
/// counted while at most <paramref name="capacity"/> have been seen. From then on two grids count them: the relative one
/// resolves heavy tails, and the even one resolves the bulk when some values lie hundreds of powers of ten below it.
/// </summary>
internal sealed class Sketch(int capacity)
{
    private const int SlotsInAll = 1 << 20, FewestSlots = 64;

    private readonly CountingGrid relative = new(Spacing.Relative, capacity);
    private CountingGrid? even;
    private long below, above, undefined;
    private bool fractional;

    /// <summary>
    /// Empty sketches that share a budget of memory, each with a table of at most <paramref name="mostSlots"/>.
    /// </summary>
    public static Sketch[] Row(int length, int mostSlots)
    {
        var slots = 1 << BitOperations.Log2((uint)Math.Clamp(SlotsInAll / Math.Max(1, length), FewestSlots, mostSlots));
        var row = new Sketch[length];
        for (var i = 0; i < length; i++) row[i] = new Sketch(slots / 4 * 3);
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            (value > 0 ? ref above : ref value < 0 ? ref below : ref undefined)++;
            return;
        }

        value += 0.0; // Makes -0 into 0.
        fractional |= value != Math.Floor(value);
        if (even is not null || relative.Occupied == capacity) Even().Add(value);
        relative.Add(value);
    }

    public void Merge(Sketch other)
    {
        if (even is not null || other.even is not null || relative.Occupied + other.relative.Occupied > capacity)
            Even().Merge(other.even ?? other.relative);
        relative.Merge(other.relative);
        if (relative.Level == 0) even = null;
        (below, above, undefined) = (below + other.below, above + other.above, undefined + other.undefined);
        fractional |= other.fractional;
    }

    public Ranking Rank()
    {
        var cells = relative.Cells();
        return new Ranking(cells, relative.Level == 0 ? cells : Even().Cells(), below, above, undefined, !fractional);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(fractional);
        foreach (var count in (ReadOnlySpan<long>)[below, above, undefined]) writer.Write7BitEncodedInt64(count);
        relative.Write(writer);
        if (relative.Level > 0) Even().Write(writer);
    }

    /// <summary>Fills an empty sketch, which must turn out to hold <paramref name="count"/> values.</summary>
    public void Read(BinaryReader reader, long count)
    {
        fractional = reader.ReadBoolean();
        (below, above, undefined) = (reader.ReadCount(count), reader.ReadCount(count), reader.ReadCount(count));
        var finite = relative.Read(reader);
        even = relative.Level == 0 ? null : new CountingGrid(Spacing.Even, capacity);
        if (finite != count - below - above - undefined || (even is not null && even.Read(reader) != finite))
            throw Stored.Damaged("its counts do not add up");
    }

    // The even grid starts as a copy of the exact counts, before the relative one first coarsens.
    private CountingGrid Even()
    {
        if (even is not null) return even;
        even = new CountingGrid(Spacing.Even, capacity);
        even.Merge(relative);
        return even;
    }
}
