using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>How a grid's cells widen.</summary>
internal enum Spacing
{
    /// <summary>In proportion to the value, as floating-point numbers do.</summary>
    Relative,

    /// <summary>All alike, as fixed-point numbers do.</summary>
    Even,
}

/// <summary>
/// Counts finite values in the finest of a nest of grids on which they occupy at most <paramref name="capacity"/> cells.
/// Level 0 tells all doubles apart, and each further level drops one bit. More values never need fewer cells, so the level
/// and the counts depend only on which values were added. Only occupied cells are held, in an open hash table.
/// </summary>
internal sealed class CountingGrid(Spacing spacing, int capacity)
{
    private Cell[] table = new Cell[4];
    private int hashShift = 62;

    public int Level { get; private set; }

    public int Occupied { get; private set; }

    private int Coarsest => spacing == Spacing.Relative ? 63 : 2100;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        ref var cell = ref table[Slot(Key(value))];
        if (cell.Count > 0 && cell.Low <= value && value <= cell.High) cell.Count++;
        else Add(new Cell(value, value, 1));
    }

    /// <summary>Adds the counts of a grid that has this spacing, or is still at level 0.</summary>
    public void Merge(CountingGrid other)
    {
        if (other.Level > Level) Rebuild(other.Level, table.Length);
        foreach (var cell in other.table)
        {
            if (cell.Count > 0) Add(cell);
        }
    }

    /// <summary>The occupied cells in ascending order.</summary>
    public Cell[] Cells()
    {
        var (lows, cells, next) = (new double[Occupied], new Cell[Occupied], 0);
        foreach (var cell in table)
        {
            if (cell.Count > 0) (lows[next], cells[next++]) = (cell.Low, cell);
        }

        Array.Sort(lows, cells);
        return cells;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Level);
        writer.Write7BitEncodedInt64(Occupied);
        foreach (var cell in Cells())
        {
            writer.Write7BitEncodedInt64(cell.Count);
            writer.Write(cell.Low);
            if (Level > 0) writer.Write(cell.High);
        }
    }

    /// <summary>Fills an empty grid, and returns how many values it holds.</summary>
    public long Read(BinaryReader reader)
    {
        Level = (int)reader.ReadCount(Coarsest);
        var total = 0L;
        for (var left = reader.ReadCount(capacity); left > 0; left--)
        {
            var (count, low) = (reader.ReadCount(long.MaxValue - total), reader.ReadDouble());
            var high = Level > 0 ? reader.ReadDouble() : low;
            if (count == 0 || !double.IsFinite(high - low) || low > high || Key(low) != Key(high))
                throw Stored.Damaged("a cell is off its grid");
            Add(new Cell(low, high, count));
            total += count;
        }

        return total;
    }

    // Zero keeps a cell to itself at every level, because many outputs are zero with real probability.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Key(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        if (Level == 0 || bits == 0) return bits;
        var size = bits & long.MaxValue;
        var dropped = spacing == Spacing.Relative ? Level : Math.Max(0, Level + 1 - Math.Max(1, (int)(size >> 52)));
        var kept = spacing == Spacing.Even && dropped > 52 ? 0 : size >> dropped << dropped;
        return (kept + 1) | (bits & long.MinValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(long key) => (int)(((ulong)key ^ ((ulong)key >> 32)) * 0x9E3779B97F4A7C15 >> hashShift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Cell cell)
    {
        if (!Insert(cell)) return;
        if (Occupied > capacity) Coarsen();
        else if (Occupied * 4 > table.Length && table.Length <= capacity) Rebuild(Level, table.Length * 2);
    }

    // Returns whether the cell is new.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Insert(Cell added)
    {
        var key = Key(added.Low);
        for (var slot = Slot(key); ; slot = (slot + 1) & (table.Length - 1))
        {
            ref var cell = ref table[slot];
            if (cell.Count == 0)
            {
                cell = added;
                Occupied++;
                return true;
            }

            if (Key(cell.Low) != key) continue;
            cell = new(double.MinNative(cell.Low, added.Low), double.MaxNative(cell.High, added.High), cell.Count + added.Count);
            return false;
        }
    }

    // The next level nearly always fits. The first coarsening is far up, and is found by bisection among sorted cells.
    private void Coarsen()
    {
        if (Level == 0)
        {
            var cells = Cells();
            var (tooFine, fits) = (0, Coarsest);
            while (fits - tooFine > 1)
            {
                Level = (tooFine + fits) / 2;
                (tooFine, fits) = AllApart(cells) ? (Level, fits) : (tooFine, Level);
            }

            Level = tooFine;
        }

        while (Occupied > capacity) Rebuild(Level + 1, table.Length);
    }

    private bool AllApart(Cell[] ascending)
    {
        for (var i = 1; i < ascending.Length; i++)
        {
            if (Key(ascending[i - 1].Low) == Key(ascending[i].Low)) return false;
        }

        return true;
    }

    private void Rebuild(int level, int slots)
    {
        var cells = table;
        (table, hashShift, Level, Occupied) = (new Cell[slots], 64 - BitOperations.Log2((uint)slots), level, 0);
        foreach (var cell in cells)
        {
            if (cell.Count > 0) Insert(cell);
        }
    }
}
