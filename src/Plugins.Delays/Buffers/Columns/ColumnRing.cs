using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// The cells of every lane's circular buffer: a row for each slice end, and one pointer. Row 0 is the present slice end.
/// </summary>
internal sealed unsafe class ColumnRing(int lanes)
{
    public const int MostRows = DrawnStays.Near;

    // An odd number of cache lines, so that one lane's cells do not compete for the same cache sets.
    private readonly int stride = lanes < 8 ? lanes : (lanes + 7 & -8) | 8;
    private double[] cells = new double[lanes < 8 ? lanes : (lanes + 7 & -8) | 8];
    private int mask;
    private int pointer;

    /// <summary>The rows in use. No later one holds anything.</summary>
    public int Rows { get; private set; } = 1;

    public ref double this[int row, int lane] => ref cells[Start(row) + lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => cells.AsSpan(Start(row), lanes);

    /// <summary>Moves the pointer on. Row 0 must be empty.</summary>
    public void Turn() => pointer = pointer + 1 & mask;

    /// <summary>Sees that it has this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cover(int row)
    {
        if (row > mask) Grow((int)BitOperations.RoundUpToPowerOf2((uint)row + 1));
        Rows = Math.Max(Rows, row + 1);
    }

    public void Clear(int lane)
    {
        for (var at = lane; at < cells.Length; at += stride) cells[at] = 0;
    }

    public void Copy(int from, int to)
    {
        for (var at = 0; at < cells.Length; at += stride) cells[at + to] = cells[at + from];
    }

    /// <summary>
    /// Adds one member for each pair of a row and a lane, where lanes count from <paramref name="firstLane"/>. The lists are read
    /// and the places written in whole vectors, so each needs room for 16 more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(ushort* rows, ushort* owners, nint count, int firstLane, uint* places)
    {
        var (first, wrap) = (Vector256.Create((ushort)pointer), Vector256.Create((ushort)mask));
        var width = Vector256.Create((uint)stride);
        for (nint i = 0; i < count; i += Vector256<ushort>.Count)
        {
            var (lowRows, highRows) = Vector256.Widen(Vector256.Load(rows + i) + first & wrap);
            var (lowLanes, highLanes) = Vector256.Widen(Vector256.Load(owners + i));
            (lowRows * width + lowLanes).Store(places + i);
            (highRows * width + highLanes).Store(places + i + Vector256<uint>.Count);
        }

        fixed (double* origin = &cells[firstLane])
        {
            double* ring = origin;
            var end = places + count;
            for (; places + 4 <= end; places += 4)
            {
                ring[places[0]]++;
                ring[places[1]]++;
                ring[places[2]]++;
                ring[places[3]]++;
            }

            for (; places < end; places++) ring[*places]++;
        }
    }

    /// <summary>Adds one member to each of these rows of a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scatter(ReadOnlySpan<ushort> rows, int lane)
    {
        var (first, wrap, width) = ((nint)pointer, (nint)mask, (nint)stride);
        ref var origin = ref cells[lane];
        foreach (var row in rows) Unsafe.Add(ref origin, (first + row & wrap) * width)++;
    }

    /// <summary>Adds a table of counts to the rows from this one on. It has a column for each listed lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int row, int firstLane, ReadOnlySpan<int> listed, ReadOnlySpan<double> counts)
    {
        fixed (double* origin = &cells[firstLane], table = counts)
        fixed (int* list = listed)
        {
            var length = (nint)listed.Length;
            for (double* added = table, end = table + counts.Length; added < end; added += length)
            {
                var own = origin + Start(row++);
                nint j = 0;
                for (; j + 4 <= length; j += 4)
                {
                    own[list[j]] += added[j];
                    own[list[j + 1]] += added[j + 1];
                    own[list[j + 2]] += added[j + 2];
                    own[list[j + 3]] += added[j + 3];
                }

                for (; j < length; j++) own[list[j]] += added[j];
            }
        }
    }

    /// <summary>Empties row 0 of some lanes, and gives what it held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(int firstLane, Span<double> leaving)
    {
        var row = Row(0).Slice(firstLane, leaving.Length);
        if (leaving.Length == 1) (leaving[0], row[0]) = (row[0], 0);
        else if (Vector512.IsHardwareAccelerated) Release<Lanes512<double>>(row, leaving);
        else Release<NativeLanes<double>>(row, leaving);
    }

    /// <summary>Takes out a lane's member of this rank, counting from row 0. It fails if the lane has too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTake(int lane, double rank)
    {
        fixed (double* origin = &cells[lane])
        {
            var (start, rows) = (pointer + 1 & mask, Rows - 1);
            var before = Math.Min(rows, mask + 1 - start);
            var cell = Ranks.Find(origin + start * stride, stride, before, ref rank);
            if (cell is null && (cell = Ranks.Find(origin, stride, rows - before, ref rank)) is null) return false;
            --*cell;
            return true;
        }
    }

    /// <summary>The same for a vector of lanes, where a negative rank takes no one. It gives a bit for each failure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public uint Take<T>(int firstLane, T ranks) where T : unmanaged, ILanes<T>
    {
        const int RowsPerTest = 8;
        var (wrap, width, row, end) = ((nint)mask, (nint)stride, (nint)pointer + 1, (nint)pointer + Rows);
        T one = 1, zero = 0;
        fixed (double* origin = &cells[firstLane])
        {
            while (row < end && T.NotLess(ranks, zero) != 0)
            {
                for (var last = Math.Min(row + RowsPerTest, end); row < last; row++)
                {
                    // A rank is from 0 to below the cell's count exactly when it is the lesser as an unsigned integer.
                    var cell = origin + (row & wrap) * width;
                    var members = T.Load(cell);
                    T.Store(cell, members - T.IfLess(T.MinBits(ranks, members), members, one, zero));
                    ranks -= members;
                }
            }
        }

        return T.NotLess(ranks, zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Release<T>(Span<double> row, Span<double> leaving) where T : unmanaged, ILanes<T>
    {
        fixed (double* from = row, to = leaving)
        {
            nint i = 0;
            for (; i <= leaving.Length - T.Count; i += T.Count)
            {
                T.Store(to + i, T.Load(from + i));
                T.Store(from + i, 0);
            }

            for (; i < leaving.Length; i++) (to[i], from[i]) = (from[i], 0);
        }
    }

    private int Start(int row) => (pointer + row & mask) * stride;

    private void Grow(int rows)
    {
        var larger = new double[rows * stride];
        for (var row = 0; row <= mask; row++) Row(row).CopyTo(larger.AsSpan(row * stride));
        (cells, mask, pointer) = (larger, rows - 1, 0);
    }
}
