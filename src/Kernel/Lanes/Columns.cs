using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>
/// Some columns side by side, one vector of each in turn. The lanes in use are then one span, for one call to a sampler.
/// </summary>
internal readonly record struct Area(int Offset, int Count, int Width)
{
    public Address this[int column] => new(Offset + column * Width, Count * Width);
}

/// <summary>A block's memory: a number for each lane in each column, aligned to cache lines.</summary>
internal sealed class Columns(int width, int vectors)
{
    private const int Line = AlignedDoubles.Line;

    private readonly List<Address> cells = [];
    private readonly int shift = int.Log2(width);
    private AlignedDoubles memory;
    private double[] oneLane = [];
    private int length;

    public Span<double> All => memory.All;

    public ref double this[Address cell, int lane] =>
        ref memory[cell.Offset + (lane >> shift) * cell.Stride + (lane & (width - 1))];

    public Address Add() => Add(1)[0];

    public Area Add(int count)
    {
        var area = new Area(length, count, width);
        for (var column = 0; column < count; column++) cells.Add(area[column]);

        // A spare line keeps columns from lying a whole number of pages apart, where they would compete for a cache set.
        length += (count * width * vectors + Line - 1) / Line * Line + Line;
        return area;
    }

    /// <summary>Called once, when every area is known.</summary>
    public void Allocate() => (memory, oneLane) = (new AlignedDoubles(length), new double[cells.Count]);

    /// <summary>An area's first few vectors.</summary>
    public Span<double> Span(Area area, int used) => memory.Span(area.Offset, area.Count * width * used);

    /// <summary>The first few lanes of a column that was added alone.</summary>
    public Span<double> Span(Address column, int lanes) => memory.Span(column.Offset, lanes);

    public void Copy(int from, int to)
    {
        foreach (var cell in cells) this[cell, to] = this[cell, from];
    }

    /// <summary>The stored form is the same at every vector width.</summary>
    public void SaveOrRestore(int lane, Snapshot snapshot)
    {
        for (var i = 0; i < oneLane.Length && !snapshot.IsRestoring; i++) oneLane[i] = this[cells[i], lane];
        snapshot.SaveOrRestore(oneLane);
        for (var i = 0; i < oneLane.Length && snapshot.IsRestoring; i++) this[cells[i], lane] = oneLane[i];
    }
}
