using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Admits members singly, by entrances that each lane draws ahead in blocks. At the stay's start values they come from a table,
/// and otherwise from a stay each. A block ends early at an outlier: a stay that is negative, or too long for the ring.
/// What a lane drops unused has decided nothing, so dropping it biases nothing.
/// </summary>
internal sealed unsafe class DrawnEntrances
{
    /// <summary>The most members of one lane that <see cref="AdmitFew"/> can take.</summary>
    public const int Few = 64;

    /// <summary>The entrances in a vector.</summary>
    private const int Width = 16;

    private const int Longest = EntranceTable.MostAtOnce, Stride = Longest + 2 * Width;
    private readonly Law law;
    private readonly double stepsPerUnit;
    private readonly double[] startValues;
    private readonly Lazy<EntranceTable?> table;
    private readonly ColumnRing ring;
    private readonly DistantMembers distant;

    // For each lane: its entrances, the unused ones among them, the values that they are for, and what else it knows.
    private readonly ushort[] entrances;
    private readonly (int Next, int End)[] unused;
    private readonly double[] values;
    private readonly Block[] blocks;

    private readonly double[] drawn = new double[2 * Longest];
    private readonly ushort[] rows, owners;
    private readonly uint[] places;
    private int lanesWithOtherValues;

    public DrawnEntrances(Sojourn sojourn, DelayBlock block, Lazy<EntranceTable?> table, ColumnRing ring, DistantMembers distant)
    {
        (law, stepsPerUnit, startValues) = (sojourn.Law, 1 / block.Step, [.. sojourn.Values]);
        (this.table, this.ring, this.distant) = (table, ring, distant);
        (entrances, unused, blocks) = (new ushort[block.Lanes * Stride], new (int, int)[block.Lanes], new Block[block.Lanes]);
        var listed = Math.Min(block.Lanes, LaneMask.Lanes) * Few + Width;
        (rows, owners, places) = (new ushort[listed], new ushort[listed], new uint[listed]);
        values = new double[block.Lanes * law.Arity];
        for (var lane = 0; lane < block.Lanes; lane++) startValues.CopyTo(ValuesOf(lane));
    }

    private enum Outlier
    {
        None,

        /// <summary>The number is a stay that is negative or not a number.</summary>
        Refused,

        /// <summary>The number is the member's entrance.</summary>
        At,

        /// <summary>The number is the first entrance that the member may take.</summary>
        From,
    }

    /// <summary>Whether every lane's entrances are known to be for these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreAllFor(ReadOnlySpan<double> wanted) => lanesWithOtherValues == 0 && StayValues.Same(wanted, startValues);

    /// <summary>Drops a lane's entrances if they are for other values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Use(int lane, ReadOnlySpan<double> wanted)
    {
        if (!StayValues.Same(wanted, ValuesOf(lane))) Reset(lane, wanted);
    }

    public void Clear(int lane) => Reset(lane, startValues);

    public void Move(int from, int to)
    {
        Reset(to, ValuesOf(from));
        (unused[to], blocks[to]) = (unused[from], blocks[from]);
        BlockOf(from).CopyTo(BlockOf(to));
    }

    /// <summary>
    /// Admits to the lanes of a mask that have enough entrances and at most so many arrivals, and gives the mask of the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong AdmitFew(int first, ReadOnlySpan<double> counts, ulong mask, int most)
    {
        fixed (double* count = counts)
        fixed ((int, int)* range = unused.AsSpan(first, counts.Length))
        fixed (ushort* source = &entrances[first * Stride], row = rows, owner = owners)
        fixed (uint* place = places)
        {
            var (listed, others) = List(count, range, source, row, owner, mask, (nuint)most);
            if (listed > 0) ring.Scatter(row, owner, listed, first, place);
            return others;
        }
    }

    /// <summary>Admits to one lane if it has enough entrances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdmit(int lane, int count)
    {
        ref var own = ref unused[lane];
        if (count > own.End - own.Next) return false;
        ring.Scatter(entrances.AsSpan(lane * Stride + own.Next, count), lane);
        own.Next += count;
        return true;
    }

    /// <summary>Admits any number to one lane, and draws more entrances as they run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit(int lane, int count, RandomStream stream)
    {
        while (true)
        {
            var taken = Math.Min(count, unused[lane].End - unused[lane].Next);
            TryAdmit(lane, taken);
            if ((count -= taken) == 0) return;
            if (blocks[lane].Outlier == Outlier.None)
            {
                Draw(lane, count, stream);
                continue;
            }

            AdmitOutlier(lane, stream);
            count--;
        }
    }

    public void Save(int lane, List<double> saved)
    {
        var (block, (next, end)) = (blocks[lane], unused[lane]);
        saved.AddRange([block.Length, (int)block.Outlier, block.Number, end - next]);
        saved.AddRange(ValuesOf(lane));
        foreach (var entrance in BlockOf(lane)[next..end]) saved.Add(entrance);
    }

