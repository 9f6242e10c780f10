namespace PoissonPlatform.Plugins.Delays;

/// <summary>The cells of a circular buffer, numbered by the slice end at which they empty. Only the pointer moves.</summary>
internal sealed class Ring
{
    private double[] cells = new double[16];
    private long end;

    /// <summary>The pointer: the first cell that holds anything, unless the ring is empty.</summary>
    public long First { get; private set; }

    /// <summary>The cells from the first that holds anything to the last.</summary>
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

    /// <summary>Empties the first cell, and moves the pointer to the next that holds anything.</summary>
    public double Take()
    {
        var amount = this[First];
        this[First] = 0;
        do First++;
        while (First < end && this[First] == 0);
        return amount;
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
