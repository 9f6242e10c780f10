using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The cells of a circular buffer, numbered by the slice end at which they empty. Only the pointer moves.</summary>
internal sealed class Ring
{
    private double[] cells = new double[16];
    private long end;

    /// <summary>The pointer. No cell before it holds anything.</summary>
    public long First { get; private set; }

    /// <summary>The cells from the pointer on, past which none holds anything.</summary>
    public int Length => (int)(end - First);

    private ref double this[long cell] => ref cells[(int)cell & (cells.Length - 1)];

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

    /// <summary>Adds amounts to the cells from this one on. Those of 0 at either end take no cell.</summary>
    public void Add(long cell, ReadOnlySpan<double> amounts)
    {
        var from = amounts.IndexOfAnyExcept(0.0);
        if (from >= 0) Add(cell + from, amounts[from..(amounts.LastIndexOfAnyExcept(0.0) + 1)], 1);
    }

    /// <summary>Adds a multiple of each share to the cells from this one on.</summary>
    public void Add(long cell, ReadOnlySpan<double> shares, double amount)
    {
        if (shares.IsEmpty) return;
        Cover(cell, cell + shares.Length);
        var (ring, mask) = (cells, cells.Length - 1);
        for (int i = 0, at = (int)(cell & mask); i < shares.Length; i++) ring[(at + i) & mask] += amount * shares[i];
    }

    /// <summary>Adds one member at each of some distances from a cell. All lie from the least to the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scatter(long cell, ReadOnlySpan<ushort> distances, int least, int most)
    {
        Cover(cell + least, cell + most + 1);
        var ring = cells;
        foreach (var distance in distances) ring[((int)cell + distance) & (ring.Length - 1)]++;
    }

    /// <summary>Empties the cells up to a time, given that cell k is due at <c>start + k * step</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TakeUpTo(double time, double start, double step)
    {
        var (ring, first, last, taken) = (cells, First, end, 0.0);
        for (; first < last && start + first * step <= time; first++)
        {
            ref var cell = ref ring[(int)first & (ring.Length - 1)];
            (taken, cell) = (taken + cell, 0);
        }

        First = first;
        return taken;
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
        Add(first, amounts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cover(long from, long to)
    {
        if (First < end) (from, to) = (Math.Min(from, First), Math.Max(to, end));
        if (to - from > cells.Length) Grow(to - from);
        (First, end) = (from, to);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long length)
    {
        var larger = new double[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)length)];
        for (var cell = First; cell < end; cell++) larger[cell & (larger.Length - 1)] = this[cell];
        cells = larger;
    }
}