    /// <summary>Takes up a lane's state from the start of what was saved, and gives the rest.</summary>
    public ReadOnlySpan<double> Restore(int lane, ReadOnlySpan<double> saved)
    {
        Reset(lane, saved.Slice(4, law.Arity));
        var count = (int)saved[3];
        blocks[lane] = blocks[lane] with { Length = (int)saved[0], Outlier = (Outlier)(int)saved[1], Number = saved[2] };
        saved = saved[(4 + law.Arity)..];
        var own = BlockOf(lane);
        for (var i = 0; i < count; i++) ring.Cover(own[i] = (ushort)saved[i]);
        unused[lane] = (0, count);
        return saved[count..];
    }

    // A lane appends whole vectors and keeps a part, because a loop over its members would be mispredicted.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (nint Listed, ulong Others) List(
        double* counts, (int Next, int End)* unused, ushort* source, ushort* rows, ushort* owners, ulong mask, nuint most)
    {
        nuint listed = 0;
        var others = 0UL;
        for (; mask != 0; mask &= mask - 1)
        {
            var i = (nuint)ulong.TrailingZeroCount(mask);
            nuint members = (nuint)double.ConvertToIntegerNative<long>(counts[i]), next = (uint)unused[i].Next;
            if (members <= most && next + members <= (uint)unused[i].End)
            {
                unused[i].Next = (int)(next + members);
                var own = source + i * Stride + next;
                var (owner, end) = (Vector256.Create((ushort)i), listed + members);
                do
                {
                    Vector256.Load(own).Store(rows + listed);
                    owner.Store(owners + listed);
                    own += Width;
                }
                while ((listed += Width) < end);
                listed = end;
            }
            else
            {
                others |= 1UL << (int)i;
            }
        }

        return ((nint)listed, others);
    }

    private Span<double> ValuesOf(int lane) => values.AsSpan(lane * startValues.Length, startValues.Length);

    private Span<ushort> BlockOf(int lane) => entrances.AsSpan(lane * Stride, Longest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reset(int lane, ReadOnlySpan<double> wanted)
    {
        var hasOtherValues = !StayValues.Same(wanted, startValues);
        lanesWithOtherValues += (hasOtherValues ? 1 : 0) - (blocks[lane].HasOtherValues ? 1 : 0);
        (unused[lane], blocks[lane]) = (default, new() { HasOtherValues = hasOtherValues });
        wanted.CopyTo(ValuesOf(lane));
    }

    // Blocks grow while the values stay the same, so values that change at each slice waste no draw.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Draw(int lane, int wanted, RandomStream stream)
    {
        ref var block = ref blocks[lane];
        if (block.HasOtherValues || table.Value is not { } known)
        {
            block.Length = DrawStays(lane, Math.Min(Math.Max(wanted, 2 * block.Length), Longest), stream);
            unused[lane] = (0, block.Length);
            return;
        }

        // These lengths do not depend on the arrivals, so the nth member has the same entrance in coupled scenarios.
        block.Length = Math.Min(Math.Max(4 * block.Length & -EntranceTable.Unit, EntranceTable.Unit), Longest);
        ring.Cover(known.Last);
        unused[lane] = (0, known.Draw(stream, BlockOf(lane)[..block.Length], out var isNegative));
        if (unused[lane].End == block.Length) return;
        (block.Outlier, block.Number) = isNegative ? (Outlier.Refused, known.NegativeStay) : (Outlier.From, known.Last + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawStays(int lane, int length, RandomStream stream)
    {
        Span<double> stays = drawn.AsSpan(0, length), uniforms = drawn.AsSpan(Longest, length);
        law.Fill(ValuesOf(lane), stream, stays);
        stream.Uniforms(uniforms);
        var own = BlockOf(lane);
        var (found, most, perUnit) = (0, 0.0, stepsPerUnit);
        for (; found < stays.Length; found++)
        {
            var entrance = stays[found] * perUnit + uniforms[found];
            if (!(stays[found] >= 0 && entrance < ColumnRing.MostRows))
            {
                (blocks[lane].Outlier, blocks[lane].Number) =
                    stays[found] >= 0 ? (Outlier.At, Math.Floor(entrance)) : (Outlier.Refused, stays[found]);
                break;
            }

            most = double.MaxNative(most, entrance);
            own[found] = (ushort)double.ConvertToIntegerNative<int>(entrance);
        }

        ring.Cover((int)most);
        return found;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AdmitOutlier(int lane, RandomStream stream)
    {
        var (outlier, number) = (blocks[lane].Outlier, blocks[lane].Number);
        blocks[lane].Outlier = Outlier.None;
        if (outlier == Outlier.Refused) MemberBuffer.Check(number);
        else if (outlier == Outlier.At) distant.AdmitAt(lane, number, ValuesOf(lane));
        else distant.AdmitFrom(lane, 1, (int)number, ValuesOf(lane), stream);
    }

    private record struct Block(int Length, bool HasOtherValues, Outlier Outlier, double Number);
}
