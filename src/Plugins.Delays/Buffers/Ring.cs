using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The cells of a circular buffer, numbered by the slice end at which they empty. Only the pointer moves.</summary>
internal sealed class Ring
{
    /// <summary>A member who leaves within this many steps always gets a cell.</summary>
    public const int Near = 4096;

    private double[] cells = new double[16];
    private long end;

    /// <summary>The pointer. No cell before it holds anything.</summary>
    public long First { get; private set; }

    /// <summary>The cells from the pointer to the last that holds anything.</summary>
    public int Length => (int)(end - First);

    private ref double this[long cell] => ref cells[cell & (cells.Length - 1)];

    public void Clear()
    {
        for (; First < end; First++) this[First] = 0;
    }

    public void Add(long cell, double amount)
    {
        if (amount == 0) return;
        Cover(cell, cell + 1);
        this[cell] += amount;
    }

    /// <summary>Adds a multiple of each share to the cells from this one on.</summary>
    public void Add(long cell, ReadOnlySpan<double> shares, double amount)
    {
        if (shares.IsEmpty) return;
        Cover(cell, cell + shares.Length);
        var (ring, mask) = (cells, cells.Length - 1);
        for (int i = 0, at = (int)(cell & mask); i < shares.Length; i++) ring[(at + i) & mask] += amount * shares[i];
    }

    /// <summary>
    /// Adds one member for each stay, at the cell that it reaches when its uniform number is added. It stops at the first that
    /// is less than a cell away or too far for the ring as it is, and says how many it added.
    /// </summary>
    /// <param name="cell">The cell from which stays are counted.</param>
    /// <param name="phase">How far past that cell they begin.</param>
    /// <param name="cellsPerUnit">One over the step.</param>
    /// <param name="stays">The stays.</param>
    /// <param name="uniforms">A number between 0 and 1 for each.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Scatter(long cell, double phase, double cellsPerUnit, ReadOnlySpan<double> stays, ReadOnlySpan<double> uniforms)
    {
        var (ring, isEmpty) = (cells, First == end);
        if (!isEmpty && (First < cell || end - cell > ring.Length)) return 0;
        var (reach, least, most, added) = (Math.Min(ring.Length, Near) - 2.0, double.MaxValue, 0.0, 0);
        for (; added < stays.Length; added++)
        {
            var entrance = stays[added] * cellsPerUnit + phase;
            if (!(entrance >= 1 && entrance < reach)) break;
            entrance += uniforms[added];
            (least, most) = (double.MinNative(least, entrance), double.MaxNative(most, entrance));
            ring[(cell + double.ConvertToIntegerNative<long>(entrance)) & (ring.Length - 1)]++;
        }

        if (added == 0) return 0;
        var (from, to) = (cell + double.ConvertToIntegerNative<long>(least), cell + double.ConvertToIntegerNative<long>(most) + 1);
        (First, end) = isEmpty ? (from, to) : (Math.Min(from, First), Math.Max(to, end));
        return added;
    }

    /// <summary>Empties the cell at the pointer, and moves the pointer on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take()
    {
        ref var cell = ref this[First++];
        (var amount, cell) = (cell, 0);
        return amount;
    }

    /// <summary>Moves the pointer to the first cell that holds anything, and says whether there is one.</summary>
    public bool Seek()
    {
        while (First < end && this[First] == 0) First++;
        return First < end;
    }

    public void CopyTo(Span<double> amounts)
    {
        var at = (int)(First & (cells.Length - 1));
        var before = Math.Min(Length, cells.Length - at);
        cells.AsSpan(at, before).CopyTo(amounts);
        cells.AsSpan(0, Length - before).CopyTo(amounts[before..]);
    }

    /// <summary>Replaces all that it holds.</summary>
    public void Load(long first, ReadOnlySpan<double> amounts)
    {
        Clear();
        var from = amounts.IndexOfAnyExcept(0.0);
        if (from >= 0) Add(first + from, amounts[from..(amounts.LastIndexOfAnyExcept(0.0) + 1)], 1);
    }

    private void Cover(long from, long to)
    {
        if (First == end) First = end = from;
        (from, to) = (Math.Min(from, First), Math.Max(to, end));
        if (to - from > cells.Length)
        {
            var larger = new double[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(to - from))];
            for (var cell = First; cell < end; cell++) larger[cell & (larger.Length - 1)] = this[cell];
            cells = larger;
        }

        (First, end) = (from, to);
    }
}
